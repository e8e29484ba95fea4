// pdfmake supplies the fonts, the SVG reader and the PDFKit document. Its own layout is not used: that holds every word
// of every page until the end, which is over a gigabyte for a long book. Here a page is written and then forgotten.
import { createRequire } from 'node:module';
import pdfmake from 'pdfmake';
import type { TDocumentInformation, TFontDictionary } from 'pdfmake/interfaces.js';

const require = createRequire(import.meta.url);
const fonts: TFontDictionary = require('pdfmake/fonts/Roboto.js');
pdfmake.setFonts(fonts);
// Whatever a document holds, pdfmake may open its own four font files and nothing else.
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => Object.values(fonts.Roboto).includes(path));

/** In points, from the top left of the page. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Size = Pick<Box, 'width' | 'height'>;

export interface TextStyle {
  size: number;
  color: string;
  bold?: boolean;
  /** Between the letters, in points. */
  spacing?: number;
}

// What pdfmake has beyond its published types. Any release may change it, so package.json names an exact one.
interface Font {
  widthOfString(text: string, size: number): number;
  layoutRun(text: string): GlyphRun;
  layoutCache: object;
}
interface GlyphRun {
  glyphs: unknown[];
  positions: unknown[];
  advanceWidth: number;
}
interface Document extends PDFKit.PDFDocument {
  provideFont(family: string, bold: boolean, italics: boolean): Font;
  _font: Font;
}
interface SvgRenderer {
  renderSVG(drawing: { svg: string; x: number; y: number; _width: number; _height: number }): void;
}
const Renderer: new (document: Document) => SvgRenderer = require('pdfmake/js/Renderer.js').default;

/** Sets a word that has a digit letter by letter. Unkerned figures line up, and shaping each is most of a long report's time. */
function withPlainFigures(font: Font): Font {
  const shape = font.layoutRun.bind(font);
  const letters = new Map<string, GlyphRun>();
  font.layoutRun = (word) => {
    if (!/\d/.test(word) || /[^ -~]/.test(word)) return shape(word);
    const run: GlyphRun = { glyphs: [], positions: [], advanceWidth: 0 };
    for (const letter of word) {
      const shaped = letters.get(letter) ?? shape(letter);
      letters.set(letter, shaped);
      run.glyphs.push(shaped.glyphs[0]);
      run.positions.push(shaped.positions[0]);
      run.advanceWidth += shaped.advanceWidth;
    }
    return run;
  };
  return font;
}

/** A PDF that is drawn a page at a time. Text must have been through `pdfText`. */
export class Canvas {
  readonly #document: Document;
  readonly #faces: { font: Font; advances: Map<string, number> }[];
  readonly #chunks: Buffer[] = [];

  private constructor(document: Document) {
    this.#document = document;
    this.#faces = [false, true].map((bold) => ({
      font: withPlainFigures(document.provideFont('Roboto', bold, false)),
      advances: new Map(),
    }));
    document.on('data', (chunk: Buffer) => this.#chunks.push(chunk));
  }

  /** It starts with one empty page. */
  static async open(firstPage: Size, info: TDocumentInformation): Promise<Canvas> {
    const pageOrientation = firstPage.width > firstPage.height ? 'landscape' : 'portrait';
    const empty = pdfmake.createPdf({ content: [], pageSize: firstPage, pageOrientation, info, language: 'en' });
    return new Canvas((await empty.getStream()) as Document);
  }

  addPage({ width, height }: Size): void {
    this.#document.addPage({ size: [width, height] });
    // PDFKit keeps the glyphs of every word that it has met, and in a report most words are figures that come once.
    for (const { font } of this.#faces) font.layoutCache = Object.create(null);
  }

  /** Without kerning, which seldom widens a line. */
  widthOf(text: string, { size, bold, spacing = 0 }: Omit<TextStyle, 'color'>): number {
    const { font, advances } = this.#faces[bold ? 1 : 0];
    let width = 0;
    for (const character of text) {
      if (!advances.has(character)) advances.set(character, font.widthOfString(character, 1));
      width += size * (advances.get(character) ?? 0) + spacing;
    }
    return width;
  }

  /** One line, from its top left. */
  text(text: string, x: number, y: number, { size, color, bold, spacing }: TextStyle): void {
    if (text === '') return;
    this.#document._font = this.#faces[bold ? 1 : 0].font;
    this.#document.fontSize(size).fillColor(color).text(text, x, y, { lineBreak: false, characterSpacing: spacing });
  }

  fill({ x, y, width, height }: Box, color: string): void {
    this.#document.rect(x, y, width, height).fill(color);
  }

  dots(x: number, y: number, width: number, color: string): void {
    const line = this.#document.save().lineWidth(0.6).dash(0.6, { space: 0.9 });
    line
      .moveTo(x, y)
      .lineTo(x + width, y)
      .stroke(color)
      .restore();
  }

  svg(svg: string, { x, y, width, height }: Box): void {
    new Renderer(this.#document).renderSVG({ svg, x, y, _width: width, _height: height });
  }

  /** Draws with the origin at `x`, `y`, and scaled, turned by degrees or faded as asked. */
  within(frame: { x: number; y: number; scale?: number; angle?: number; opacity?: number }, draw: () => void): void {
    const { x, y, scale = 1, angle = 0, opacity } = frame;
    this.#document.save().translate(x, y).scale(scale).rotate(angle);
    if (opacity !== undefined) this.#document.opacity(opacity);
    draw();
    this.#document.restore();
  }

  /** Lists the present page in the reader's side bar. */
  bookmark(title: string): void {
    this.#document.outline.addItem(title);
  }

  finish(): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      this.#document.on('end', () => resolve(new Uint8Array(Buffer.concat(this.#chunks)))).on('error', reject);
      this.#document.end();
    });
  }
}
