import { sum } from '../../../engine/math/statistics.ts';
import type { Tone } from '../../../presentation/tables/column.ts';
import type { Block, Chart, KeyFigure } from './blocks.ts';
import { chartSvg } from './pdf-charts.ts';
import {
  caption,
  type Frame,
  keptWithNext,
  LEADING,
  type Line,
  linesOf,
  paragraph,
  rowStrips,
  type Slice,
  SMALL_PRINT,
  underHeadings,
  WIDEST_PROSE,
  withSpaceAfter,
} from './pdf-lines.ts';
import { heightOf, paginate, type Strip } from './pdf-pages.ts';
import { HAIRLINE, tableStrips } from './pdf-table.ts';
import { pdfText } from './pdf-text.ts';
import { ACCENT, INK, MUTED, RULE, TONE_INKS, TONE_WASHES, WASH } from './style.ts';

const BODY = { size: 9, color: INK };
const HEADING = { size: 11.5, color: ACCENT, bold: true };
const FACT_SIZE = 8.25;
const FACT_LABEL_WIDTH = 104;
const COLUMN_GAP = 16;
const FIGURE_GAP = 6;
const BOX_PADDING = 8;
const CHART_HEIGHT = { natural: 160, least: 135, most: 420 };
const CATEGORY_HEIGHT = { natural: 14, least: 8.5 };

/** A heading, and a paragraph that opens a section or follows a heading, stay on the page of what comes next. */
export function blockStrips(blocks: readonly Block[], frame: Frame): Strip[] {
  return blocks.flatMap((block, at) => {
    const strips = stripsOf(block, frame);
    const opens = block.kind === 'paragraph' && (at === 0 || blocks[at - 1].kind === 'heading');
    return (block.kind === 'heading' || opens) && at < blocks.length - 1 ? keptWithNext(strips) : strips;
  });
}

function stripsOf(block: Block, frame: Frame): Strip[] {
  const prose = { ...frame, width: Math.min(frame.width, WIDEST_PROSE) };
  switch (block.kind) {
    case 'heading':
      return paragraph(frame, block.text, HEADING, 5);
    case 'paragraph':
      return paragraph(prose, block.text, block.muted ? SMALL_PRINT : BODY, 8);
    case 'notice':
      return notice(block.tone, block.text, frame);
    case 'figures':
      return figures(block.figures, frame);
    case 'facts':
      return facts(block, frame);
    case 'side-by-side':
      return sideBySide(block.blocks, frame);
    case 'table':
      return tableStrips(block, frame);
    default:
      return chart(block, frame);
  }
}

function drawSlice(frame: Frame, lines: readonly Line[], leading: number, x: number, y: number, slice: Slice): void {
  for (const [at, { text, style }] of lines.slice(slice.from, slice.to).entries()) {
    frame.canvas.text(text, x, y + slice.top + at * leading, style);
  }
}

function notice(tone: Tone, text: string, frame: Frame): Strip[] {
  const { canvas, width } = frame;
  const lines = linesOf({ ...frame, width: width - 2 * BOX_PADDING - 2 }, text, BODY);
  const leading = 1.15 * LEADING * BODY.size;
  const strips = rowStrips({ lines: lines.length, leading, padding: 5 }, (x, y, slice) => {
    canvas.fill({ x, y, width, height: slice.height }, TONE_WASHES[tone]);
    canvas.fill({ x, y, width: 2, height: slice.height }, TONE_INKS[tone]);
    drawSlice(frame, lines, leading, x + 2 + BOX_PADDING, y + 0.8, slice);
  });
  return withSpaceAfter(strips, 10);
}

function figures(all: readonly KeyFigure[], frame: Frame): Strip[] {
  const { canvas } = frame;
  const width = (frame.width - FIGURE_GAP * (all.length - 1)) / all.length;
  const inner = { ...frame, width: width - 2 * BOX_PADDING };
  const size = Math.min(
    16,
    ...all.map(({ text }) => inner.width / canvas.widthOf(pdfText(text), { size: 1, bold: true })),
  );
  const cards = all.map(({ label, text, detail = '', tone = 'neutral' }) => [
    ...paragraph(inner, label, SMALL_PRINT, 0),
    ...paragraph(inner, text, { size, color: TONE_INKS[tone], bold: true }, 0),
    ...paragraph(inner, detail, { ...SMALL_PRINT, size: 7 }, 0),
  ]);
  const height = 12 + Math.max(0, ...cards.map(heightOf));
  const draw = (x: number, y: number): void => {
    for (const [at, card] of cards.entries()) {
      const left = x + at * (width + FIGURE_GAP);
      canvas.fill({ x: left, y, width, height }, WASH);
      drawStack(card, left + BOX_PADDING, y + 6, height);
    }
  };
  return [{ height, spaceAfter: 12, draw }];
}

function drawStack(strips: readonly Strip[], x: number, y: number, room: number): void {
  // Against rounding: the stack is known to fit.
  for (const placed of paginate(strips, room + 0.01).flat()) placed.strip.draw(x, y + placed.y, placed.height);
}

function facts({ title, facts: all }: Extract<Block, { kind: 'facts' }>, frame: Frame): Strip[] {
  const { canvas, width } = frame;
  const labelWidth = Math.min(FACT_LABEL_WIDTH, width / 4);
  const leading = 1.05 * LEADING * FACT_SIZE;
  const rule = (x: number, y: number): void => canvas.fill({ x, y: y - HAIRLINE, width, height: HAIRLINE }, RULE);
  const rows = all.flatMap(([label, text]) => {
    const labels = linesOf({ ...frame, width: labelWidth - 6 }, label, { size: FACT_SIZE, color: MUTED });
    const texts = linesOf({ ...frame, width: width - labelWidth }, text, { size: FACT_SIZE, color: INK });
    return rowStrips({ lines: Math.max(labels.length, texts.length), leading, padding: 2.2 }, (x, y, slice) => {
      drawSlice(frame, labels, leading, x, y, slice);
      drawSlice(frame, texts, leading, x + labelWidth, y, slice);
      if (slice.isLast) rule(x, y + slice.height);
    });
  });
  const headed = (heading: string | undefined): Strip[] => [
    ...(heading ? caption(frame, heading) : []),
    { height: 2, draw: (x, y) => rule(x, y + 2) },
  ];
  return underHeadings(rows, headed(title), headed(title && `${title}, continued`), frame);
}

/** One strip. Blocks that would make it too tall to place without a gap follow each other instead. */
function sideBySide(blocks: readonly Block[], frame: Frame): Strip[] {
  const width = (frame.width - COLUMN_GAP * (blocks.length - 1)) / blocks.length;
  const stacks = blocks.map((block) => stripsOf(block, { ...frame, width }));
  const leastOf = (stack: Strip[]): number =>
    heightOf(stack) - sum(stack.slice(-1).map(({ height, leastHeight = height }) => height - leastHeight));
  const leastHeight = Math.max(0, ...stacks.map(leastOf));
  const areCharts = stacks.every((stack) => stack.at(-1)?.leastHeight !== undefined);
  if (leastHeight > frame.height * (areCharts ? 0.9 : 0.5)) return blockStrips(blocks, frame);
  const draw = (x: number, y: number, height: number): void => {
    for (const [at, stack] of stacks.entries()) drawStack(stack, x + at * (width + COLUMN_GAP), y, height);
  };
  return [{ height: Math.max(0, ...stacks.map(heightOf)), leastHeight, spaceAfter: 12, draw }];
}

function chart(block: Chart, frame: Frame): Strip[] {
  const { canvas, width } = frame;
  const natural = Math.min(block.height ?? chartHeight(block, 'natural'), CHART_HEIGHT.most);
  const drawing: Strip = {
    height: natural,
    leastHeight: Math.min(natural, chartHeight(block, 'least')),
    spaceAfter: 12,
    draw: (x, y, height) => canvas.svg(chartSvg(block, width, height), { x, y, width, height }),
  };
  return [...withSpaceAfter(caption(frame, block.title, block.note), 4), drawing];
}

function chartHeight(block: Chart, size: 'natural' | 'least'): number {
  const category = CATEGORY_HEIGHT[size];
  if (block.kind === 'boxes') return 50 + category * block.names.length;
  if (block.kind !== 'bars' || !block.horizontal) return CHART_HEIGHT[size];
  return 50 + block.categories.length * category * Math.max(1, block.stacked ? 0 : 0.43 * block.series.length);
}
