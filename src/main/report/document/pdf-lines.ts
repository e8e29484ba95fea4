// Text as lines, and lines as strips.
import type { Canvas, TextStyle } from './pdf-canvas.ts';
import { heightOf, type Strip } from './pdf-pages.ts';
import { pdfText, wrapped } from './pdf-text.ts';
import { INK, MUTED } from './style.ts';

/** From the top of one of Roboto's lines to the next, in font sizes. */
export const LEADING = 1.172;
/** A row with more lines may go on over the page. */
const MOST_LINES_UNBROKEN = 6;
/** Across the whole of a turned page, a line of prose is too long to follow. */
export const WIDEST_PROSE = 640;

export const CAPTION: TextStyle = { size: 10, color: INK, bold: true };
export const SMALL_PRINT: TextStyle = { size: 7.5, color: MUTED };

/** Where a block is laid out: how wide it may be, and how tall a page is. */
export interface Frame {
  canvas: Canvas;
  width: number;
  height: number;
}

export interface Line {
  text: string;
  style: TextStyle;
}

export function linesOf({ canvas, width }: Frame, text: string, style: TextStyle): Line[] {
  return wrapped(pdfText(text), width, (part) => canvas.widthOf(part, style)).map((line) => ({ text: line, style }));
}

/** A paragraph leaves no line alone on a page. */
export function paragraph(frame: Frame, text: string, style: TextStyle, spaceAfter: number, spread = 1.15): Strip[] {
  const lines = linesOf(frame, text, style);
  return lines.map((line, at) => ({
    height: spread * LEADING * style.size,
    spaceAfter: at === lines.length - 1 ? spaceAfter : 0,
    keepsWithNext: at < lines.length - 1 && (at === 0 || at === lines.length - 2),
    draw: (x, y) => frame.canvas.text(line.text, x, y, style),
  }));
}

export function keptWithNext(strips: readonly Strip[]): Strip[] {
  return strips.map((strip) => ({ ...strip, keepsWithNext: true }));
}

export function withSpaceAfter(strips: Strip[], spaceAfter: number): Strip[] {
  return strips.length > 0 ? strips.with(-1, { ...strips[strips.length - 1], spaceAfter }) : strips;
}

export function caption(frame: Frame, title: string, note?: string): Strip[] {
  const notes = note ? paragraph(frame, note.trim(), SMALL_PRINT, 2, 1.1) : [];
  return keptWithNext([...paragraph(frame, title, CAPTION, 2, 1), ...notes]);
}

/** Which of a row's lines one strip holds, and where the first of them stands. */
export interface Slice {
  from: number;
  to: number;
  top: number;
  height: number;
  isLast: boolean;
}

/** A row of so many lines, with `padding` above and below. It is one strip unless it is very tall. */
export function rowStrips(
  { lines, leading, padding }: { lines: number; leading: number; padding: number },
  draw: (x: number, y: number, slice: Slice) => void,
): Strip[] {
  return Array.from({ length: Math.ceil(Math.max(lines, 1) / MOST_LINES_UNBROKEN) }, (_, at) => {
    const from = at * MOST_LINES_UNBROKEN;
    const to = Math.min(from + MOST_LINES_UNBROKEN, Math.max(lines, 1));
    const [top, isLast] = [at === 0 ? padding : 0, to >= lines];
    const height = top + (to - from) * leading + (isLast ? padding : 0);
    return { height, draw: (x, y) => draw(x, y, { from, to, top, height, isLast }) };
  });
}

/** The rows of a table or a list under their headings, which come again on each later page. */
export function underHeadings(rows: Strip[], opening: Strip[], runningHead: Strip[], frame: Frame): Strip[] {
  const isShort = heightOf(rows) < frame.height / 6;
  for (const [at, row] of rows.entries()) {
    row.runningHead = runningHead;
    row.keepsWithNext = at < rows.length - 1 && (isShort || at < 2 || at === rows.length - 2);
  }
  return withSpaceAfter([...(rows.length > 0 ? keptWithNext(opening) : opening), ...rows], 12);
}
