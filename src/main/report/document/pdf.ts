import { createRequire } from 'node:module';
import pdfmake from 'pdfmake';
import type { Content, ContextPageSize, TDocumentDefinitions, TFontDictionary } from 'pdfmake/interfaces.js';
import type { ReportDocument, ReportSection } from './blocks.ts';
import { pdfBlocks } from './pdf-blocks.ts';
import { pdfText } from './pdf-text.ts';
import { ACCENT, INK, MUTED, TONE_INKS } from './style.ts';

const A4 = { short: 595.28, long: 841.89 };
const MARGIN = 42;

const fonts: TFontDictionary = createRequire(import.meta.url)('pdfmake/fonts/Roboto.js');
pdfmake.setFonts(fonts);
// Whatever a document holds, pdfmake may open its own four font files and nothing else.
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => Object.values(fonts.Roboto).includes(path));

export async function writePdf(document: ReportDocument): Promise<Uint8Array> {
  const { title, subtitle, watermark, createdAt, sections } = document;
  const definition: TDocumentDefinitions = {
    pageSize: 'A4',
    pageOrientation: sections[0]?.landscape ? 'landscape' : 'portrait',
    pageMargins: [MARGIN, 54, MARGIN, 46],
    info: { title, subject: subtitle, creator: 'Plumbline', producer: 'Plumbline', creationDate: new Date(createdAt) },
    language: 'en',
    defaultStyle: { fontSize: 9, lineHeight: 1.15, color: INK },
    watermark: watermark ? { text: watermark, color: MUTED, opacity: 0.05, bold: true, fontSize: 110 } : undefined,
    header: () => pageHead(document),
    footer: (page, pages, size) => pageFoot(document, `Page ${page} of ${pages}`, size),
    content: sections.flatMap((section, at) => [
      at === 0 ? documentTitle(document) : sectionTitle(section),
      ...pdfBlocks(section.blocks, (section.landscape ? A4.long : A4.short) - 2 * MARGIN),
    ]),
  };
  return new Uint8Array(await pdfmake.createPdf(definition).getBuffer());
}

function documentTitle({ title, subtitle }: ReportDocument): Content {
  return [
    { text: pdfText(title), fontSize: 21, bold: true, color: ACCENT, lineHeight: 1, outline: true },
    { text: pdfText(subtitle), fontSize: 10.5, color: MUTED, margin: [0, 2, 0, 10] },
  ];
}

function sectionTitle({ title, landscape }: ReportSection): Content {
  return {
    text: pdfText(title),
    ...{ fontSize: 15, bold: true, color: ACCENT, marginBottom: 7, outline: true },
    pageBreak: 'before',
    pageOrientation: landscape ? 'landscape' : 'portrait',
  };
}

function pageHead({ labels, watermark }: ReportDocument): Content {
  const plumbBob = 'M4 0V6M4 6L7 9L4 15L1 9Z';
  return {
    columns: [
      { svg: `<svg width="8" height="15"><path d="${plumbBob}" fill="${ACCENT}" stroke="${ACCENT}"/></svg>`, width: 6 },
      { text: 'PLUMBLINE', color: ACCENT, width: 'auto', margin: [5, 2, 0, 0] },
      {
        text: pdfText(labels.join('  ·  ').toUpperCase()),
        color: watermark ? TONE_INKS.warning : ACCENT,
        alignment: 'right',
        marginTop: 2,
      },
    ],
    ...{ fontSize: 7.5, bold: true, characterSpacing: 0.8 },
    margin: [MARGIN, 24, MARGIN, 0],
  };
}

function pageFoot({ reference }: ReportDocument, pageNumber: string, { width }: ContextPageSize): Content {
  return {
    columns: [
      { text: pdfText(reference), width: width - 2 * MARGIN - 70 },
      { text: pageNumber, alignment: 'right' },
    ],
    fontSize: 7,
    color: MUTED,
    margin: [MARGIN, 16, MARGIN, 0],
  };
}
