import { formatCount, formatMoment } from '../../common/format.ts';
import type { BookMonth, MonthEnd } from '../../presentation/over-time/month-end.ts';
import {
  alteredNotice,
  BOOK_COLUMNS,
  DESK_LEAN_COLUMNS,
  dayColumns,
  flowChart,
  LEAN_HINT,
  LEFT_OUT_COLUMNS,
  MONTH_EXCEPTION_COLUMNS,
  MONTH_TITLES,
  monthCaveats,
  monthFigures,
  monthName,
  reserveChart,
} from '../../presentation/over-time/month-end.ts';
import type { Column } from '../../presentation/tables/column.ts';
import { type Block, type ReportDocument, sheetOf, tableOf } from './document/blocks.ts';
import { atMost, clipped } from './run/reported-run.ts';

const MOST_ROWS_PRINTED = 500;
const CHART_HEIGHT = 120;

const EXCEPTIONS_NOTE =
  'Those still open first. An exception is closed by the first signed run in which it is none. Ages are in trading days.';

type Format = 'pdf' | 'xlsx';

export function monthEndDocument(summary: MonthEnd, format: Format, createdAt: string): ReportDocument {
  const { month, books, leftOut } = summary;
  const days = books.flatMap((book) => book.days);
  const isApproved = days.every(({ status }) => status === 'approved');
  const altered = alteredNotice(summary);
  const sections = books.map((book, at) => {
    const title = `Book “${clipped(book.name, 90)}”`;
    // A sheet's name is too short for a book's, so several books' sheets are told apart by number.
    const prefix = format === 'xlsx' && books.length > 1 ? `${at + 1}. ` : '';
    const isHeaded = books.length > 1 && (at === 0 || format === 'xlsx');
    const heading: Block[] = isHeaded ? [{ kind: 'heading', text: prefix + title }] : [];
    return { title, landscape: true, blocks: [...heading, ...bookBlocks(book, format, prefix)] };
  });
  if (books.length > 1) sections[0].blocks.unshift(...listed(format, 'The books', books, BOOK_COLUMNS));
  if (altered) sections[0].blocks.unshift({ kind: 'notice', tone: 'bad', text: altered });
  sections[sections.length - 1].blocks.push(...listed(format, MONTH_TITLES.leftOut, leftOut, LEFT_OUT_COLUMNS));
  return {
    title: `Month end: ${monthName(month)}`,
    subtitle: `${books.length > 1 ? formatCount(books.length, 'book') : sections[0].title}  ·  independent price verification over ${formatCount(days.length, 'signed run')}`,
    reference: `Month end ${month}  ·  a summary of signed runs, and not itself signed  ·  written ${formatMoment(createdAt)}`,
    labels: [
      isApproved ? 'Approved runs' : 'Draft',
      ...(books.some(({ synthetic }) => synthetic) ? ['Synthetic data'] : []),
    ],
    watermark: isApproved ? undefined : 'DRAFT',
    createdAt,
    sections,
  };
}

function bookBlocks(book: BookMonth, format: Format, prefix: string): Block[] {
  const caveats = monthCaveats(book);
  const charts: Block[] = [
    { ...flowChart(book), title: MONTH_TITLES.flow, height: CHART_HEIGHT },
    { ...reserveChart(book), title: MONTH_TITLES.reserve, height: CHART_HEIGHT },
  ];
  return [
    { kind: 'figures', figures: monthFigures(book) },
    ...(caveats.length > 0 ? [{ kind: 'notice', tone: 'warning', text: caveats.join(' ') } as const] : []),
    ...(format === 'pdf' && book.days.length > 1 ? [{ kind: 'side-by-side', blocks: charts } as const] : []),
    ...listed(format, prefix + MONTH_TITLES.desks, book.desks, DESK_LEAN_COLUMNS, LEAN_HINT),
    ...listed(format, prefix + MONTH_TITLES.exceptions, book.exceptions, MONTH_EXCEPTION_COLUMNS, EXCEPTIONS_NOTE),
    ...listed(format, prefix + MONTH_TITLES.days, book.days, dayColumns(book.days)),
  ];
}

function listed<Row>(format: Format, title: string, rows: Row[], columns: Column<Row>[], note = ''): Block[] {
  if (format === 'xlsx') return [sheetOf(title, rows, columns, note)];
  const { shown, rest } = atMost(rows, MOST_ROWS_PRINTED);
  return rows.length > 0 ? [tableOf(title, shown, columns, (note + rest).trim())] : [];
}
