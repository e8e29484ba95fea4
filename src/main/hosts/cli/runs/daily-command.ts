import { basename, dirname, join, matchesGlob } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { isOldWorkbookName, isTableFileName } from '../../../../common/market-files.ts';
import { REPORT_FORMAT_IDS, type ReportFormat } from '../../../../common/report-formats.ts';
import { InputError } from '../../../../engine/errors.ts';
import { STATUS_LABELS } from '../../../../presentation/sign-off-words.ts';
import { proseColumn, textColumn } from '../../../../presentation/tables/column.ts';
import type { OperationInput, OperationOutput } from '../../../api/operations/index.ts';
import { FILE_KINDS } from '../../../import/file-kinds.ts';
import { summaryJson } from '../../../report/run/json.ts';
import { makeFolder, readNamedFiles } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { EXTERNAL_SOURCE_FLAG } from '../book/external-command.ts';
import { addBookColumnFlags, addRepairFlags, type BookFlags, bookOptionsOf, pairFlag } from '../book/flags.ts';
import { changesText, offersText } from '../book/receipt.ts';
import { paragraphs } from '../book/text.ts';
import { addMarketFlags, type MarketFlags, marketOptionsOf } from '../market/flags.ts';
import { warnOfImport } from '../market/import-text.ts';
import { renderTable, warn, warnOf } from '../output/terminal.ts';
import { addOverrideFlags, type OverrideFlags, overridesOf } from './override-flags.ts';
import { type WrittenReport, writeReport } from './report-file.ts';
import { addOutcomeFlags, checkOutcomeFlags, failOnVerdicts, type OutcomeFlags, warnOfRun } from './run-outcome.ts';
import { runText } from './run-text.ts';

type Outcome = OperationOutput<'daily.run'>;

interface PresentedRun {
  json: object;
  text: string;
}

interface OwnFlags {
  out?: string;
  format: ReportFormat[];
  as?: Record<string, string>;
  book?: string;
  externalSource?: string;
}

type DailyFlags = OwnFlags & BookFlags & MarketFlags & OverrideFlags & OutcomeFlags;

const EXIT_FILE_LEFT_OUT = 4;
const IGNORE = 'ignore';
/** No such file is read, so that the reports may lie in the folder that they are of. */
const REPORT_PREFIX = 'plumbline-report-';

const EXIT_CODES = `
Exit codes:
  0  the report is written
  1  something failed, such as the disk; run it again
  2  a file or a flag is at fault, and nothing was stored
  3  the report is written, and a trade has a verdict that --fail-on names
  4  the report is written, but a table in the folder was not recognised`;

export function dailyCommand(): Command {
  const command = new Command('daily')
    .description("for a scheduler: import a folder of the day's files, validate, and write the report")
    .argument('<folder>', 'market files, books, lists of marks and outside prices, under any names')
    .option('--out <folder>', 'where to write the reports (default: "reports" in the folder)')
    .option('--format <formats>', `any of ${REPORT_FORMAT_IDS.join(',')}`, formatsFlag, ['pdf'])
    .option(
      '--as <name=kind>',
      `what a file is: ${FILE_KINDS.join(', ')} or ${IGNORE}; the name may have *`,
      pairFlag('last'),
    )
    .option('--book <name>', 'the book in the workspace, for a folder that has none')
    .option(...EXTERNAL_SOURCE_FLAG)
    .addHelpText('after', EXIT_CODES);
  addOutcomeFlags(command);
  addRepairFlags(addBookColumnFlags(command.optionsGroup('Book:'))).option(
    '--book-name <name>',
    "the book's name in the workspace (default: that of the book with its trades)",
  );
  addMarketFlags(addOverrideFlags(command));
  const date = command.options.find(({ long }) => long === '--date');
  if (date) date.description = "the valuation date (default: the last day of the folder's quotes)";
  return command.action(action(daily));
}

function formatsFlag(text: string): ReportFormat[] {
  return text.split(',').map((name) => {
    const format = REPORT_FORMAT_IDS.find((id) => id === name.trim().toLowerCase());
    if (!format) throw new InvalidArgumentError(`Choose from ${REPORT_FORMAT_IDS.join(', ')}.`);
    return format;
  });
}

async function daily(cli: Cli, flags: DailyFlags, folder: string): Promise<void> {
  if (flags.curve !== undefined) throw new InputError('--curve is not needed: put the curve in the folder.');
  checkOutcomeFlags(cli, flags);
  const files = filesIn(folder, flags);
  const out = flags.report === undefined ? (flags.out ?? join(folder, 'reports')) : flags.out;
  if (out !== undefined) makeFolder(out);
  const { book, date, externalSource } = flags;
  const outcome = await cli.call('daily.run', {
    ...{ files, book, date, externalSource },
    ...{ bookOptions: bookOptionsOf(flags), marketOptions: marketOptionsOf(flags), overrides: overridesOf(flags) },
  });
  if (outcome.imported) warnOfImport(outcome.imported);
  warnOf(outcome.warnings);
  const runs: PresentedRun[] = [];
  for (const run of outcome.runs) runs.push(await present(cli, run, reportPaths(run, outcome, flags, out), flags));
  const strangers = outcome.files.filter(({ kind }) => kind === null);
  for (const { name } of strangers)
    warn(`warning: ${name} was left out. Say what it is, or that it is to be ignored, with --as.`);
  if (strangers.length > 0) process.exitCode = EXIT_FILE_LEFT_OUT;
  const json = { files: outcome.files, warnings: outcome.warnings, runs: runs.map((run) => run.json) };
  cli.output(json, () => paragraphs(filesText(outcome.files), ...runs.map((run) => run.text)));
}

function filesIn(folder: string, { as = {}, report }: DailyFlags): OperationInput<'daily.run'>['files'] {
  const rules = Object.entries(as).map(([pattern, word]) => {
    const kind = [...FILE_KINDS, IGNORE].find((each) => each === word.toLowerCase());
    if (!kind)
      throw new InputError(`A file cannot be "${word}". With --as, choose from ${FILE_KINDS.join(', ')} or ${IGNORE}.`);
    return { pattern: pattern.toLowerCase(), kind };
  });
  const saidOf = (name: string): string | undefined =>
    rules.find(({ pattern }) => pattern === name.toLowerCase() || matchesGlob(name.toLowerCase(), pattern))?.kind;
  const isWanted = (name: string): boolean => {
    if (name.startsWith(REPORT_PREFIX) || (report && name === basename(report))) return false;
    return saidOf(name) ? saidOf(name) !== IGNORE : isTableFileName(name) || isOldWorkbookName(name);
  };
  return readNamedFiles([folder], isWanted).map((file) => ({
    file,
    kind: FILE_KINDS.find((kind) => kind === saidOf(file.name)),
  }));
}

/** The same book and day give the same names, so a second run replaces the first one's reports. */
function reportPaths(
  { header }: Outcome['runs'][number],
  { runs }: Outcome,
  flags: DailyFlags,
  out: string | undefined,
): string[] {
  const book = header.bookName.replace(/[^\p{L}\p{N}_.]+/gu, '-').slice(0, 80);
  const inFolder =
    out === undefined
      ? []
      : flags.format.map((format) => join(out, `${REPORT_PREFIX}${book}-${header.date}.${format}`));
  const { report } = flags;
  if (report === undefined) return inFolder;
  return [runs.length > 1 ? join(dirname(report), `${REPORT_PREFIX}${book}-${basename(report)}`) : report, ...inFolder];
}

async function present(
  cli: Cli,
  { header, isNew, comparison }: Outcome['runs'][number],
  paths: string[],
  flags: DailyFlags,
): Promise<PresentedRun> {
  const statement = await cli.call('runs.statement', { run: header.id });
  warnOfRun(statement);
  const reports: WrittenReport[] = [];
  for (const path of paths) reports.push(await writeReport(cli, header.id, path));
  failOnVerdicts(statement, flags);
  const offers = await cli.call('books.offers', { book: header.bookName });
  const text = paragraphs(
    isNew ? changesText(comparison) : `Nothing has changed since run ${header.id}, so no new run was made.`,
    runText(statement),
    offersText(header.bookName, offers),
    reports.map(({ file, status }) => `Wrote ${file} (${STATUS_LABELS[status].toLowerCase()}).`).join('\n'),
  );
  return { json: { isNew, reports, comparison, offers, ...summaryJson(statement) }, text };
}

function filesText(files: Outcome['files']): string {
  return renderTable<Outcome['files'][number]>(
    [
      textColumn('File', ({ name }) => name),
      proseColumn('Taken for', ({ kind, holds }) => (kind === null ? `nothing, and left out: ${holds}` : holds)),
    ],
    files,
  );
}
