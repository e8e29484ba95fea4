import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import writeExcelFile from 'write-excel-file/node';
import { InputError } from '../../src/engine/errors.ts';
import { resolveTrade } from '../../src/engine/products/resolve.ts';
import { tradeSchema } from '../../src/engine/products/trade.ts';
import { bookToCsv } from '../../src/main/import/book/write.ts';
import { csv, readBook, TODAY } from './support.ts';

const CLEAN = `trade_id,underlying,desk,product,option_type,strike,start_date,maturity_date,quantity,mark,barrier,barrier_type,periods,local_cap
A1,DAX,Zürich,barrier,call,4500,2024-01-15,2025-03-14,1250,12.5,120%,up-and-out,,
A2,DAX,Zürich,european,put,110%,2024-02-01,2025-06-02,-500,1310.25,,,,
A3,DAX,Paris,cliquet,,,2024-02-01,2026-02-02,2000000,0.065,,,4,0.05`;

const row = { trade_id: 'A', underlying: 'DAX', product: 'european', option_type: 'call', strike: '4500' };
const one = async (cells, options) => {
  const { trades, rejected } = await readBook(
    csv({ ...row, maturity_date: '2025-03-14', quantity: '10', ...cells }),
    options,
  );
  return trades[0] ?? rejected[0];
};

test('the native layout gives these trades', async () => {
  const { trades, rejected, warnings } = await readBook(CLEAN);
  expect([rejected, warnings]).toEqual([[], []]);
  expect(trades).toMatchObject([
    {
      id: 'A1',
      startDate: '2024-01-15',
      quantity: 1250,
      mark: 12.5,
      terms: { strike: { value: 4500, relative: false }, barrier: { value: 1.2, relative: true }, monitoring: 'daily' },
    },
    { id: 'A2', quantity: -500, mark: 1310.25, terms: { optionType: 'put', strike: { value: 1.1, relative: true } } },
    { id: 'A3', mark: 0.065, terms: { periods: 4, localCap: 0.05, localFloor: null } },
  ]);
  expect(trades.map((trade) => tradeSchema.parse(trade))).toEqual(trades);
  expect((await readBook(bookToCsv(trades))).trades).toEqual(trades);
});

describe('the same book gives the same trades', () => {
  const DESK = `Equity exotics, month end

Deal Ref,Ticker,Book,Type,Buy/Sell,Qty,Strike Price,Barrier Level,Strike Date,Expiry,Trader Price,Resets,Local Cap (%)
A1,DAX,Zürich,UOC,Buy,"1,250.00","4,500.00",120%,15-Jan-2024,14-Mar-2025,12.50,-,
A2,DAX,Zürich,Vanilla Put,SELL,500,110 %,0,01-Feb-2024,02-Jun-2025,"1,310.25",n/a,

A3,DAX,Paris,Ratchet,B,"2,000,000",,,01-Feb-2024,02-Feb-2026,6.5%,4,5
Total,,,,,"2,000,750"`;
  const GERMAN = `ID;Basiswert;Desk;Produkt;C/P;Strike;Start;Fälligkeit;Anzahl;Mark;Barrier;Barrier type;Periods;Local cap
A1;DAX;Zürich;Barrier;C;4.500,00;15.01.2024;14.03.2025;1.250;12,5;120%;Up & Out;;
A2;DAX;Zürich;European;P;110%;01.02.2024;02.06.2025;(500);1.310,25;;;;
A3;DAX;Paris;Cliquet;;;01.02.2024;02.02.2026;2.000.000;0,065;;;4;5,0%`;

  test.each([
    ['as a desk exports it', DESK],
    ['in German, in a Windows code page', iconv.encode(GERMAN.replaceAll('\n', '\r\n'), 'windows-1252')],
    ['pasted, or saved as Unicode text', iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf16le', { addBOM: true })],
    ['with the barrier type called a style', CLEAN.replace('barrier_type', 'Barrier Style')],
    ['with Excel serial dates', CLEAN.replace('2024-01-15', '45306').replace('2025-03-14', '45730')],
  ])('%s', async (_name, content) => {
    const { trades, rejected } = await readBook(content);
    expect(rejected).toEqual([]);
    expect(trades).toEqual((await readBook(CLEAN)).trades);
  });

  test('in a workbook’s second sheet, where 1.1 shown as 110% is a percentage', async () => {
    const cellOf = (text) => {
      if (text.endsWith('%')) return { value: Number.parseFloat(text) / 100, format: '0%' };
      if (/^\d{4}-/.test(text)) return { value: new Date(text), format: 'dd/mm/yyyy' };
      return text === '' ? null : { value: Number.isNaN(Number(text)) ? text : Number(text) };
    };
    const data = CLEAN.split('\n').map((line) => line.split(',').map(cellOf));
    const sheets = [
      { sheet: 'Notes', data: [[{ value: 'For month end' }]] },
      { sheet: 'Trades', data },
    ];
    const bytes = await writeExcelFile(sheets).toBuffer();
    expect((await readBook(bytes, {}, 'book.xlsx')).trades).toEqual((await readBook(CLEAN)).trades);
  });
});

test.each([
  [{ product: 'Down-and-In Put' }, { barrierType: 'down-and-in', optionType: 'put' }],
  [{ product: 'PDO' }, { barrierType: 'down-and-out', optionType: 'put' }],
  [
    { product: 'Barrier', barrier_type: 'UIC' },
    { barrierType: 'up-and-in', optionType: 'call' },
  ],
  [{ product: 'KO', option_type: 'P', Direction: 'Down' }, { barrierType: 'down-and-out' }],
  [{ product: 'UpAndOutCall', monitoring: 'American' }, { monitoring: 'continuous' }],
  [{ product: 'forward-start', option_type: 'call', barrier_type: 'DO' }, { barrierType: 'down-and-out' }],
])('%o is a barrier', async (cells, terms) => {
  expect(await one({ option_type: '', barrier: '4000', ...cells })).toMatchObject({ product: 'barrier', terms });
});

test('a phrase can give a product and its terms', async () => {
  const trade = await one({ product: 'Geometric Asian (floating strike)', strike: '', fixings: 'Qtrly' });
  expect(trade.terms).toMatchObject({ average: 'geometric', strikeType: 'floating', fixings: 'quarterly' });
});

test.each([
  [{ currency: 'USD', 'Underlying Ccy': 'EUR', Quanto: 'N' }, /composite/],
  [{ product: 'Compo call' }, /composite/],
  [{ underlying: 'DAX/SX5E' }, /all its underlyings in the column underlying/],
  [{ 'Second Asset': 'SX5E' }, /all its underlyings in the column underlying/],
  [{ product: 'outperformance call' }, /only worst-of, best-of and average/],
  [{ 'Exercise Style': 'American' }, /early-exercise/],
  [{ 'Option Style': 'A' }, /early-exercise/],
  [{ product: 'Callable call' }, /early-exercise/],
  [{ product: 'UOC', 'KO level': '5000', 'KI level': '4000' }, /second barrier/],
  [{ product: 'UOC', barrier: '5000', barrier2: '4000' }, /may change the payoff.*barrier2/],
  [{ Participation: '150%' }, /may change the payoff/],
  [{ product: 'range accrual' }, /not one of european/],
])('%o is out of scope', async (cells, message) => {
  expect(await one(cells)).toMatchObject({ reason: 'unsupported', message: expect.stringMatching(message) });
});

test('columns that change nothing in a row do not refuse it', async () => {
  const cells = { Quanto: 'N', Participation: '100%', Exercise: 'European', barrier2: '', rebate: '0', Comment: 'ok' };
  expect((await one(cells)).product).toBe('european');
  expect((await one({ barrier2: '1' }, { columns: { barrier2: 'ignore' } })).product).toBe('european');
});

test.each([
  [{ strike: 'abc' }, 'strike "abc" is not a number'],
  [{ strike: '' }, 'strike is missing'],
  [{ strike: '-5' }, 'strike must be above zero'],
  [{ maturity_date: '2025-02-30' }, 'maturity_date "2025-02-30" is not a date'],
  [{ start_date: '2025-04-01' }, 'is not after start_date'],
  [{ mark: '#REF!' }, 'mark "#REF!" is not a number'],
  [{ mark: '5%' }, 'is a percentage'],
  [{ quantity: '' }, 'quantity is missing'],
  [{ barrier: '5000' }, 'has none'],
  [{ product: 'UOP', barrier: '5000' }, 'both put and call'],
  [{ product: 'barrier', barrier: '5000', barrier_type: 'KO' }, 'up or down'],
  [{ product: 'asian' }, 'fixings is missing'],
  [{ product: 'cliquet', periods: '2.5' }, 'whole number'],
  [{ product: 'cliquet', periods: '2', local_floor: '5%', local_cap: '4%' }, 'above local_cap'],
  [{ product: 'cliquet', periods: '2', 'Local cap %': '0.05' }, 'a fraction or a percentage'],
  [{ Side: 'Buy', quantity: '-5' }, 'long or short'],
])('%o is rejected with its row and cause', async (cells, cause) => {
  const message = expect.stringContaining(cause);
  expect(await one(cells)).toMatchObject({ id: 'A', file: 'book.csv', row: 2, reason: 'invalid-trade', message });
});

describe('positions', () => {
  const sides = (...pairs) =>
    readBook(csv(...pairs.map(([Side, Qty], id) => ({ ...row, trade_id: id + 1, expiry: '2025-03-14', Side, Qty }))));

  test('a negative sale is ambiguous where other sales are positive', async () => {
    const { trades, rejected } = await sides(['Sell', '5'], ['Sell', '(7)']);
    expect([trades[0].quantity, rejected[0].id]).toEqual([-5, '2']);
  });

  test('where every sale is negative the side only repeats the sign, and the user is told', async () => {
    const { trades, warnings } = await sides(['Buy', '5'], ['Sell', '(7)']);
    expect(trades.map((trade) => trade.quantity)).toEqual([5, -7]);
    expect(warnings.join()).toContain('read as short');
  });

  test('contracts and a market value become units and a mark', async () => {
    const trade = await one({ quantity: '-10', Multiplier: '5', 'Market Value': '(600)' });
    expect(trade).toMatchObject({ quantity: -50, mark: 12 });
  });
});

describe('the file as a whole', () => {
  test('a repeated id keeps its first row and lists the other', async () => {
    const { trades, rejected } = await readBook(CLEAN.replace('A3', 'A1'));
    expect(trades.map(({ id }) => id)).toEqual(['A1', 'A2']);
    expect(rejected).toMatchObject([{ id: 'A1 (row 4)', message: 'trade_id "A1" is also on row 2' }]);
  });

  test('a row that an unquoted comma has shifted is not read', async () => {
    const text = `${csv({ ...row, maturity_date: '2025-03-14', quantity: '1', mark: '' })}1,310.25`;
    expect((await readBook(text)).rejected[0].message).toContain('more cells than the header');
    const lastIsEmpty = await readBook(CLEAN.replace('1250,12.5', '1,250,12.5'));
    expect(lastIsEmpty.rejected[0].message).toContain('more cells than the header');
  });

  test('dates that nothing settles are asked about', async () => {
    await expect(one({ maturity_date: '03/04/2025' })).rejects.toThrow(/row 2.*--date-order dmy/);
    expect((await one({ maturity_date: '03/04/2025' }, { dateOrder: 'mdy' })).maturityDate).toBe('2025-03-04');
  });

  test('a missing column is named, and can be mapped', async () => {
    const text = CLEAN.replace('maturity_date', 'Fin');
    await expect(readBook(text)).rejects.toThrow(/^No column is known to hold maturity_date: book.csv, row 1/);
    expect((await readBook(text, { columns: { fin: 'maturity_date' } })).trades).toHaveLength(3);
  });

  test('a guessed or unread column is reported', async () => {
    const { warnings } = await readBook(CLEAN.replace('mark', 'MTM').replace('desk', 'Site'));
    expect(warnings).toEqual([
      'The column "MTM" was read as the mark of one unit (book.csv).',
      'Carried along but not read: "Site" (book.csv).',
    ]);
  });
});

test('a damaged book is read, row by row, or refused as bad input; what is read resolves', async () => {
  const pieces = [',', '"', '\n', ';', '%', '-', '0', '9999', '1e308', 'KO', '__proto__', 'constructor', '\u0000', ''];
  const edit = fc.tuple(fc.nat(CLEAN.length), fc.nat(12), fc.oneof(fc.constantFrom(...pieces), fc.string()));
  const market = { date: TODAY, spot: 4400, history: [], holidays: new Set() };
  const survives = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 5 }), async (edits) => {
    const text = edits.reduce((file, [at, cut, piece]) => file.slice(0, at) + piece + file.slice(at + cut), CLEAN);
    const book = await readBook(text).catch((error) => (error instanceof InputError ? null : Promise.reject(error)));
    const ids = [...(book?.trades ?? []), ...(book?.rejected ?? [])].map(({ id }) => id);
    expect(new Set(ids).size).toBe(ids.length);
    for (const trade of book?.trades ?? []) {
      expect(tradeSchema.parse(JSON.parse(JSON.stringify(trade)))).toEqual(trade);
      expect(['live', 'known', 'unpriced']).toContain(resolveTrade(trade, market).status);
    }
  });
  await fc.assert(survives, { seed: 11, numRuns: 800 });
});

test('a rejected row keeps what could be read, in the native spelling', async () => {
  const text = `ID;Basiswert;Produkt;Side;Anzahl;Strike;Barrier;Fälligkeit;Mark
A1;DAX;UOC;Sell;1.250;4.500;hoch;03.04.2025;12,5`;
  expect((await readBook(text)).rejected[0].cells).toEqual({
    ...{ trade_id: 'A1', underlying: 'DAX', product: 'barrier', option_type: 'call', barrier_type: 'up-and-out' },
    ...{ quantity: '-1250', strike: '4500', barrier: 'hoch', maturity_date: '2025-04-03', mark: '12.5' },
  });
});

describe('a column headed Instrument', () => {
  const book = (...instruments) =>
    [
      'Deal No,Instrument,Type,Strike,Expiry',
      ...instruments.map((name, at) => `${at},${name},Call,4500,2025-03-14`),
    ].join('\n');
  const underlyings = async (text, options) => (await readBook(text, options)).trades.map((trade) => trade.underlying);

  test('is the underlying where it holds tickers, unless another is given', async () => {
    expect(await underlyings(book('DAX', 'SPX'))).toEqual(['DAX', 'SPX']);
    expect(await underlyings(book('DAX', 'SPX'), { underlying: 'DAX' })).toEqual(['DAX', 'SPX']);
    expect(await underlyings(book('OPT1', 'OPT2'), { underlying: 'DAX' })).toEqual(['DAX', 'DAX']);
  });

  test('does not let unknown products pass for vanillas', async () => {
    const { rejected } = await readBook(book('Vanilla', 'Chooser', 'Compound'), { underlying: 'DAX' });
    expect(rejected.map(({ reason }) => reason)).toEqual(['unsupported', 'unsupported']);
  });
});

test('a percentage barrier tells up from down, and an absolute one does not', async () => {
  const knockIn = (barrier) => one({ product: 'KI Call', barrier });
  expect((await knockIn('80%')).terms.barrierType).toBe('down-and-in');
  expect((await knockIn('120%')).terms.barrierType).toBe('up-and-in');
  for (const barrier of ['4000', '20%']) expect((await knockIn(barrier)).message).toContain('up or down');
});
