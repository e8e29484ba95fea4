import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exported, open } from '../sign-off/support.ts';
import { runCli, scratchFolder, startService, textFile } from '../support/service.ts';
import { csv } from './support.ts';

const quotes = (date) =>
  csv(
    ...['2024-09-20', '2025-03-21'].flatMap((expiry) =>
      [80, 90, 100, 110, 120].map((strike) => ({
        underlying: 'X',
        date,
        spot: 100,
        expiry,
        strike,
        implied_vol: 0.2,
        rate: 0,
        dividend_yield: 0,
      })),
    ),
  );
const terms = {
  Undl: 'X',
  Strike: '100',
  'Strike Date': '2024-01-15',
  Expiry: '2025-03-21',
  Qty: '10',
  Cpty: '=Client',
};
const BOOK = csv({ Ticket: 'A', Type: 'Call', ...terms }, { Ticket: 'B', Type: 'Chooser', ...terms });
const day = (date, mark = 8) => ({
  'a.csv': quotes(date),
  [`b-${date}.csv`]: BOOK,
  'c.csv': `Ticket,Price\nA,${mark}\nB,15`,
  'd.csv': `trade_id,price,source,date\nB,15,Broker,${date}`,
});
const overrides = { calibration: { models: ['black-scholes'], functionals: ['ai'] }, simulation: { paths: 1000 } };

const service = startService();
const daily = (files, rest = {}) =>
  service.call('daily.run', {
    files: Object.entries(files).map(([name, text]) => ({ file: textFile(name, text) })),
    overrides,
    ...rest,
  });

test('files are told apart by what they hold, and a folder that is run again changes nothing', async () => {
  const first = await daily(day('2024-03-14'));
  expect(first.files.map(({ kind }) => kind)).toEqual(['market', 'book', 'marks', 'external']);
  expect((await service.call('runs.overview', {})).coverage).toMatchObject({ unchecked: 0 });
  const second = await daily(day('2024-03-15', 8.1));
  expect(second.runs[0]).toMatchObject({
    header: { bookName: 'b', date: '2024-03-15' },
    comparison: { counts: { remarked: 1 } },
  });
  for (const [files, { runs }] of [
    [day('2024-03-15', 8.1), second],
    [day('2024-03-14'), first],
  ]) {
    expect((await daily(files)).runs).toMatchObject([{ isNew: false, header: { id: runs[0].header.id } }]);
  }
  expect(await service.call('books.versions', { book: 'b' })).toHaveLength(2);
});

test.each([
  [{ 'b-2024-03-18.csv': BOOK }, 'no option quotes'],
  [{ ...day('2024-03-18'), 'e.csv': `${BOOK}\n` }, 'are the same book'],
  [{ ...day('2024-03-18'), 'e.csv': 'Ticket,Price\nA,9' }, 'both mark A'],
  [{ ...day('2024-03-18'), 'marks.csv': 'Ticket,Price,Source\nA,9,Sheet' }, 'cannot be told'],
  [{ 'a.csv': quotes('2024-03-18') }, 'has no book'],
])('a doubtful folder is refused whole (%#)', async (files, cause) => {
  await expect(daily(files)).rejects.toThrow(cause);
  expect(await service.call('books.valuationDates', {})).not.toContain('2024-03-18');
});

test('a hand edit reaches the approver, in the run, its report and its evidence', async () => {
  await service.call('books.repair', { book: 'b', set: { mark: '80' }, trades: ['A'], reason: 'By phone' });
  const [{ header, isNew }] = (await daily(day('2024-03-15', 8.1))).runs;
  const edits = [{ tradeId: 'A', field: 'mark', from: '8.1', to: '80', reason: 'By phone' }];
  const report = async (format) =>
    Buffer.from((await service.call('reports.render', { run: header.id, format })).bytes).toString();
  expect(isNew).toBe(true);
  expect(JSON.parse(await report('json'))).toMatchObject({
    handEdits: edits,
    trades: [{ details: { Cpty: '=Client' } }, {}],
  });
  expect(await report('csv')).toMatch(/,Cpty\r?\n.*'=Client/);
  const approver = open();
  await approver.call('evidence.open', { file: await exported(service, header.id) });
  expect((await approver.call('signOff.view', { run: header.id })).edits).toMatchObject(edits);
});

test('a list of marks alone finds its book, and does not undo a correction when it is run again', async () => {
  const files = { 'a.csv': quotes('2024-03-19'), 'marks.csv': 'Ticket,Price\nA,83' };
  await daily(files);
  await service.call('books.repair', { book: 'b', set: { mark: '8.3' }, trades: ['A'] });
  const [{ header }] = (await daily(files)).runs;
  expect(await service.call('runs.trade', { run: header.id, trade: 'A' })).toMatchObject({ mark: 8.3 });
});

test('a list of marks that comes back after another is applied again', async () => {
  const marks = [8.4, 8.5, 8.4, 8.5];
  const judged = [];
  for (const [at, mark] of marks.entries()) {
    const { runs } = await daily({ 'a.csv': quotes(`2024-03-${25 + at}`), 'marks.csv': `Ticket,Price\nA,${mark}` });
    judged.push((await service.call('runs.trade', { run: runs[0].header.id, trade: 'A' })).mark);
  }
  expect(judged).toEqual(marks);
});

test('the command writes the report beside the files, and its exit code tells of a file left out', () => {
  const folder = join(scratchFolder(), 'day');
  mkdirSync(folder);
  for (const [name, text] of Object.entries({ ...day('2024-03-15', 20), 'lunch.csv': 'Dish,Cook\nSoup,Nobody' }))
    writeFileSync(join(folder, name), text);
  const flags = [
    '--models',
    'black-scholes',
    '--functionals',
    'ai',
    '--paths',
    '1000',
    '--format',
    'csv',
    '--fail-on',
    'breach',
  ];
  const run = (...more) =>
    runCli(['daily', folder, ...flags, ...more, '--workspace', join(folder, '../w.plumbline'), '--json']);
  const [first, second] = [run(), run('--as', 'lun*=ignore')];
  expect([first.status, second.status, second.json.runs[0].isNew]).toEqual([4, 3, false]);
  expect(readFileSync(join(folder, 'reports/plumbline-report-b-2024-03-15.csv'), 'utf8')).toContain(
    first.json.runs[0].runId,
  );
});
