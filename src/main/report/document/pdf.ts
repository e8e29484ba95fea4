import type { ReportDocument, ReportSection } from './blocks.ts';
import { withNotesOnce } from './notes-once.ts';
import { blockStrips } from './pdf-blocks.ts';
import { Canvas, type Size } from './pdf-canvas.ts';
import { type Frame, keptWithNext, LEADING, linesOf, paragraph, withSpaceAfter } from './pdf-lines.ts';
import { type Page, paginateFully, type Strip } from './pdf-pages.ts';
import { pdfText } from './pdf-text.ts';
import { ACCENT, MUTED, TONE_INKS } from './style.ts';

const A4 = { upright: { width: 595.28, height: 841.89 }, turned: { width: 841.89, height: 595.28 } };
const MARGINS = { side: 42, top: 54, bottom: 46 };
const SPACE_BETWEEN_SECTIONS = 20;

/** Sections that run on from each other, on paper that lies one way. */
interface Part {
  paper: Size;
  sections: ReportSection[];
}

interface Sheet {
  paper: Size;
  page: Page;
  scale: number;
}

export async function writePdf(document: ReportDocument): Promise<Uint8Array> {
  const { title, subtitle, createdAt } = document;
  const parts = partsOf(withNotesOnce(document.sections));
  const info = { title, subject: subtitle, creator: 'Plumbline', producer: 'Plumbline' };
  const canvas = await Canvas.open(parts[0].paper, { ...info, creationDate: new Date(createdAt) });
  const sheets = parts.flatMap((part, at) => sheetsOf(canvas, part, at === 0 ? document : null));
  for (const [at, { paper, page, scale }] of sheets.entries()) {
    if (at > 0) canvas.addPage(paper);
    canvas.within({ x: MARGINS.side, y: MARGINS.top, scale }, () => {
      for (const { strip, y, height } of page) strip.draw(0, y, height);
    });
    drawHead(canvas, paper, document);
    drawFoot(canvas, paper, document.reference, `Page ${at + 1} of ${sheets.length}`);
    if (document.watermark) drawWatermark(canvas, paper, document.watermark);
  }
  return canvas.finish();
}

/** The paper turns once at most: after an upright first section, if any later one needs the width. */
function partsOf(sections: ReportSection[]): Part[] {
  const [first, ...rest] = sections;
  if (first?.landscape) return [{ paper: A4.turned, sections }];
  if (!rest.some(({ landscape }) => landscape)) return [{ paper: A4.upright, sections }];
  return [
    { paper: A4.upright, sections: [first] },
    { paper: A4.turned, sections: rest },
  ];
}

/** `opens` is the document, for the part that starts under its title. */
function sheetsOf(canvas: Canvas, { paper, sections }: Part, opens: ReportDocument | null): Sheet[] {
  const [width, height] = [paper.width - 2 * MARGINS.side, paper.height - MARGINS.top - MARGINS.bottom];
  const stripsAt = (scale: number): Strip[] => {
    const frame = { canvas, width: width / scale, height: height / scale };
    return sections.flatMap(({ title, blocks }, at) => {
      const heading = opens && at === 0 ? documentTitle(frame, opens) : bookmarked(frame, title, 15, 7);
      return withSpaceAfter([...keptWithNext(heading), ...blockStrips(blocks, frame)], SPACE_BETWEEN_SECTIONS);
    });
  };
  const { pages, scale } = paginateFully(stripsAt, height);
  return pages.map((page) => ({ paper, page, scale }));
}

function documentTitle(frame: Frame, { title, subtitle }: ReportDocument): Strip[] {
  return [...bookmarked(frame, title, 21, 0), ...paragraph(frame, subtitle, { size: 10.5, color: MUTED }, 10)];
}

function bookmarked(frame: Frame, title: string, size: number, spaceAfter: number): Strip[] {
  const bookmark: Strip = { height: 0, draw: () => frame.canvas.bookmark(title) };
  return [bookmark, ...paragraph(frame, title, { size, color: ACCENT, bold: true }, spaceAfter, 1.08)];
}

function drawHead(canvas: Canvas, { width }: Size, { labels, watermark }: ReportDocument): void {
  const plumbBob = `<path d="M4 0V6M4 6L7 9L4 15L1 9Z" fill="${ACCENT}" stroke="${ACCENT}"/>`;
  canvas.svg(`<svg viewBox="0 0 8 15">${plumbBob}</svg>`, { x: MARGINS.side, y: 24, width: 6, height: 11.25 });
  const style = { size: 7.5, bold: true, spacing: 0.8, color: ACCENT };
  canvas.text('PLUMBLINE', MARGINS.side + 11, 26, style);
  const text = pdfText(labels.join('  ·  ').toUpperCase());
  const color = watermark ? TONE_INKS.warning : ACCENT;
  canvas.text(text, width - MARGINS.side - canvas.widthOf(text, style), 26, { ...style, color });
}

function drawFoot(canvas: Canvas, { width, height }: Size, reference: string, pageNumber: string): void {
  const style = { size: 7, color: MUTED };
  const y = height - MARGINS.bottom + 16;
  const lines = linesOf({ canvas, width: width - 2 * MARGINS.side - 70, height }, reference, style);
  for (const [at, { text }] of lines.entries()) canvas.text(text, MARGINS.side, y + at * LEADING * style.size, style);
  canvas.text(pageNumber, width - MARGINS.side - canvas.widthOf(pageNumber, style), y, style);
}

function drawWatermark(canvas: Canvas, { width, height }: Size, watermark: string): void {
  const [text, style] = [pdfText(watermark), { size: 110, color: MUTED, bold: true }];
  const angle = (-180 / Math.PI) * Math.atan2(height, width);
  canvas.within({ x: width / 2, y: height / 2, angle, opacity: 0.05 }, () =>
    canvas.text(text, -canvas.widthOf(text, style) / 2, (-LEADING * style.size) / 2, style),
  );
}
