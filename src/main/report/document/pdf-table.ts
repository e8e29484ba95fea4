import {
  type ColumnHeading,
  cellText,
  isFigureColumn,
  type StyledValue,
  styled,
  type TableCell,
} from '../../../presentation/tables/column.ts';
import { rowsOf, type Table } from './blocks.ts';
import { type ColumnPlace, DETAIL_SIZE, fitColumns, type PrintedCell } from './pdf-columns.ts';
import { caption, type Frame, LEADING, type Line, linesOf, rowStrips, type Slice, underHeadings } from './pdf-lines.ts';
import type { Strip } from './pdf-pages.ts';
import { pdfText } from './pdf-text.ts';
import { INK, MUTED, RULE, shadeColor, TONE_INKS } from './style.ts';

/** Above and below a row, in font sizes. */
const PADDING = 0.3;
export const HAIRLINE = 0.3;

type Cell = PrintedCell & Pick<StyledValue, 'tone' | 'isPartial' | 'shade'>;

interface Grid {
  frame: Frame;
  columns: readonly ColumnHeading[];
  places: readonly ColumnPlace[];
  fontSize: number;
}

/** The title and the headings come again on each page, and the note does not. */
export function tableStrips(table: Table, frame: Frame): Strip[] {
  const { title, note, columns } = table;
  const cells = Array.from(rowsOf(table), (row) => columns.map((column, at) => printed(row[at], column)));
  const grid = { frame, columns, ...fitColumns(frame, columns, cells) };
  const headings = [...groupRow(grid), headingRow(grid)];
  return underHeadings(
    cells.flatMap((row) => bodyRow(grid, row)),
    [...caption(frame, title, note), ...headings],
    [...caption(frame, `${title}, continued`), ...headings],
    frame,
  );
}

/** A standard error goes below its figure. */
function printed(cell: TableCell, column: ColumnHeading): Cell {
  const { value, decimals, currency, standardError, detail, tone, bold, isPartial, shade } = styled(cell);
  const below = standardError ? `± ${cellText({ value: standardError, decimals }, column)}` : detail;
  const text = pdfText(cellText({ value, decimals, currency }, column));
  return { text, detail: below ? pdfText(below) : undefined, tone, bold, isPartial, shade };
}

function widthOf({ places }: Grid): number {
  const last = places.at(-1);
  return last ? last.x + last.width : 0;
}

/** Draws a line in its column, and returns where it starts and how long it is. */
function drawLine({ frame, columns, places }: Grid, at: number, line: Line, x: number, y: number): [number, number] {
  const length = frame.canvas.widthOf(line.text, line.style);
  const start = x + places[at].x + (isFigureColumn(columns[at]) ? places[at].width - length : 0);
  frame.canvas.text(line.text, start, y, line.style);
  return [start, length];
}

function drawGroupRules({ frame, columns, places }: Grid, x: number, y: number, height: number): void {
  for (let at = 1; at < columns.length; at++) {
    if (columns[at].group === columns[at - 1].group) continue;
    frame.canvas.fill({ x: x + places[at].x - places[at].left, y, width: HAIRLINE, height }, RULE);
  }
}

function groupRow(grid: Grid): Strip[] {
  const { frame, columns, places, fontSize } = grid;
  const spans = columns.flatMap(({ group }, at) => {
    if (!group || group === columns[at - 1]?.group) return [];
    const end = columns.findIndex((other, otherAt) => otherAt > at && other.group !== group);
    const last = places[(end < 0 ? columns.length : end) - 1];
    const width = last.x + last.width - places[at].x;
    const lines = linesOf({ ...frame, width }, group, { size: fontSize, color: INK, bold: true });
    return { middle: places[at].x + width / 2, lines };
  });
  if (spans.length === 0) return [];
  const height = fontSize * (PADDING + LEADING * Math.max(...spans.map(({ lines }) => lines.length)));
  const draw = (x: number, y: number): void => {
    drawGroupRules(grid, x, y, height);
    for (const { middle, lines } of spans) {
      for (const [at, { text, style }] of lines.entries()) {
        const top = y + height - (lines.length - at) * LEADING * fontSize;
        frame.canvas.text(text, x + middle - frame.canvas.widthOf(text, style) / 2, top, style);
      }
    }
  };
  return [{ height, draw }];
}

function headingRow(grid: Grid): Strip {
  const { frame, columns, places, fontSize } = grid;
  const titles = columns.map(({ title }, at) =>
    linesOf({ ...frame, width: places[at].width }, title, { size: fontSize, color: MUTED, bold: true }),
  );
  const height = fontSize * (2 * PADDING + LEADING * Math.max(1, ...titles.map((lines) => lines.length)));
  const draw = (x: number, y: number): void => {
    drawGroupRules(grid, x, y, height);
    for (const [column, lines] of titles.entries()) {
      for (const [at, line] of lines.entries()) {
        drawLine(grid, column, line, x, y + height - fontSize * (PADDING + (lines.length - at) * LEADING));
      }
    }
    frame.canvas.fill({ x, y: y + height - 2 * HAIRLINE, width: widthOf(grid), height: 2 * HAIRLINE }, INK);
  };
  return { height, draw };
}

function cellLines({ frame, places, fontSize }: Grid, { text, detail, tone, bold }: Cell, at: number): Line[] {
  const column = { ...frame, width: places[at].width };
  const lines = linesOf(column, text, { size: fontSize, color: TONE_INKS[tone ?? 'neutral'], bold });
  return detail ? [...lines, ...linesOf(column, detail, { size: DETAIL_SIZE * fontSize, color: MUTED })] : lines;
}

/** Only its height is kept. The lines are set again when it is drawn, since a long table has too many to hold. */
function bodyRow(grid: Grid, row: readonly Cell[]): Strip[] {
  const lines = Math.max(...row.map((cell, at) => cellLines(grid, cell, at).length));
  const measures = { lines, leading: LEADING * grid.fontSize, padding: PADDING * grid.fontSize };
  return rowStrips(measures, (x, y, slice) => drawRow(grid, row, x, y, slice));
}

function drawRow(grid: Grid, row: readonly Cell[], x: number, y: number, slice: Slice): void {
  const { frame, places, fontSize } = grid;
  const { from, to, top, height, isLast } = slice;
  for (const [column, cell] of row.entries()) {
    const { x: start, width, left, right } = places[column];
    const shade = cell.shade && shadeColor(cell.shade);
    if (shade) frame.canvas.fill({ x: x + start - left, y, width: left + width + right, height }, shade);
    for (const [at, line] of cellLines(grid, cell, column).slice(from, to).entries()) {
      const lineTop = y + top + at * LEADING * fontSize;
      const [lineStart, length] = drawLine(grid, column, line, x, lineTop);
      if (cell.isPartial && at === 0) frame.canvas.dots(lineStart, lineTop + 1.1 * fontSize, length, line.style.color);
    }
  }
  drawGroupRules(grid, x, y, height);
  if (isLast) frame.canvas.fill({ x, y: y + height - HAIRLINE, width: widthOf(grid), height: HAIRLINE }, RULE);
}
