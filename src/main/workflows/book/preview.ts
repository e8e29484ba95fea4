import { InputError } from '../../../engine/errors.ts';
import type { MappedColumn } from '../../import/book/mapping.ts';
import { applyMarks } from '../../import/book/marks.ts';
import type { BookOptions } from '../../import/book/options.ts';
import type { BookTable } from '../../import/book/table.ts';
import { type Question, QuestionError } from '../../import/table/question.ts';
import { columnLetter, textOf } from '../../import/table/sheet.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';
import { bookIn, listBookVersions, loadBook, openTable } from './books.ts';
import { countRows, lacksPrice, type RowCounts, type TradeRow, tradeRowsOf } from './view.ts';

const PREVIEW_ROWS = 200;
const SAMPLE_CELLS = 3;

export interface BookPreview {
  /** Empty until the file can be opened. `letter` is a key for the `columns` option. */
  columns: (MappedColumn & { letter: string; samples: string[] })[];
  /** At most one of these three is set. */
  question: Question | null;
  problem: string | null;
  result: {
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
  } | null;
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
    const book = markedBook
      ? applyMarks(loadBook(context, markedBook), table, options)
      : bookIn(context, table, options);
    const { name, trades, rejected, warnings } = book;
    const rows = tradeRowsOf(context, book);
    const first = [rows.filter(lacksPrice), rows.filter((row) => !lacksPrice(row))].flatMap((some) =>
      some.slice(0, PREVIEW_ROWS),
    );
    const sizes = { tradeCount: trades.length, rejectedCount: rejected.length, counts: countRows(rows) };
    const earlierVersions = listBookVersions(context, name).length;
    return { ...preview, result: { name, earlierVersions, ...sizes, warnings, trades: first } };
  } catch (error) {
    if (error instanceof QuestionError) return { ...preview, question: error.question };
    // The dialog has its own controls for what the command line says with a flag.
    if (error instanceof InputError)
      return { ...preview, problem: error.message.replace(/ Say which does with .*/, '') };
    throw error;
  }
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
