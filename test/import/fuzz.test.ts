import fc from 'fast-check';
import { expect, it } from 'vitest';
import { surfaceSchema } from '../../src/engine/market/surface-schema.ts';
import { csvFile, tryReading, workbook } from './invented-market.ts';
import { DATE, NATIVE_PRICES, NATIVE_VOLS, SPOT } from './invented-quotes.ts';

// For a longer run: FUZZ_RUNS=20000 FUZZ_SEED=2 vitest run test/import/fuzz.test.ts
const numRuns = Number(process.env.FUZZ_RUNS ?? 400);
const seed = Number(process.env.FUZZ_SEED ?? 1);
const TIMEOUT = 30_000 + 200 * numRuns;

const TABLES = [
  NATIVE_VOLS,
  NATIVE_PRICES,
  [
    ['Spot: 5000'],
    ['Expiry', 'Fwd', '90%', '100%', '110%'],
    ['', '', 4500, 5000, 5500],
    ['3M', 5030, 22, 20, 19],
    ['1Y', 5120, 22, 21, 20],
  ],
  [
    ['K\\T', 0.25, 2],
    ['Forward', 5030, 5250],
    [4500, 0.22, 0.23],
    [5000, 0.2, 0.21],
    [5500, 0.19, 0.2],
  ],
  [
    ['Date', 'Close', '1M90', '1M100', '1Y90', '1Y100', 'R 1Y'],
    [DATE, SPOT, 22, 20, 23, 21, 4],
    ['2024-03-14', SPOT, 22, 20, 23, 21, 4],
  ],
  [
    ['Calls', 'Bid', 'Ask', 'Puts', 'Bid', 'Ask'],
    ['IDX240621C05000000', 225, 227, 'IDX240621P05000000', 191, 193],
  ],
  [
    ['date', 'tenor', 'type', 'rate'],
    [DATE, '6M', 'deposit', 4],
    [DATE, '5Y', 'swap', 4.2],
  ],
  [
    ['Date', '1 mo', '10 yr'],
    [DATE, 4, 4.2],
  ],
  [
    ['date', 'close'],
    [DATE, SPOT],
    ['2024-03-14', 5010],
  ],
  [['holiday'], ['2024-03-29']],
];
const ODD_CELLS = [
  '',
  '-',
  0,
  -1,
  1e300,
  1e-300,
  99_999_999,
  '1e999',
  'NaN',
  '#N/A',
  '"',
  '1,250',
  '03/04/24',
  '9999-12-31',
  '1900-01-01',
  '99999Y',
  '0M',
  '5%',
  '-5%',
  'ATM',
  'Z24',
  'strike',
  'date',
  'put',
  'constructor',
  '__proto__',
];

const edit = fc.tuple(
  fc.constantFrom('cell', 'cell', 'cell', 'column', 'drop row', 'drop column', 'copy row'),
  fc.nat(),
  fc.nat(),
  fc.oneof(fc.constantFrom(...ODD_CELLS), fc.string(), fc.double()),
);
const answers = fc.record(
  { date: fc.constant(DATE), spot: fc.constant(SPOT), rate: fc.constant(0.04), dateOrder: fc.constant('dmy') },
  { requiredKeys: [] },
);

function edited(rows, [kind, rowSeed, columnSeed, value]) {
  if (rows.length === 0) return rows;
  const row = rowSeed % rows.length;
  const column = columnSeed % Math.max(rows[row].length, 1);
  const replaced = (cells) => cells.map((cell, at) => (at === column ? value : cell));
  if (kind === 'cell') return rows.with(row, replaced(rows[row]));
  if (kind === 'column') return rows.map((cells, at) => (at > 0 ? replaced(cells) : cells));
  if (kind === 'drop column') return rows.map((cells) => cells.toSpliced(column, 1));
  return kind === 'drop row' ? rows.toSpliced(row, 1) : [...rows, rows[row]];
}

/** Either a message that names the file, or data fit to store. Any other exception fails the test. */
async function expectRefusalOrSoundData(source, options) {
  const { contents, problem } = await tryReading(source, options);
  if (problem) return void expect(problem.message).toContain(source.name);
  expect(contents.days.length + contents.series.length).toBeGreaterThan(0);
  for (const { surface } of contents.days) surfaceSchema.parse(surface);
  for (const { rows } of contents.series) {
    expect(rows.length).toBeGreaterThan(0);
    expect(JSON.stringify(rows)).not.toContain('null');
  }
}

it('survives edited tables', { timeout: TIMEOUT }, () =>
  fc.assert(
    fc.asyncProperty(fc.constantFrom(...TABLES), fc.array(edit, { maxLength: 4 }), answers, (table, edits, options) =>
      expectRefusalOrSoundData(csvFile(edits.reduce(edited, table)), options),
    ),
    { seed, numRuns },
  ),
);

it('survives damaged bytes', { timeout: TIMEOUT }, async () => {
  const sources = [csvFile(NATIVE_PRICES), await workbook({ Data: NATIVE_VOLS })];
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...sources), damage, fc.option(fc.nat(3000)), ({ name, bytes }, changes, cut) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, byte] of changes) copy[at % copy.length] = byte;
      return expectRefusalOrSoundData({ name, bytes: copy.subarray(0, cut ?? undefined) });
    }),
    { seed, numRuns: numRuns / 4 },
  );
});
