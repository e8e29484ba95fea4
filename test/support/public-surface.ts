// What scripts can rely on, as lists of names. To add a release's: node test/support/public-surface.ts CHECKOUT > FILE
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import readExcelFile from 'read-excel-file/node';
import { exampleBook } from './example.ts';
import { fieldsOf } from './fields.ts';

const fixtures = join(import.meta.dirname, '../fixtures');
const load = (checkout, path) => import(pathToFileURL(join(checkout, path)).href);
const sorted = (names) => [...new Set(names)].sort();

/** Each command's aliases, flags and their choices. */
export async function commandsOf(checkout) {
  const paths = ['src/main/hosts/cli/commands.ts', 'src/main/hosts/cli/commands/index.ts'];
  const { commands } = await load(
    checkout,
    paths.find((path) => existsSync(join(checkout, path))),
  );
  const help = execFileSync(process.execPath, [join(checkout, 'dist/cli.js'), '--help'], { encoding: 'utf8' });
  const found = { plumbline: sorted(help.match(/(?<=^ {2}(-\w, )?)--?\w+/gm)) };
  const visit = (command, name) => {
    const flags = command.options.flatMap(({ long, short, argChoices = [], mandatory }) => [
      ...[long, short].filter(Boolean),
      ...argChoices.map((choice) => `${long}=${choice}`),
      ...(mandatory ? [`${long} (required)`] : []),
    ]);
    const positions = command.registeredArguments.flatMap(({ required }, at) => [
      `argument ${at + 1}`,
      ...(required ? [`argument ${at + 1} (required)`] : []),
    ]);
    found[name] = sorted([...command.aliases(), ...positions, ...flags]);
    for (const inner of command.commands) visit(inner, `${name} ${inner.name()}`);
  };
  for (const command of Object.values(commands).flatMap((group) => group.map((create) => create()))) {
    visit(command, command.name());
  }
  return found;
}

/** Each operation's input fields and their choices. */
export async function operationsOf(checkout) {
  const { operations } = await load(checkout, 'src/main/api/operations/index.ts');
  const namesIn = ({ properties = {}, required = [], enum: choices = [], items, anyOf = [] }, path) => [
    ...choices.map((choice) => `${path}=${choice}`),
    ...(items ? namesIn(items, `${path}[]`) : []),
    ...anyOf.flatMap((one) => namesIn(one, path)),
    ...Object.entries(properties).flatMap(([key, one]) => {
      const field = path ? `${path}.${key}` : key;
      return [field, ...(!path && required.includes(key) ? [`${field} (required)`] : []), ...namesIn(one, field)];
    }),
  ];
  const inputOf = ({ input }) => sorted(namesIn(input.toJSONSchema({ io: 'input', unrepresentable: 'any' }), ''));
  return Object.fromEntries(Object.entries(operations).map(([name, operation]) => [name, inputOf(operation)]));
}

const GRID = '--models black-scholes,heston --functionals ai,ap --paths 500';
const STUDY = '--underlying SYNTH --days 3 --models black-scholes --paths 500 --steps-per-year 12';

const SAMPLE_COMMANDS = ['sample --days 7', 'sample --examples .'];

/** In order, after those, and with the tests' own book in place of the sample's. */
const DAILY_COMMANDS = [
  'import synthetic-surface.csv --underlying OTHER',
  'market',
  'market --underlying SYNTH --surface --quotes --arbitrage --dropped --smooth',
  'book import synthetic-book.csv --book-name B',
  'book save B FLW-01 --set mark=501',
  'book list',
  'book show B',
  `book price B BAR-04 --greeks ${GRID}`,
  `book sweep B BAR-04 --points 2 ${GRID}`,
  'policy set thresholds.margin=0.06',
  'policy show',
  'policy list',
  'calibrate --underlying SYNTH --models heston --functionals ai --stability',
  'price cases.json --greeks --paths 500',
  `validate --book B --date 2026-06-29 ${GRID}`,
  `validate --book B ${GRID}`,
  'runs list',
  'runs show --trade BAR-04',
  'sign-off decide --all --decision accept --comment Agreed',
  'report --out report.json',
  'report --out report.csv',
  'report --out report.xlsx',
  'history --underlying SYNTH',
  `study model-risk ${STUDY} --report study.xlsx`,
  `hedge ${STUDY} --book hedged.csv`,
  'studies list',
  'backup backup.plumbline',
];

/** In order, on the workspace of format 1, whose run is signed. */
const SIGNING_COMMANDS = [
  'key create C',
  'key list',
  'register list',
  'sign-off status',
  'export --out evidence.json',
  'open evidence.json',
  'verify',
  'verify evidence.json --no-recompute',
  'log',
];

const HEDGED_BOOK = `trade_id,underlying,product,start_date,maturity_date,quantity,option_type,strike,barrier_type,barrier
H-1,SYNTH,barrier,2026-06-22,2026-06-29,1,call,100%,up-and-out,110%`;

/** The fields of each command's JSON, and the fields or columns of each file that is written. */
export async function outputsOf(checkout) {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-'));
  const read = (name) => readFileSync(join(folder, name));
  const env = {
    ...process.env,
    PLUMBLINE_HOME: folder,
    NODE_COMPILE_CACHE: folder,
    PLUMBLINE_PASSPHRASE: 'synthetic passphrase C',
  };
  const run = (workspace) => (line) => {
    const args = [
      join(checkout, 'dist/cli.js'),
      ...line.split(' '),
      '--workspace',
      workspace,
      '--threads',
      '1',
      '--json',
    ];
    const text = execFileSync(process.execPath, args, { cwd: folder, env, maxBuffer: 1e9, stdio: 'pipe' });
    return [line, fieldsOf(JSON.parse(text))];
  };
  try {
    const { cases } = JSON.parse(readFileSync(join(fixtures, 'exotics.json')));
    writeFileSync(join(folder, 'cases.json'), JSON.stringify({ cases: cases.slice(0, 1) }));
    writeFileSync(join(folder, 'hedged.csv'), HEDGED_BOOK);
    copyFileSync(join(fixtures, 'format-1/workspace.plumbline'), join(folder, 'signed.plumbline'));
    const found = SAMPLE_COMMANDS.map(run('new.plumbline'));
    const columnsOf = (name) => [name, parse(read(name), { bom: true, to: 1 })[0]];
    found.push(...['synthetic-book.csv', 'synthetic-surface.csv'].map(columnsOf));
    copyFileSync(exampleBook, join(folder, 'synthetic-book.csv'));
    found.push(...DAILY_COMMANDS.map(run('new.plumbline')), ...SIGNING_COMMANDS.map(run('signed.plumbline')));
    found.push(['report.json', fieldsOf(JSON.parse(read('report.json')))]);
    // The inside of a run's documents may change, with a step in upgrade.ts.
    found.push([
      'evidence.json',
      fieldsOf(JSON.parse(read('evidence.json'))).filter((path) => path.split('.').length <= 3),
    ]);
    found.push(columnsOf('report.csv'));
    for (const name of ['report.xlsx', 'study.xlsx']) {
      for (const { sheet, data } of await readExcelFile(read(name))) found.push([`${name} ${sheet}`, headingsOf(data)]);
    }
    return Object.fromEntries(found);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A table's headings are the first of its fullest rows. A sheet of names and values has none. */
function headingsOf(rows) {
  const filled = rows.map((row) => row.filter((cell) => cell !== null));
  const width = Math.max(...filled.map((row) => row.length));
  return width > 2 ? filled.find((row) => row.length === width) : [];
}

if (import.meta.main) {
  const checkout = resolve(process.argv[2]);
  const [commands, operations] = [await commandsOf(checkout), await operationsOf(checkout)];
  console.log(JSON.stringify({ commands, operations, outputs: await outputsOf(checkout) }, null, 1));
}
