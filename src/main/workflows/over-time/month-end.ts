import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import { sameName } from '../../../engine/risk/verdict/trade-facts.ts';
import { type LeftOutRun, type MonthEnd, monthName } from '../../../presentation/over-time/month-end.ts';
import { monthEndDocument } from '../../report/month-end-document.ts';
import type { SignOffStatus } from '../../signing/sign-off.ts';
import { transact } from '../../store/file/database.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import type { Context } from '../context.ts';
import { Archive, type ArchivedRun, dateInRunId } from './archive.ts';
import { summariseBookMonth } from './book-month.ts';

export interface MonthRequest {
  /** Such as 2026-06. By default that of the latest signed run. */
  month?: string;
  /** Any name that the book had in the month. By default every book. */
  book?: string;
}

const OUTRANKED = 'Another signed run of that day counts: an approved one, or else the newest.';

const REASONS: Record<SignOffStatus, string> = {
  draft: 'Nobody has signed it.',
  prepared: OUTRANKED,
  approved: OUTRANKED,
  rejected: 'It was rejected.',
  superseded: 'It was superseded.',
  altered: 'It was altered after it was signed.',
};

interface BookRuns {
  /** Earliest first. */
  runs: ArchivedRun[];
  opening: ArchivedRun | undefined;
}

const monthOf = ({ date }: ArchivedRun): string => date.slice(0, 7);

/** A month with no signed run has no books. */
export function showMonthEnd({ db }: Context, request: MonthRequest): MonthEnd {
  const archive = new Archive(db);
  const month = request.month ?? monthOf(archive.runs.find((run) => archive.isSigned(run)) ?? archive.find());
  const inMonth = archive.runs.filter((run) => monthOf(run) === month);
  const books = chosenBooks(booksOf(archive, inMonth, month), month, request.book);
  const counted = books.flatMap(({ runs }) => runs);
  const isConcerned = ({ bookName }: ArchivedRun): boolean =>
    request.book === undefined || counted.some((run) => sameName(run.bookName, bookName));
  const leftOut = inMonth
    .filter((run) => !counted.includes(run) && isConcerned(run) && archive.statusOf(run) !== 'altered')
    .map((run): LeftOutRun => {
      const status = archive.statusOf(run);
      return { runId: run.id, date: run.date, bookName: run.bookName, status, reason: REASONS[status] };
    });
  return {
    month,
    books: books.map(({ runs, opening }) => summariseBookMonth(archive, runs, opening)),
    leftOut: [...alteredRuns(archive, month), ...leftOut.reverse()],
  };
}

/** Of any book, and by the date in their ids: what an altered run says of itself counts for nothing, and it may be gone. */
function alteredRuns(archive: Archive, month: string): LeftOutRun[] {
  return archive.signedIds.flatMap((runId) => {
    const date = dateInRunId(runId);
    if (!date?.startsWith(month) || archive.statusOf({ id: runId }) !== 'altered') return [];
    const bookName = archive.runs.find(({ id }) => id === runId)?.bookName ?? '';
    return { runId, date, bookName, status: 'altered', reason: REASONS.altered };
  });
}

/** Each is followed back from its last signed run of the month. */
function booksOf(archive: Archive, inMonth: readonly ArchivedRun[], month: string): BookRuns[] {
  const books: BookRuns[] = [];
  const taken = new Set<ArchivedRun>();
  const isFree = (run: ArchivedRun): boolean => !taken.has(run) && archive.isSigned(run);
  for (const last of [...Map.groupBy(inMonth, ({ date }) => date).values()].flatMap((day) => archive.ranked(day))) {
    if (!isFree(last) || [...taken].some((run) => run.date === last.date && archive.isSameBook(run, last))) continue;
    const book: BookRuns = { runs: [], opening: undefined };
    for (const { run } of archive.daysUpTo(last, isFree)) {
      if (!run) continue;
      taken.add(run);
      if (monthOf(run) === month) book.runs.unshift(run);
      else book.opening = run;
      if (book.opening) break;
    }
    books.push(book);
  }
  return books;
}

function chosenBooks(books: BookRuns[], month: string, name: string | undefined): BookRuns[] {
  const chosen = books.filter(
    ({ runs }) => name === undefined || runs.some(({ bookName }) => sameName(bookName, name)),
  );
  if (chosen.length > 0 || name === undefined) return chosen;
  const names = books.map(({ runs }) => `"${runs[runs.length - 1].bookName}"`);
  const hint = names.length > 0 ? ` It has ${formatSome(names, 10)}.` : '';
  throw new InputError(`${monthName(month)} has no signed run of a book "${name}".${hint}`);
}

export async function reportMonthEnd(
  context: Context,
  { format, ...request }: MonthRequest & { format: 'pdf' | 'xlsx' },
): Promise<NamedFile> {
  const summary = showMonthEnd(context, request);
  const { month, books } = summary;
  if (books.length === 0) throw new InputError(`${monthName(month)} has no signed run to summarise.`);
  const bytes = await context.compute('renderDocument', {
    document: monthEndDocument(summary, format, context.now()),
    format,
  });
  const runIds = books.flatMap(({ days }) => days.map(({ runId }) => runId));
  const details = { summary: `Month end of ${month} written as ${format}`, format, runIds, sha256: sha256(bytes) };
  transact(context.db, () => context.log('report.month-end', details));
  const stem = ['plumbline-month-end', month, ...(books.some(({ synthetic }) => synthetic) ? ['synthetic'] : [])];
  return { name: `${stem.join('-')}.${format}`, bytes };
}
