import { readFileSync } from 'node:fs';
import { exampleMarket } from '../support/example.ts';
import { textFile } from '../support/service.ts';

export const NAMES = [
  '=1+1',
  '<b>x</b> & "y", z',
  'Société Générale Ørsted Łódź',
  'Δικαίωμα αγοράς',
  'Опцион Москва',
  '@SUM(A1)',
  '日経',
  'W'.repeat(200),
];
export const LONG_DESK = 'Structured équity derivatives and exotic products, Central and Eastern Europe';

const field = (text) => `"${text.replaceAll('"', '""')}"`;

function bookCsv(extraTrades) {
  const call = (id, underlying, currency, desk, mark) =>
    [
      field(id),
      underlying,
      currency,
      field(desk),
      'Trader 1',
      'european',
      'call',
      5000,
      '2027-06-18',
      -1000,
      mark,
    ].join();
  return [
    'trade_id,underlying,currency,desk,trader,product,option_type,strike,maturity_date,quantity,mark',
    ...NAMES.map((id, at) =>
      at % 2
        ? call(id, 'ΔΕΙΚΤΗΣ', 'CHF', LONG_DESK, 900 - at)
        : call(id, 'SYNTH', 'EUR', 'Отдел деривативов', 100 + at),
    ),
    call('NO-MARK', 'SYNTH', 'EUR', 'Flow', ''),
    call('NO-MARKET', 'MISSING', 'USD', 'Flow', 1),
    'BAD-ROW,SYNTH,EUR,Flow,Trader 1,european,call,5000,never,1,1',
    ...Array.from({ length: extraTrades }, (_, at) =>
      call(`LONG-${at}`, 'SYNTH', 'EUR', `Desk ${at % 12}`, at % 2 ? '' : 1 + at / 10),
    ),
  ].join('\n');
}

/** Two underlyings and a third with no market, three currencies, hard names, a bad row, and cells that fail. */
export async function awkwardRun(service, { extraTrades = 0, models = ['black-scholes', 'heston'] } = {}) {
  for (const underlying of ['SYNTH', 'ΔΕΙΚΤΗΣ']) {
    const text = readFileSync(exampleMarket, 'utf8').replaceAll('SYNTH', underlying);
    await service.call('import.market', { files: [textFile(`${underlying}.csv`, text)], options: { underlying } });
  }
  const { id } = await service.call('runs.validate', {
    book: { file: textFile('book.csv', bookCsv(extraTrades)), options: { name: 'Книга <i>été</i>', synthetic: true } },
    // The workspace has no volatility index, which "ewma" needs.
    overrides: {
      calibration: { models, functionals: ['ap', 'ai'], procedures: ['full', 'ewma'] },
      simulation: { paths: 1000 },
    },
  });
  return id;
}
