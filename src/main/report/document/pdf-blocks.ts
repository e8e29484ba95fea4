import type { Content, CustomTableLayout } from 'pdfmake/interfaces.js';
import type { Tone } from '../../../presentation/tables/column.ts';
import type { Block, Chart, KeyFigure } from './blocks.ts';
import { chartSvg } from './pdf-charts.ts';
import { captionOf, isShortTable, pdfTable } from './pdf-table.ts';
import { pdfText } from './pdf-text.ts';
import { ACCENT, MUTED, RULE, TONE_INKS, TONE_WASHES, WASH } from './style.ts';

const COLUMN_GAP = 16;
const FIGURE_GAP = 6;
const FACT_LABEL_WIDTH = 104;
const CHART_HEIGHT = 160;
const CATEGORY_HEIGHT = 14;
const TALLEST_CHART = 420;

/** A heading or a paragraph stays on the page of the short block that follows it. */
export function pdfBlocks(blocks: readonly Block[], width: number): Content[] {
  const content: Content[] = [];
  let leadIn: Content[] = [];
  for (const block of blocks) {
    leadIn.push(pdfBlock(block, width));
    if (block.kind === 'heading' || (block.kind === 'paragraph' && leadIn.length === 2)) continue;
    content.push({ stack: leadIn, unbreakable: isShort(block) });
    leadIn = [];
  }
  return [...content, ...leadIn];
}

/** pdfmake drops what overflows an unbreakable block, so only what surely fits a page may be one. */
function isShort(block: Block): boolean {
  if (block.kind === 'table') return isShortTable(block);
  if (block.kind === 'side-by-side') return block.blocks.every(isShort);
  return block.kind !== 'facts' && block.kind !== 'paragraph' && block.kind !== 'notice';
}

function pdfBlock(block: Block, width: number): Content {
  switch (block.kind) {
    case 'heading':
      return { text: pdfText(block.text), fontSize: 11.5, bold: true, color: ACCENT, margin: [0, 4, 0, 5] };
    case 'paragraph':
      return { text: pdfText(block.text), marginBottom: 8, ...(block.muted && { color: MUTED, fontSize: 7.5 }) };
    case 'notice':
      return notice(block.tone, block.text, width);
    case 'figures':
      return figures(block.figures, width);
    case 'facts':
      return facts(block, width);
    case 'side-by-side': {
      const share = (width - COLUMN_GAP * (block.blocks.length - 1)) / block.blocks.length;
      const columns = block.blocks.map((inner) => ({ width: share, stack: [pdfBlock(inner, share)] }));
      return { columns, columnGap: COLUMN_GAP };
    }
    case 'table':
      return pdfTable(block, width);
    default:
      return chart(block, width);
  }
}

function padded(across: number, down: number): CustomTableLayout {
  return {
    hLineWidth: () => 0,
    vLineWidth: () => 0,
    paddingLeft: () => across,
    paddingRight: () => across,
    paddingTop: () => down,
    paddingBottom: () => down,
  };
}

function notice(tone: Tone, text: string, width: number): Content {
  return {
    table: { widths: [width - 18], body: [[{ text: pdfText(text), fillColor: TONE_WASHES[tone] }]] },
    layout: { ...padded(8, 5), vLineWidth: (line) => (line === 0 ? 2 : 0), vLineColor: () => TONE_INKS[tone] },
    marginBottom: 10,
  };
}

function figures(all: readonly KeyFigure[], width: number): Content {
  const inner = (width - FIGURE_GAP * (all.length - 1)) / all.length - 16;
  const fontSize = Math.min(16, ...all.map(({ text }) => inner / (0.58 * text.length)));
  const cells = all.map(({ label, text, detail = '', tone = 'neutral' }) => ({
    stack: [
      { text: pdfText(label), fontSize: 7.5, color: MUTED },
      { text: pdfText(text), fontSize, bold: true, color: TONE_INKS[tone] },
      { text: pdfText(detail), fontSize: 7, color: MUTED },
    ],
    fillColor: WASH,
  }));
  return {
    table: { widths: all.map(() => inner), body: [cells] },
    layout: {
      ...padded(8, 6),
      vLineWidth: (line) => (line === 0 || line === all.length ? 0 : FIGURE_GAP),
      vLineColor: () => '#ffffff',
    },
    marginBottom: 12,
  };
}

function facts({ title, facts: all }: Extract<Block, { kind: 'facts' }>, width: number): Content {
  const labelWidth = Math.min(FACT_LABEL_WIDTH, width / 4);
  const headings = title ? [[{ ...captionOf(title), colSpan: 2 }, {}]] : [];
  const rows = all.map(([label, text]) => [{ text: pdfText(label), color: MUTED, marginRight: 6 }, pdfText(text)]);
  return {
    table: {
      widths: [labelWidth, width - labelWidth],
      headerRows: headings.length,
      keepWithHeaderRows: headings.length,
      body: [...headings, ...rows],
    },
    layout: {
      ...padded(0, 2.2),
      hLineWidth: (line) => (line < headings.length ? 0 : 0.3),
      hLineColor: () => RULE,
    },
    fontSize: 8.25,
    lineHeight: 1.05,
    marginBottom: 12,
  };
}

function chart(block: Chart, width: number): Content {
  const height = Math.min(block.height ?? naturalHeight(block), TALLEST_CHART);
  const drawing = { svg: chartSvg(block, width, height), width, height, marginTop: 2 };
  return { stack: [captionOf(block.title, block.note), drawing], marginBottom: 12 };
}

function naturalHeight(block: Chart): number {
  if (block.kind === 'boxes') return 50 + CATEGORY_HEIGHT * block.names.length;
  if (block.kind !== 'bars' || !block.horizontal) return CHART_HEIGHT;
  return 50 + block.categories.length * Math.max(CATEGORY_HEIGHT, block.stacked ? 0 : 6 * block.series.length);
}
