import type { IsoDate } from '../../../../engine/market/dates.ts';
import { dateReadings } from '../../table/dates.ts';
import { headerWords } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { type SheetCell, textOf } from '../../table/sheet.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import { leniently, type TableReading } from '../table.ts';

// What a file says outside its table: in title rows, in its sheet's name and in its own.

const DATE_IN_TEXT = new RegExp(
  [
    String.raw`(?<!\d)\d{4}[-/._]\d\d?[-/._]\d\d?(?!\d)`,
    String.raw`(?<!\d)\d\d?[-/._]\d\d?[-/._](?:\d{4}|\d\d)(?!\d)`,
    String.raw`(?<!\d)(?:19|20)\d{6}(?!\d)`,
    String.raw`(?<!\d)\d\d?(?:st|nd|rd|th|\.)?[-_ ]?\p{L}{3,9}\.?[-_ ,]{0,2}(?:\d{4}|\d\d)(?![\d:])`,
    String.raw`(?<!\p{L})\p{L}{3,9}\.?[-_ ]\d\d?(?:st|nd|rd|th)?,?[-_ ]\d{4}(?!\d)`,
  ].join('|'),
  'giu',
);

/** The parts of a text that are dates, each with the words before it. */
export function datesIn(whole: string): { text: string; before: string }[] {
  const source = whole.slice(0, 300);
  return [...source.matchAll(DATE_IN_TEXT)]
    .map((match) => ({ text: match[0].replace(/_/g, '-'), before: source.slice(0, match.index) }))
    .filter(({ text }) => dateReadings(text) !== null);
}

export interface DateHint {
  /** Unread, since reading it may raise a question that need not be asked. */
  text: string;
  source: 'title' | 'sheet name' | 'file name';
  label: 'expiry' | 'printed' | null;
}

export function dateHints({ table: { sheet, headerRow } }: TableReading): DateHint[] {
  const hintsIn = (text: string, source: DateHint['source']): DateHint[] =>
    datesIn(text).map(({ text: date, before }) => ({ text: date, source, label: labelOf(before) }));
  const titles = sheet.rows.slice(0, Math.max(headerRow, 0)).map((row) => row.map(textOf).join(' | '));
  return [
    ...titles.flatMap((title) => hintsIn(title, 'title')),
    ...hintsIn(sheet.name ?? '', 'sheet name'),
    ...hintsIn(sheet.file, 'file name'),
  ];
}

function labelOf(before: string): DateHint['label'] {
  const words = headerWords(before.slice(-40)).split(' ').slice(-3).join(' ');
  if (/(?:\bexp(?:ir\w+)?|maturity|verfall\w*|falligkeit)(?: date| on)?$/.test(words)) return 'expiry';
  return /export|print|generat|creat|download|erstellt/.test(words) ? 'printed' : null;
}

export function readHint({ readers }: TableReading, { text }: DateHint): IsoDate | undefined {
  return leniently(readers.dates([text]))(text);
}

/** The date of a line that stands above an expiry's rows. */
export function headingDate({ readers }: TableReading, cells: readonly SheetCell[]): IsoDate | undefined {
  const filled = cells.filter((cell) => cell !== null);
  const [found] = filled.length <= 2 ? datesIn(filled.join(' ')) : [];
  return found && (readers.dates([found.text])(found.text) ?? undefined);
}

/** The figure after a title's label such as "Spot:", in the same cell or the next. */
export function titleFigure({ table }: TableReading, isLabel: (label: string) => boolean): SheetCell {
  for (const row of table.sheet.rows.slice(0, Math.max(table.headerRow, 0))) {
    const parts = row
      .flatMap((cell) =>
        textOf(cell)
          .slice(0, 200)
          .split(/\s*[:=]\s*|\s+(?=[-\d.,]+%?$)/),
      )
      .filter(Boolean);
    const at = parts.findIndex((part, next) => isLabel(part) && looksLikeNumber(parts[next + 1] ?? null));
    if (at >= 0) return parts[at + 1];
  }
  return null;
}

/** A labelled spot, or a ticker line: a name, its level and its signed change. */
export function titleSpot(reading: TableReading): SheetCell {
  const { sheet, headerRow } = reading.table;
  const isLabel = (label: string): boolean =>
    ['spot', 'last', 'underlying', 'price'].includes(roleNamed(label)?.field ?? '') || /\bspot$/i.test(label);
  const isTicker = ([name, level, change]: SheetCell[]): boolean =>
    !looksLikeNumber(name) &&
    name !== null &&
    looksLikeNumber(level ?? null) &&
    looksLikeNumber(change ?? null) &&
    /^[+-]|[.,]/.test(textOf(change));
  const ticker = sheet.rows.slice(0, Math.max(headerRow, 0)).find((row) => isTicker(row) && !row[3]);
  return titleFigure(reading, isLabel) ?? ticker?.[1] ?? null;
}
