// One day's folder, from its files to finished runs. Given the same folder again it finds those runs, and makes none.
import { InputError } from '../../../engine/errors.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { type Overrides, withOverrides } from '../../../engine/risk/policy/changes.ts';
import type { RunHeader, RunInputs } from '../../../engine/risk/run.ts';
import { sameName } from '../../../engine/risk/verdict/trade-facts.ts';
import { withKnownUnderlyings } from '../../import/book/underlyings.ts';
import type { FileKind } from '../../import/file-kinds.ts';
import { datesIn } from '../../import/market/dates/hints.ts';
import { dateReadings } from '../../import/table/dates.ts';
import type { StoredBook } from '../../store/books.ts';
import { saveExternalPrices } from '../../store/external-prices.ts';
import { transact } from '../../store/file/database.ts';
import { listRunHeaders, loadRunBody } from '../../store/runs/runs.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import { listBookVersions, loadBook } from '../book/books.ts';
import { storeBook, storeMarks } from '../book/import-book.ts';
import { repairBook } from '../book/repairs.ts';
import type { Comparison } from '../book/same-book.ts';
import type { Context } from '../context.ts';
import { listUnderlyings } from '../market/days.ts';
import { type MarketImport, storeMarket } from '../market/store-market.ts';
import { takeExternal } from '../runs/external-inputs.ts';
import { chooseDate, findPreviousRun, gatherRunInputs } from '../runs/inputs.ts';
import { currentPolicy } from '../runs/policy.ts';
import { completeRun, startRun } from '../runs/runs.ts';
import { type DayBook, type Folder, type FolderRequest, readFolder } from './folder.ts';

export interface DailyRequest extends FolderRequest {
  /** By default the last day of the folder's quotes, or else of the workspace's. */
  date?: IsoDate;
  overrides?: Overrides;
}

export interface DailyRun {
  header: RunHeader;
  /** False where the workspace already had a run on these very inputs. */
  isNew: boolean;
  /** With the book that it follows, where the book was new. */
  comparison: Comparison | null;
}

export interface DailyOutcome {
  /** What each was taken for. */
  files: { name: string; kind: FileKind | null; holds: string }[];
  imported: MarketImport | null;
  warnings: string[];
  runs: DailyRun[];
}

/** Everything is read first and stored in one transaction, so bad input of any kind changes nothing. */
export async function runDaily(context: Context, request: DailyRequest): Promise<DailyOutcome> {
  context.startEngine();
  withOverrides(currentPolicy(context).policy, request.overrides ?? {});
  const folder = await readFolder(context, request);
  context.signal.throwIfAborted();
  const warnings: string[] = [];
  const { imported, started } = transact(context.db, () => {
    const imported = folder.market && storeMarket(context, folder.market);
    const quoted = imported?.days
      .map(({ date }) => date)
      .sort()
      .at(-1);
    const started = folder.books.map((book) => {
      const date = chooseDate(
        context,
        'stored' in book ? book.stored : withKnownUnderlyings(book.reading.book, listUnderlyings(context)),
        request.date ?? quoted,
      );
      if (!request.date) warnings.push(...doubtDate(folder, date, quoted !== undefined));
      return startDay(context, book, date, request);
    });
    return { imported, started };
  });
  const runs: DailyRun[] = [];
  for (const { header, ...run } of started) {
    runs.push({
      ...run,
      header: header.headline ? header : await completeRun(context, header, { reusesPrices: true }),
    });
  }
  const files = folder.files.map(({ file, kind, holds }) => ({ name: file.name, kind, holds }));
  return { files, imported, warnings: [...new Set(warnings)], runs };
}

/** In every way that they could be read. */
function datesInName(name: string): IsoDate[] {
  return datesIn(name).flatMap(({ text }) => {
    const readings = dateReadings(text) ?? {};
    return typeof readings === 'string' ? readings : Object.values<IsoDate>(readings);
  });
}

/** Today's book must not pass on yesterday's market because the quotes have not arrived. */
function doubtDate({ files }: Folder, date: IsoDate, isQuoted: boolean): string[] {
  const dated = files.flatMap(({ file, kind }) => {
    const dates = kind === 'book' || kind === 'marks' ? datesInName(file.name) : [];
    return dates.length > 0 && !dates.includes(date)
      ? { name: file.name, isLater: dates.every((each) => each > date) }
      : [];
  });
  if (isQuoted)
    return dated.map(({ name }) => `The name of ${name} has another date than the quotes, which are of ${date}.`);
  const late = dated.find(({ isLater }) => isLater);
  const unknown = files.find(({ kind }) => kind === null);
  const cause = late
    ? `${late.name} is of a later day`
    : unknown && `${unknown.file.name} was not recognised (${unknown.holds})`;
  const lack = `The folder has no option quotes, and the workspace’s last are of ${date}`;
  if (cause) throw new InputError(`${lack}, but ${cause}. To validate on those all the same, give --date ${date}.`);
  return [`${lack}, so that is the valuation date.`];
}

function startDay(context: Context, day: DayBook, date: IsoDate, request: DailyRequest): DailyRun {
  const { book, comparison } = bookOfDay(context, day, date, request);
  const taken = day.external.map((reading) => takeExternal(context, reading, book, date));
  // They are kept with the book, so that a run made later in the app has them too.
  for (const { prices } of taken) saveExternalPrices(context.db, book.name, prices);
  const gathered = gatherRunInputs(context, book, date, request.overrides ?? {});
  const inputs = {
    ...gathered,
    external: { ...gathered.external, warnings: taken.flatMap(({ warnings }) => warnings) },
  };
  const earlier = findSameRun(context, inputs);
  if (earlier) return { header: earlier, isNew: false, comparison };
  return {
    header: startRun(context, { ...inputs, previous: findPreviousRun(context, inputs) }),
    isNew: true,
    comparison,
  };
}

function bookOfDay(
  context: Context,
  day: DayBook,
  date: IsoDate,
  { bookOptions = {} }: DailyRequest,
): { book: StoredBook; comparison: Comparison | null } {
  const superseded = supersededVersion(
    context,
    'stored' in day ? day.marks.map(({ file }) => file) : day.reading.files,
    date,
  );
  if (superseded) return { book: superseded, comparison: null };
  if ('reading' in day) {
    const book = storeBook(context, day.reading);
    return { book, comparison: book.isNew ? book.comparison : null };
  }
  const { name, sources } = day.stored;
  // Applying the same lists again would undo a mark that has been corrected by hand since.
  const latest = sources.slice(-day.marks.length).map((source) => source.sha256);
  const unapplied = day.marks.filter(({ file }) => !latest.includes(sha256(file.bytes)));
  for (const { file, table } of unapplied) storeMarks(context, name, file, table, bookOptions);
  return { book: repairBook(context, { book: name, repairs: bookOptions.repairs }), comparison: null };
}

/** An earlier day's folder that is run again must not put its book in the place of a later day's. */
function supersededVersion(context: Context, files: NamedFile[], date: IsoDate): StoredBook | null {
  const hashes = files.map(({ bytes }) => sha256(bytes));
  const headers = listRunHeaders(context.db);
  const names = new Set(headers.flatMap((header) => (header.date === date ? header.bookName : [])));
  for (const name of hashes.length > 0 ? names : []) {
    const versions = listBookVersions(context, name);
    const own = versions.find(
      ({ sources }) =>
        sources
          .slice(-hashes.length)
          .map((source) => source.sha256)
          .join() === hashes.join(),
    );
    const hasLaterDay = headers.some((header) => sameName(header.bookName, name) && header.date > date);
    if (own && own !== versions[0] && hasLaterDay) return loadBook(context, own.id);
  }
  return null;
}

function findSameRun({ db }: Context, inputs: RunInputs): RunHeader | undefined {
  // What later days have added changes no price of this one.
  const textOf = ({ previous: _previous, external, ...rest }: RunInputs): string =>
    JSON.stringify([rest, external.prices.filter(({ date }) => date <= rest.date)]);
  const wanted = textOf(inputs);
  return listRunHeaders(db)
    .filter(({ date, bookName }) => date === inputs.date && sameName(bookName, inputs.book.name))
    .find(({ id }) => textOf(loadRunBody(db, id, 'inputs')) === wanted);
}
