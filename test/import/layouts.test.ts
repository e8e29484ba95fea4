import { describe, expect, it } from 'vitest';
import { csv, csvFile, expectInventedSurface, file, read, workbook } from './invented-market.ts';
import {
  ask,
  bid,
  DATE,
  EXPIRIES,
  forwardOf,
  NATIVE_PRICES,
  NATIVE_VOLS,
  OPTIONS,
  RATE,
  SIDES,
  SPOT,
  STRIKES,
  volOf,
  YIELD,
} from './invented-quotes.ts';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const spell = (iso, pattern) => {
  const [year, month, day] = iso.split('-');
  const parts = { YYYY: year, YY: year.slice(2), MON: MONTHS[month - 1], MM: month, DD: day };
  return pattern.replace(/YYYY|YY|MON|MM|DD/g, (part) => parts[part]);
};
const german = (value) => value.toLocaleString('de-DE', { maximumFractionDigits: 6 });
const percent = (vol) => (100 * vol).toFixed(4);
const serial = (iso) => Date.parse(iso) / 86_400_000 + 25_569;
const letter = (type) => type[0].toUpperCase();
const transposed = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const TERMS = Object.entries(EXPIRIES).map(([expiry, days]) => ({ expiry, days, years: days / 365 }));
const volsAt = (years, write = (vol) => vol) => STRIKES.map((strike) => write(volOf(strike, years)));
const SHARES = STRIKES.map((strike) => (100 * strike) / SPOT);
const CARRY = { rate: RATE, dividendYield: YIELD };
const ALL = { date: DATE, spot: SPOT, ...CARRY };
const ofExpiry = (expiry) => OPTIONS.filter((option) => option.expiry === expiry);

const WITH_STRIKE_ROW = [
  ['Expiry', 'Imp Fwd', ...SHARES.map((share) => `${share}%`)],
  ['', '', ...STRIKES],
  ...TERMS.map(({ expiry, years }) => [spell(expiry, 'DD MON YYYY'), forwardOf(years), ...volsAt(years, percent)]),
];

const CASES = {
  'native vols': [csvFile(NATIVE_VOLS)],
  'native bids and asks': [csvFile(NATIVE_PRICES)],
  'vols in some rows and prices in others': [
    csvFile([
      ['date', 'spot', 'expiry', 'strike', 'implied_vol', 'option_type', 'price'],
      ...OPTIONS.map((o, at) => [DATE, SPOT, o.expiry, o.strike, ...(at % 2 ? [o.vol, '', ''] : ['', 'put', o.put])]),
    ]),
    CARRY,
  ],
  'names in camel case, with sizes called vols': [
    csvFile([
      [
        'ticker',
        'tradeDate',
        'expirDate',
        'strike',
        'stockPrice',
        'callBidPrice',
        'callBidVol',
        'callAskPrice',
        'callAskVol',
        'putBidPrice',
        'putAskPrice',
        'putMidIv',
      ],
      ...OPTIONS.map((o) => [
        'IDX',
        DATE,
        o.expiry,
        o.strike,
        SPOT,
        bid(o.call),
        2,
        ask(o.call),
        3,
        bid(o.put),
        ask(o.put),
        2.5,
      ]),
    ]),
  ],
  'a download for each expiry, with trade times and a footer': [
    TERMS.map(({ expiry }) =>
      csvFile(
        [
          ['Strike', 'Moneyness', 'Bid', 'Mid', 'Ask', 'Last', 'IV', 'Type', 'Time'],
          ...SIDES.filter((o) => o.expiry === expiry).map((o, at) => [
            `"${o.strike.toLocaleString('en-US')}.00"`,
            '+1.5%',
            bid(o.price),
            o.price,
            ask(o.price),
            1,
            `${percent(o.vol)}%`,
            o.type,
            `03/0${(at % 8) + 1}/24`,
          ]),
          ['Downloaded as of 03-13-2024 05:10pm'],
        ],
        `idx-options-exp-${expiry}-stacked-03-13-2024.csv`,
      ),
    ),
  ],
  'calls only, on a given carry': [csvFile(NATIVE_PRICES.filter((row) => row[4] !== 'put')), CARRY],
  'bracketed names and a space after each comma': [
    csvFile(
      [
        '[QUOTE_UNIXTIME] [QUOTE_READTIME] [QUOTE_DATE] [UNDERLYING_LAST] [EXPIRE_DATE] [DTE] [C_IV] [C_VOLUME] [C_LAST] [C_SIZE] [C_BID] [C_ASK] [STRIKE] [P_BID] [P_ASK] [P_SIZE] [P_IV] [STRIKE_DISTANCE_PCT]'.split(
          ' ',
        ),
        ...OPTIONS.map((o) => [
          1710360000,
          `${DATE} 16:00`,
          DATE,
          SPOT,
          o.expiry,
          o.days,
          o.vol,
          '',
          0,
          '1 x 2',
          bid(o.call),
          ask(o.call),
          o.strike,
          bid(o.put),
          ask(o.put),
          '3 x 4',
          '',
          0.1,
        ]),
      ],
      'idx_eod_202403.txt',
      ', ',
    ),
  ],
  'a settlement file by contract month, with other products': [
    csvFile(
      [
        [
          'Business Date',
          'Product ID',
          'Call/Put',
          'Expiry Month',
          'Expiry Year',
          'Exercise Price',
          'Version',
          'Daily Settlem. Price',
          'Underlying Closing Price',
          'Open Interest',
        ],
        ...SIDES.flatMap((o) =>
          [
            ['OIDX', 1],
            ['OTHR', 3],
          ].map(([product, scale]) => [
            spell(DATE, 'YYYYMMDD'),
            product,
            letter(o.type),
            Number(spell(o.expiry, 'MM')),
            spell(o.expiry, 'YY'),
            o.strike * scale,
            0,
            o.price * scale,
            SPOT * scale,
            10,
          ]),
        ),
      ],
      'settlement.csv',
      ';',
    ),
    { symbol: 'OIDX' },
  ],
  'German names, dates and figures': [
    csvFile(
      [
        ['Handelstag', 'Kassakurs', 'Fälligkeit', 'Ausübungspreis', 'Optionsart', 'Geld', 'Brief'],
        ...SIDES.map((o) => [
          spell(DATE, 'DD.MM.YYYY'),
          german(SPOT),
          spell(o.expiry, 'DD.MM.YYYY'),
          german(o.strike),
          o.type === 'call' ? 'Kaufoption' : 'Verkaufsoption',
          german(o.price - 0.25),
          german(o.price + 0.25),
        ]),
      ],
      'kurse.csv',
      ';',
    ),
  ],
  'French names with vols in percent': [
    csvFile(
      [
        ['Date', 'Échéance', "Prix d'exercice", 'Volatilité implicite (%)', 'Spot'],
        ...OPTIONS.map((o) => [
          spell(DATE, 'DD/MM/YYYY'),
          spell(o.expiry, 'DD/MM/YYYY'),
          o.strike,
          german(100 * o.vol),
          SPOT,
        ]),
      ],
      'vols.csv',
      ';',
    ),
    CARRY,
  ],
  'everything inside a clearing symbol': [
    csvFile(
      [
        ['Symbol', 'Bid', 'Ask'],
        ...SIDES.map((o) => [
          `IDX   ${spell(o.expiry, 'YYMMDD')}${letter(o.type)}0${o.strike}000`,
          bid(o.price),
          ask(o.price),
        ]),
      ],
      `chain_${DATE}.csv`,
    ),
  ],
  "everything inside a terminal's ticker": [
    csvFile([
      ['Ticker', 'PX_BID', 'PX_ASK'],
      ...SIDES.map((o) => [
        `IDX ${spell(o.expiry, 'MM/DD/YY')} ${letter(o.type)}${o.strike} Index`,
        bid(o.price),
        ask(o.price),
      ]),
    ]),
    { date: DATE },
  ],
  'everything spelled out in a name': [
    csvFile([
      ['instrument_name', 'mark_price'],
      ...SIDES.map((o) => [`IDX-${spell(o.expiry, 'DDMONYY')}-${o.strike}-${letter(o.type)}`, o.price]),
    ]),
    { date: DATE },
  ],
  'type codes in which 1 is the put': [
    csvFile([
      ['date', 'S', 'K', 'T', 'PC', 'Price'],
      ...SIDES.map((o) => [DATE, SPOT, o.strike, o.years, o.type === 'put' ? 1 : 0, o.price]),
    ]),
  ],
  'strikes in thousandths and no spot': [
    csvFile([
      ['date', 'exdate', 'cp_flag', 'strike_price', 'best_bid', 'best_offer'],
      ...SIDES.map((o) => [
        spell(DATE, 'YYYYMMDD'),
        spell(o.expiry, 'YYYYMMDD'),
        letter(o.type),
        1000 * o.strike,
        bid(o.price),
        ask(o.price),
      ]),
    ]),
  ],
  'an exchange file with CE and PE': [
    csvFile([
      ['INSTRUMENT', 'SYMBOL', 'EXPIRY_DT', 'STRIKE_PR', 'OPTION_TYP', 'OPEN', 'CLOSE', 'SETTLE_PR', 'TIMESTAMP'],
      ['FUTIDX', 'IDX', '21-Jun-2024', 0, 'XX', 5030, 5034, 5034, '13-MAR-2024'],
      ...SIDES.map((o) => [
        'OPTIDX',
        'IDX',
        spell(o.expiry, 'DD-MON-YYYY'),
        o.strike,
        `${letter(o.type)}E`,
        0,
        1,
        o.price,
        '13-MAR-2024',
      ]),
    ]),
  ],
  'puts left of the strike, with nothing to say so': [
    csvFile([
      ['Expiry', 'Bid', 'Ask', 'Strike', 'Bid', 'Ask'],
      ...OPTIONS.map((o) => [o.expiry, bid(o.put), ask(o.put), o.strike, bid(o.call), ask(o.call)]),
    ]),
    { date: DATE },
  ],
  'one column of calls and one of puts under a title': [
    csvFile([
      [`Valuation date: ${spell(DATE, 'DD MON YYYY')}`],
      ['Spot', SPOT],
      [],
      ['Maturity', 'Strike', 'Call', 'Put'],
      ...OPTIONS.map((o) => [serial(o.expiry), o.strike, o.call, o.put]),
    ]),
  ],
  'a heading above each expiry': [
    csvFile([
      ['Call Bid', 'Call Ask', 'Strike', 'Put Bid', 'Put Ask'],
      ...TERMS.flatMap(({ expiry }) => [
        [`Expiry ${spell(expiry, 'DD MON YYYY')}`],
        ...ofExpiry(expiry).map((o) => [bid(o.call), ask(o.call), o.strike, bid(o.put), ask(o.put)]),
      ]),
    ]),
    { date: DATE },
  ],
  'an expiry written once for its group': [
    csvFile(NATIVE_VOLS.map((row, at) => (at === 0 || row[3] === STRIKES[0] ? row : row.with(2, '')))),
  ],
  'a file an expiry': [
    TERMS.map(({ expiry }) =>
      csvFile(
        [
          ['CALLS', '', 'PUTS'],
          ['BID', 'ASK', 'STRIKE', 'BID', 'ASK'],
          ...ofExpiry(expiry).map((o) => [bid(o.call), ask(o.call), o.strike, bid(o.put), ask(o.put)]),
        ],
        `chain-${spell(expiry, 'DD-MON-YYYY')}.csv`,
      ),
    ),
    { date: DATE },
  ],
  'bid and ask vols that are not called so': [
    csvFile([
      ['Expiry', 'Days', 'Strike', 'Bid', 'Ask', 'Fwd'],
      ...OPTIONS.map((o) => [o.expiry, o.days, o.strike, o.vol - 0.004, o.vol + 0.004, o.forward]),
    ]),
    { rate: RATE },
  ],
  'moneyness, days and a close that is the spot': [
    csvFile([
      ['AsOf', 'Close', 'Tenor', 'Moneyness', 'Vol'],
      ...OPTIONS.map((o) => [DATE, SPOT, `${o.days}D`, o.strike / SPOT, percent(o.vol)]),
    ]),
    CARRY,
  ],
  'contract months by name': [
    csvFile(NATIVE_VOLS.map((row, at) => (at === 0 ? row : row.with(2, spell(row[2], 'MON-YY'))))),
  ],
  'contract months as figures': [
    csvFile(NATIVE_VOLS.map((row, at) => (at === 0 ? row : row.with(2, spell(row[2], 'YYYYMM'))))),
  ],
  'a matrix with forwards and a row of strikes': [csvFile(WITH_STRIKE_ROW, 'surface_13_03_2024.csv'), { rate: RATE }],
  'that matrix on its side': [csvFile(transposed(WITH_STRIKE_ROW), 'surface_13_03_2024.csv'), { rate: RATE }],
  'a pasted matrix of strikes by dates': [
    file(
      'Pasted cells',
      csv(
        transposed([
          ['', ...STRIKES],
          ...TERMS.map(({ expiry, years }) => [expiry, ...volsAt(years, (vol) => `${percent(vol)}%`)]),
        ]),
        '\t',
      ),
    ),
    ALL,
  ],
  'a matrix of bare days and bare moneyness': [
    csvFile([['', ...SHARES], ...TERMS.map(({ days, years }) => [days, ...volsAt(years)])]),
    ALL,
  ],
  'a matrix of bare strikes and bare years': [
    csvFile(transposed([['K\\T', ...STRIKES], ...TERMS.map(({ years }) => [years, ...volsAt(years)])])),
    ALL,
  ],
  'a matrix of offsets from the money': [
    csvFile([
      ['Spot: 5000', `Date: ${DATE}`, 'Rate: 4%', 'Dividend yield: 1.5%'],
      [],
      ['Term', ...SHARES.map((share) => (share === 100 ? 'ATM' : `${share - 100}%`))],
      ...TERMS.map(({ days, years }) => [`${days} days`, ...volsAt(years, percent)]),
    ]),
  ],
  'a matrix with its date and spot in each row': [
    csvFile([
      ['Date', 'Spot', 'Expiry', ...STRIKES],
      ...TERMS.map(({ expiry, years }) => [DATE, SPOT, expiry, ...volsAt(years)]),
    ]),
    CARRY,
  ],
  'a matrix of call prices': [
    csvFile([['Expiry', ...STRIKES], ...TERMS.map(({ expiry }) => [expiry, ...ofExpiry(expiry).map((o) => o.call)])]),
    { ...ALL, quotes: 'call-prices' },
  ],
  'a row a day': [
    csvFile([
      [
        'Dates',
        'PX_LAST',
        ...OPTIONS.map((o) => `${o.days}DAY_IMPVOL_${((100 * o.strike) / SPOT).toFixed(1)}%MNY_DF`),
        'USD 1Y',
      ],
      [DATE, SPOT, ...OPTIONS.map((o) => percent(o.vol)), 100 * RATE],
    ]),
    { dividendYield: YIELD },
  ],
  'a row a day under two header rows': [
    csvFile([
      ['', '', ...OPTIONS.map((o) => (o.strike === STRIKES[0] ? `${o.days}D` : ''))],
      ['Date', 'Spot', ...OPTIONS.map((o) => `${(100 * o.strike) / SPOT}%`)],
      [DATE, SPOT, ...OPTIONS.map((o) => o.vol)],
    ]),
    CARRY,
  ],
};

describe('one market, as different vendors would write it', () => {
  it.each(Object.entries(CASES))('reads %s', async (_, [files, options]) => {
    const { days } = await read(files, options);
    expect(days).toHaveLength(1);
    expectInventedSurface(days[0]);
    expect(days[0].surface.spot / SPOT).toBeCloseTo(1, 5);
  });

  it('finds the matrix and the curve among the sheets of a workbook, with its dates and percent formats', async () => {
    const asPercent = (value) => ({ value, format: '0.00%' });
    const book = await workbook({
      Notes: [['Prepared for the month end']],
      Vols: [
        [null, 'Spot', SPOT],
        [],
        [null, 'Expiry', ...STRIKES.map((strike) => asPercent(strike / SPOT))],
        ...TERMS.map(({ expiry, years }) => [
          null,
          { value: new Date(expiry), format: 'dd/mm/yyyy' },
          ...volsAt(years, asPercent),
        ]),
      ],
      Rates: [
        ['Tenor', 'Zero rate'],
        ['1M', asPercent(RATE)],
        ['5Y', asPercent(RATE)],
      ],
    });
    expectInventedSurface((await read(book, { date: DATE, dividendYield: YIELD })).days[0]);
  });

  it('counts tenors by the calendar', async () => {
    const rows = [['Tenor', '90%', '100%', '110%'], ...['1W', '1M', '18M', '2Y'].map((tenor) => [tenor, 22, 20, 19])];
    const { slices } = (await read(csvFile(rows), { ...ALL, date: '2024-01-31' })).days[0].surface;
    expect(slices.map(({ expiry }) => expiry)).toEqual(['2024-02-07', '2024-02-29', '2025-07-31', '2026-01-31']);
  });

  it('takes moneyness against the forward where the header says so', async () => {
    const rows = [['Expiry', 'K/F', 'IV'], ...[0.9, 1, 1.1].map((share) => ['2025-12-19', share, 0.2])];
    const [{ quotes }] = (await read(csvFile(rows), ALL)).days[0].surface.slices;
    expect(quotes[1].strike).toBeCloseTo(forwardOf(646 / 365), 6);
  });

  it('reads a file a day, and picks one by date', async () => {
    const rows = NATIVE_VOLS.map((row) => row.slice(1));
    const files = ['20240312', '20240313', '20240314'].map((day) => csvFile(rows, `vols_${day}.csv`));
    expect((await read(files)).days.map(({ surface, sources }) => [surface.date, sources])).toEqual([
      ['2024-03-12', [0]],
      ['2024-03-13', [1]],
      ['2024-03-14', [2]],
    ]);
    const { days } = await read(files, { date: DATE });
    expect(days).toHaveLength(1);
    expectInventedSurface(days[0]);
  });
});
