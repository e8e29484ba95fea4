// A file is read as the last one with its headings was, so that nobody is asked the same thing every day.
import type { Book } from '../../../engine/products/book.ts';
import type { ColumnChoices } from '../../import/book/mapping.ts';
import type { BookOptions } from '../../import/book/options.ts';
import {
  type BookTable,
  type Purpose,
  type Recall,
  readTable,
  signatureOf,
  warningAbout,
} from '../../import/book/table.ts';
import { headerKey } from '../../import/table/header.ts';
import { QuestionError } from '../../import/table/question.ts';
import { columnLetter } from '../../import/table/sheet.ts';
import { saveBookAnswers, saveBookMapping, selectBookAnswers, selectBookMappings } from '../../store/book-layouts.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';

/** What the user said about one file. */
export interface Layout {
  signature: string;
  columns?: ColumnChoices;
  answers: Record<string, string>;
}

const ANSWERS = ['dateOrder', 'decimal', 'bookSheet', 'underlying'] as const;
/** An export that has gained, lost or moved a column is still that export. */
const LEAST_SHARED_HEADINGS = 0.8;

export function signatureOfTable({ sheet, headerRow }: BookTable): string {
  return signatureOf(sheet.rows[headerRow]);
}

export function layoutOf(table: BookTable, options: BookOptions): Layout {
  const answers = Object.fromEntries(ANSWERS.flatMap((option) => (options[option] ? [[option, options[option]]] : [])));
  return { signature: signatureOfTable(table), columns: options.columns, answers };
}

export function saveLayout({ db }: Context, { signature, columns, answers }: Layout): void {
  if (columns) saveBookMapping(db, signature, columns);
  if (Object.keys(answers).length > 0) saveBookAnswers(db, signature, answers);
}

export function recallOf({ db }: Context): Recall {
  const mappings = selectBookMappings(db);
  return (signature) => {
    const like = nearestSignature(signature, mappings);
    if (like === undefined) return undefined;
    return like === signature ? mappings.get(like) : movedChoices(mappings.get(like) ?? {}, like, signature);
  };
}

export function answersFor({ db }: Context, table: BookTable): Record<string, string> {
  const answers = selectBookAnswers(db);
  return answers.get(nearestSignature(signatureOfTable(table), answers) ?? '') ?? {};
}

function nearestSignature(signature: string, known: Map<string, unknown>): string | undefined {
  if (known.has(signature)) return signature;
  const own = new Set(signature.split('|'));
  return [...known.keys()].find((other) => {
    const theirs = new Set(other.split('|'));
    return [...own].filter((key) => theirs.has(key)).length >= LEAST_SHARED_HEADINGS * Math.max(own.size, theirs.size);
  });
}

/** The choices for those of the earlier headings that this header has too, each just once. */
function movedChoices(choices: ColumnChoices, earlier: string, signature: string): ColumnChoices {
  const [before, after] = [earlier.split('|'), signature.split('|')];
  const moved = Object.entries(choices).flatMap(([name, meaning]) => {
    const key = before.find((_, at) => name === `$${columnLetter(at)}`) ?? headerKey(name);
    const isSure = key !== '' && [before, after].every((keys) => keys.filter((each) => each === key).length === 1);
    return isSure ? [[`$${columnLetter(after.indexOf(key))}`, meaning]] : [];
  });
  return Object.fromEntries(moved);
}

/** Of several sheets that would do, the one that was chosen before is taken. */
export async function openTable(
  context: Context,
  file: NamedFile,
  purpose: Purpose,
  options: BookOptions,
): Promise<BookTable> {
  const recall = recallOf(context);
  try {
    return await readTable(file, purpose, options, recall);
  } catch (error) {
    const answer = error instanceof QuestionError && !options.bookSheet && !options.sheet && error.question.answer;
    const chosen = new Set([...selectBookAnswers(context.db).values()].map(({ bookSheet }) => bookSheet));
    const [sheet, second] =
      answer && answer.kind === 'choice' ? answer.choices.filter(({ value }) => chosen.has(value)) : [];
    const table = sheet && !second && (await readTable(file, purpose, { ...options, bookSheet: sheet.value }, recall));
    if (table && answersFor(context, table).bookSheet === sheet.value) return table;
    throw error;
  }
}

/** Reads the table, and meets each question with the answer that such a file was given before, if it was. */
export function withEarlierAnswers(
  context: Context,
  table: BookTable,
  options: BookOptions,
  read: (options: BookOptions) => Book,
): Book {
  try {
    return read(options);
  } catch (error) {
    if (!(error instanceof QuestionError)) throw error;
    const { option, answer } = error.question;
    const earlier = answersFor(context, table)[option];
    const choice = answer.kind === 'choice' && answer.choices.find(({ value }) => value === earlier);
    if (!choice || options[option as keyof BookOptions] !== undefined) throw error;
    const book = withEarlierAnswers(context, table, { ...options, [option]: earlier }, read);
    const note = `what could be read in two ways was read as for an earlier file with these headings, ${choice.label}`;
    return { ...book, warnings: [...book.warnings, warningAbout(table, note)] };
  }
}
