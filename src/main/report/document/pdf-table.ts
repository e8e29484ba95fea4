import type { Content, CustomTableLayout, TableCell as PdfCell } from 'pdfmake/interfaces.js';
import { clamp, interpolateLinearly } from '../../../engine/math/interpolation.ts';
import { mean, sum } from '../../../engine/math/statistics.ts';
import {
  type ColumnHeading,
  cellText,
  isFigureColumn,
  type StyledValue,
  styled,
  type TableCell,
} from '../../../presentation/tables/column.ts';
import type { Table } from './blocks.ts';
import { pdfText } from './pdf-text.ts';
import { INK, MUTED, RULE, shadeColor, TONE_INKS } from './style.ts';

const FONT_SIZES = { roomy: 8.25, crowded: 7.25 };
const DETAIL_SIZE = 0.9;
/** Roboto's widths, in font sizes: a digit, and a letter on the wide side of average. */
const DIGIT = 0.575;
const LETTER = 0.54;
/** On each side of a cell, in font sizes. */
const PADDING = 0.4;
/** More, where text follows a figure that is aligned against it. */
const TEXT_INDENT = 1;
/** A text column may be squeezed until words of this many letters fit, and beyond that they break. */
const UNBROKEN_LETTERS = 14;
const LONGEST_LINE_LETTERS = 110;
const MOST_ROWS_KEPT_TOGETHER = 12;
/** More than this may not fit on a page with its neighbours, and pdfmake loses what it can neither fit nor break. */
const TALL_CELL = { letters: 400, lines: 8 };

export function isShortTable({ rows }: Table): boolean {
  const isPlain = (cell: TableCell): boolean =>
    !isTall(cell) && String(styled(cell).value).length < LONGEST_LINE_LETTERS;
  return rows.length <= MOST_ROWS_KEPT_TOGETHER && rows.every((row) => row.every(isPlain));
}

function isTall(cell: TableCell): boolean {
  const { value, detail } = styled(cell);
  if (typeof value !== 'string') return false;
  const text = pdfText(value + (detail ?? ''));
  return text.length > TALL_CELL.letters || text.split('\n').length > TALL_CELL.lines;
}

/** The title and headings repeat on every page. */
export function pdfTable(table: Table, width: number): Content {
  const { title, note, columns } = table;
  const rows = table.rows.map((row) => columns.map((column, at) => withErrorBelow(styled(row[at]), column)));
  const texts = rows.map((row) => columns.map((column, at) => pdfText(cellText(row[at], column))));
  const { widths, fontSize } = fitColumns({ ...table, rows }, texts, width);
  const hasTallRows = table.rows.some((row) => row.some(isTall));
  const caption = { ...captionOf(title, note), colSpan: columns.length };
  const headings = [[caption, ...columns.slice(1).map(() => ({}))], ...groupRow(columns), columns.map(headingCell)];
  const body = rows.map((row, rowAt) =>
    columns.map((column, at) => bodyCell(row[at], texts[rowAt][at], column, fontSize)),
  );
  return {
    table: {
      widths,
      headerRows: headings.length,
      keepWithHeaderRows: Math.min(body.length, hasTallRows ? 0 : 3),
      dontBreakRows: !hasTallRows,
      body: [...headings, ...body],
    },
    layout: layoutOf(columns, headings.length, fontSize),
    fontSize,
    lineHeight: 1,
    margin: [0, 0, 0, 12],
  };
}

export function captionOf(title: string, note?: string): { stack: Content[] } {
  const heading = { text: pdfText(title), fontSize: 10, bold: true, color: INK, marginBottom: 2 };
  const lines = note ? [{ text: pdfText(note), fontSize: 7.5, color: MUTED, lineHeight: 1.1, marginBottom: 2 }] : [];
  return { stack: [heading, ...lines] };
}

function withErrorBelow({ standardError, ...cell }: StyledValue, column: ColumnHeading): StyledValue {
  if (!standardError) return cell;
  return { ...cell, detail: `± ${cellText({ value: standardError, decimals: cell.decimals }, column)}` };
}

/** A column's width in font sizes: the least it can have, what its usual cell needs, and what its longest does. */
type Need = [least: number, usual: number, full: number];

function needOf(column: ColumnHeading, lengths: readonly number[]): Need {
  const longest = lengths.reduce((most, length) => Math.max(most, length), 1);
  const heading = LETTER * (Math.max(...column.title.split(' ').map((word) => word.length)) + 1);
  const neverWraps = isFigureColumn(column) || column.format === 'date' || column.format === 'code';
  const least = Math.max(DIGIT * (neverWraps ? longest : Math.min(longest + 1, UNBROKEN_LETTERS)), heading);
  const widthOf = (letters: number): number =>
    Math.max(least, LETTER * Math.min(letters, longest, LONGEST_LINE_LETTERS));
  return [least, widthOf(1.6 * mean([1, ...lengths])), Math.max(widthOf(longest), LETTER * column.title.length)];
}

/** Figures never wrap. Text shares what is left, and the type shrinks far only when even that is too little. */
function fitColumns(
  { columns, rows }: Table,
  texts: string[][],
  width: number,
): { widths: number[]; fontSize: number } {
  const needs = columns.map((column, at) => {
    const detailOf = (row: TableCell[]): number => DETAIL_SIZE * (styled(row[at] ?? null).detail?.length ?? 0);
    return needOf(
      column,
      rows.map((row, rowAt) => Math.max(longestLine(texts[rowAt][at]), detailOf(row))),
    );
  });
  const padding = sum(columns.map((_, at) => PADDING + leftPadding(columns, at))) - PADDING;
  const totals = [0, 1, 2].map((level) => sum(needs.map((need) => need[level])));
  const comfortable = clamp(width / (totals[1] + padding), FONT_SIZES.crowded, FONT_SIZES.roomy);
  const fontSize = Math.min(comfortable, width / (totals[0] + padding));
  const room = width / fontSize - padding;
  const spare = Math.max(room - totals[2], 0) / columns.length;
  return { widths: needs.map((need) => fontSize * (interpolateLinearly(totals, need, room) + spare)), fontSize };
}

function leftPadding(columns: readonly ColumnHeading[], at: number): number {
  if (at === 0) return 0;
  return PADDING + (isFigureColumn(columns[at - 1]) && !isFigureColumn(columns[at]) ? TEXT_INDENT : 0);
}

function longestLine(text: string): number {
  return text.includes('\n') ? Math.max(...text.split('\n').map((line) => line.length)) : text.length;
}

function groupRow(columns: readonly ColumnHeading[]): PdfCell[][] {
  if (columns.every((column) => !column.group)) return [];
  const cells = columns.map(({ group }, at): PdfCell => {
    if (!group || group === columns[at - 1]?.group) return {};
    const end = columns.findIndex((other, otherAt) => otherAt > at && other.group !== group);
    const colSpan = (end < 0 ? columns.length : end) - at;
    return { text: pdfText(group), colSpan, alignment: 'center', bold: true };
  });
  return [cells];
}

function headingCell(column: ColumnHeading): PdfCell {
  const alignment = isFigureColumn(column) ? 'right' : 'left';
  return { text: pdfText(column.title), bold: true, color: MUTED, alignment, verticalAlignment: 'bottom' };
}

function bodyCell(
  { tone, bold, isPartial, shade, detail }: StyledValue,
  text: string,
  column: ColumnHeading,
  fontSize: number,
): PdfCell {
  const cell = {
    ...(isFigureColumn(column) && { alignment: 'right' as const, noWrap: true }),
    ...(tone && { color: TONE_INKS[tone] }),
    ...(bold && { bold }),
    ...(isPartial && { decoration: 'underline' as const, decorationStyle: 'dotted' as const }),
    ...(shade && { fillColor: shadeColor(shade) }),
  };
  if (!detail) return { text, ...cell };
  return {
    stack: [text, { text: pdfText(detail), color: MUTED, bold: false, fontSize: DETAIL_SIZE * fontSize }],
    ...cell,
  };
}

function layoutOf(columns: readonly ColumnHeading[], headingRows: number, fontSize: number): CustomTableLayout {
  const startsGroup = (at: number): boolean =>
    at > 0 && at < columns.length && columns[at].group !== columns[at - 1].group;
  return {
    hLineWidth: (line) => (line < headingRows ? 0 : line === headingRows ? 0.6 : 0.3),
    hLineColor: (line) => (line === headingRows ? INK : RULE),
    vLineWidth: (line) => (startsGroup(line) ? 0.3 : 0),
    vLineColor: () => RULE,
    paddingLeft: (at) => leftPadding(columns, at) * fontSize,
    paddingRight: (at) => (at === columns.length - 1 ? 0 : PADDING * fontSize),
    paddingTop: (row) => (row === 0 ? 0 : 0.3 * fontSize),
    paddingBottom: (row) => (row === 0 ? 0 : 0.3 * fontSize),
  };
}
