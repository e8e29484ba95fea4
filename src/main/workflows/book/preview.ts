import { InputError } from '../../../engine/errors.ts';
import type { HandEdit, TradeDoubt } from '../../../engine/products/book.ts';
import type { MappedColumn } from '../../import/book/mapping.ts';
import type { BookOptions, BookRequest } from '../../import/book/options.ts';
import type { BookTable } from '../../import/book/table.ts';
import { type Question, QuestionError } from '../../import/table/question.ts';
import { columnLetter, textOf } from '../../import/table/sheet.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';
import { listBookVersions, loadBook } from './books.ts';
import { bookIn, type ImportPlan, markedFrom, planImport, readBook } from './import-book.ts';
import { openTable } from './layouts.ts';
import { type RepairOffers, repairOffers } from './repair-offers.ts';
import { comparisonOf } from './same-book.ts';
import { countRows, lacksPrice, type RowCounts, type TradeRow, tradeRowsOf } from './trade-rows.ts';

const PREVIEW_ROWS = 200;
const SAMPLE_CELLS = 3;

export interface BookPreview {
  /** Empty until the file can be opened. `letter` is a key for the `columns` option. */
  columns: (MappedColumn & { letter: string; samples: string[] })[];
  /** At most one of these three is set. */
  question: Question | null;
  problem: string | null;
  result: PlanView | null;
}

/** What an import would store. */
export interface PlanView {
  name: string;
  /** The versions that the workspace already has under this name. */
  earlierVersions: number;
  tradeCount: number;
  rejectedCount: number;
  warnings: string[];
  /** Of the whole book. */
  counts: RowCounts;
  /** The first rows that have no price, and then the first of the others. */
  trades: TradeRow[];
  /** Of the carried columns. */
  headings: string[];
  comparison: ImportPlan['comparison'];
  /** Those that the import would carry over or make. */
  edits: HandEdit[];
  doubts: TradeDoubt[];
  /** The repairs that are left to make. */
  offers: RepairOffers;
}

interface PreviewRequest {
  file: NamedFile;
  options?: BookOptions;
  /** Set where the file is a list of marks for this book. */
  book?: string;
}

/** What an import would do, or what stands in its way. Changes nothing. */
export async function previewBook(context: Context, request: PreviewRequest): Promise<BookPreview> {
  const { file, options = {}, book: markedBook } = request;
  const preview: BookPreview = { columns: [], question: null, problem: null, result: null };
  try {
    const table = await openTable(context, file, markedBook ? 'marks' : 'book', options);
    preview.columns = columnsOf(table);
    const plan = markedBook
      ? planMarks(context, markedBook, table, options)
      : planImport(context, { book: bookIn(context, table, options), files: [file], options });
    return { ...preview, result: viewOfPlan(context, plan) };
  } catch (error) {
    if (error instanceof QuestionError) return { ...preview, question: error.question };
    // The dialog has its own controls for what the command line says with a flag.
    if (error instanceof InputError)
      return { ...preview, problem: error.message.replace(/ Say which does with .*/, '') };
    throw error;
  }
}

/** Unlike the dialog's preview, it throws what the import itself would. */
export async function planBook(context: Context, request: BookRequest): Promise<PlanView> {
  return viewOfPlan(context, planImport(context, await readBook(context, request)));
}

function viewOfPlan(context: Context, { book, comparison }: ImportPlan): PlanView {
  const { name, trades, rejected, warnings, edits = [], doubts = [], details } = book;
  const rows = tradeRowsOf(context, book);
  const first = [rows.filter(lacksPrice), rows.filter((row) => !lacksPrice(row))].flatMap((some) =>
    some.slice(0, PREVIEW_ROWS),
  );
  return {
    ...{ name, warnings, edits, doubts, comparison, trades: first, headings: details?.headings ?? [] },
    ...{ tradeCount: trades.length, rejectedCount: rejected.length, counts: countRows(rows) },
    earlierVersions: listBookVersions(context, name).length,
    offers: repairOffers(context, book, rows),
  };
}

function planMarks(context: Context, name: string, table: BookTable, options: BookOptions): ImportPlan {
  const earlier = loadBook(context, name);
  const book = markedFrom(context, earlier, table, options);
  return { book, earlier, comparison: comparisonOf(earlier, book, 0, []) };
}

function columnsOf({ columns, rows }: BookTable): BookPreview['columns'] {
  return columns
    .map((column) => {
      const texts = new Set(rows.slice(0, PREVIEW_ROWS).map(({ cells }) => textOf(cells[column.index])));
      return {
        ...column,
        letter: `$${columnLetter(column.index)}`,
        samples: [...texts].filter((text) => text !== '').slice(0, SAMPLE_CELLS),
      };
    })
    .filter(({ meaning, samples }) => meaning !== null || samples.length > 0);
}
