// How a table's columns share the width of a page.
import { clamp, interpolateLinearly } from '../../../engine/math/interpolation.ts';
import { sum } from '../../../engine/math/statistics.ts';
import { type ColumnHeading, isFigureColumn } from '../../../presentation/tables/column.ts';
import type { Frame } from './pdf-lines.ts';
import { pdfText, wordsOf } from './pdf-text.ts';

const FONT_SIZES = { roomy: 8.25, crowded: 7.25 };
export const DETAIL_SIZE = 0.9;

// These are in font sizes.
const PADDING = 0.4;
/** More, where text follows a figure that is aligned against it. */
const TEXT_INDENT = 1;
/** A text column may be squeezed until a word this wide fits, and beyond that words break. */
const WIDEST_UNBROKEN_WORD = 9;
const WIDEST_LINE = 80;
/** A few narrow columns stay within sight of each other, and do not spread over the page. */
const MOST_SPARE = 5;

export interface PrintedCell {
  text: string;
  detail?: string;
  bold?: boolean;
}

/** In points. A column's text runs from `x` for `width`, and its cell reaches further by the paddings. */
export interface ColumnPlace {
  x: number;
  width: number;
  left: number;
  right: number;
}

/** A column's width in font sizes: the least it can have, what its usual cell needs, its longest, and its heading too. */
type Need = Record<'least' | 'usual' | 'longest' | 'headed', number>;

function needOf({ canvas }: Frame, column: ColumnHeading, cells: readonly PrintedCell[]): Need {
  const widest = (parts: string[], bold?: boolean, size = 1): number =>
    parts.reduce((most, part) => Math.max(most, canvas.widthOf(part.trimEnd(), { size, bold })), 0);
  const neverWraps = isFigureColumn(column) || column.format === 'date' || column.format === 'code';
  let [longest, total, word] = [1, 0, 1];
  for (const { text, detail = '', bold } of cells) {
    const width = Math.max(widest(text.split('\n'), bold), widest(detail.split('\n'), false, DETAIL_SIZE));
    longest = Math.max(longest, width);
    total += width;
    if (!neverWraps && width > word && word < WIDEST_UNBROKEN_WORD) {
      word = Math.max(word, widest(wordsOf(text), bold), widest(wordsOf(detail), false, DETAIL_SIZE));
    }
  }
  const title = pdfText(column.title);
  const least = Math.max(neverWraps ? longest : Math.min(word, WIDEST_UNBROKEN_WORD), widest(wordsOf(title), true));
  const upTo = (width: number): number => Math.max(least, Math.min(width, longest, WIDEST_LINE));
  const usual = upTo((1.6 * total) / (cells.length + 1));
  return { least, usual, longest: upTo(longest), headed: Math.max(upTo(longest), widest([title], true)) };
}

/** Narrow columns get what their cells need first, so that only the widest wrap. Headings come next. */
function shareOut(needs: readonly Need[], room: number): number[] {
  const totalOf = (level: keyof Need): number => sum(needs.map((need) => need[level]));
  if (room < totalOf('longest')) {
    const cappedAt = (cap: number): number[] => needs.map(({ least, longest }) => clamp(cap, least, longest));
    const caps = needs.flatMap(({ least, longest }) => [least, longest]).sort((a, b) => a - b);
    return cappedAt(
      interpolateLinearly(
        caps.map((cap) => sum(cappedAt(cap))),
        caps,
        room,
      ),
    );
  }
  const totals = [totalOf('longest'), totalOf('headed')];
  const left = Math.max(room - totals[1], 0) / needs.length;
  const spare = left > 2 * MOST_SPARE ? MOST_SPARE : left;
  return needs.map(({ longest, headed }) => interpolateLinearly(totals, [longest, headed], room) + spare);
}

/** Figures never wrap. Text shares what is left, and the type shrinks far only when even that is too little. */
export function fitColumns(
  frame: Frame,
  columns: readonly ColumnHeading[],
  rows: readonly PrintedCell[][],
): { places: ColumnPlace[]; fontSize: number } {
  const needs = columns.map((column, at) =>
    needOf(
      frame,
      column,
      rows.map((row) => row[at]),
    ),
  );
  const padding = sum(columns.map((_, at) => PADDING + leftPadding(columns, at))) - PADDING;
  const sizeFor = (level: keyof Need): number => frame.width / (sum(needs.map((need) => need[level])) + padding);
  const fontSize = Math.min(clamp(sizeFor('usual'), FONT_SIZES.crowded, FONT_SIZES.roomy), sizeFor('least'));
  let x = 0;
  const places = shareOut(needs, frame.width / fontSize - padding).map((width, at): ColumnPlace => {
    const [left, right] = [leftPadding(columns, at), at === columns.length - 1 ? 0 : PADDING];
    const place = { x: fontSize * (x + left), width: fontSize * width, left: fontSize * left, right: fontSize * right };
    x += left + width + right;
    return place;
  });
  return { places, fontSize };
}

function leftPadding(columns: readonly ColumnHeading[], at: number): number {
  if (at === 0) return 0;
  return PADDING + (isFigureColumn(columns[at - 1]) && !isFigureColumn(columns[at]) ? TEXT_INDENT : 0);
}
