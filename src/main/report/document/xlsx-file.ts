// The file format of a workbook (ECMA-376, SpreadsheetML), written a row at a time. A long book has three million
// cells, and a library that takes them all at once needs over a gigabyte.

import { Zip, ZipDeflate } from 'fflate';
import { EXCEL_DAY_OF_1970 } from '../../import/table/dates.ts';
import { columnLetter } from '../../import/table/sheet.ts';
import { joined } from '../../support/memory.ts';
import { inPieces } from '../../support/packed.ts';

export interface CellStyle {
  /** A number format, such as `#,##0`. */
  format: string;
  /** Colours are as `#1b2430`. */
  color?: string;
  background?: string;
  bold?: boolean;
  size?: number;
  align?: 'left' | 'right';
  /** The text wraps, and stands at this edge of its cell. */
  wrap?: 'top' | 'bottom';
}

/** Text is always written as text, and so never runs as a formula. */
export type SheetCell = { value: string | number | Date; style: CellStyle } | null;

export interface Sheet {
  name: string;
  /** Of its columns, in characters. */
  widths: number[];
  /** Its first row is headings: they get filters, and stay in view with the first column. */
  isTable: boolean;
  rows: Iterable<SheetCell[]>;
}

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const LONGEST_TEXT = 32_767;
const TYPE_SIZE = 11;
const LEADING = 4;
const TALLEST_ROW = 409;
/** Lower numbers are those of built-in formats. */
const FIRST_OWN_FORMAT = 164;
const DAY_MILLISECONDS = 86_400_000;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };

/** XML cannot hold most control characters, and Excel would read `_x0041_` as the letter A. */
function escaped(text: string): string {
  return text
    .toWellFormed()
    .replace(/[^\t\n\r -\ufffd]/g, '')
    .replace(/_(?=x[0-9a-f]{4}_)/gi, '_x005F_')
    .replace(/[&<>"\r]/g, (character) => ENTITIES[character]);
}

/** Numbers each thing from zero, in the order of its first use. */
function numberIn(known: Map<string, number>, thing: string): number {
  if (!known.has(thing)) known.set(thing, known.size);
  return known.get(thing) ?? 0;
}

/** What the sheets refer to by number. */
interface Shared {
  texts: Map<string, number>;
  /** As JSON. */
  styles: Map<string, number>;
  /** The range of each sheet's filter, by the sheet's place. */
  filters: Map<number, string>;
}

export function xlsxFile(sheets: readonly Sheet[]): Uint8Array {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  const add = (path: string, texts: Iterable<string>): void => {
    const file = new ZipDeflate(path, { level: 3 });
    zip.add(file);
    file.push(Buffer.from(DECLARATION));
    for (const piece of inPieces(texts)) file.push(piece);
    file.push(new Uint8Array(), true);
  };
  const plain = JSON.stringify({ format: 'General' });
  const shared: Shared = { texts: new Map(), styles: new Map([[plain, 0]]), filters: new Map() };
  const parts: [kind: string, path: string][] = [
    ...sheets.map((_, at): [string, string] => ['worksheet', `worksheets/sheet${at + 1}.xml`]),
    ['styles', 'styles.xml'],
    ['sharedStrings', 'sharedStrings.xml'],
  ];
  add('[Content_Types].xml', [contentTypes([['sheet.main', 'workbook.xml'], ...parts])]);
  add('_rels/.rels', [relationships([['officeDocument', 'xl/workbook.xml']])]);
  add('xl/_rels/workbook.xml.rels', [relationships(parts)]);
  for (const [at, sheet] of sheets.entries()) add(`xl/${parts[at][1]}`, sheetXml(sheet, at, shared));
  add('xl/workbook.xml', [workbookXml(sheets, shared)]);
  add('xl/styles.xml', [stylesXml([...shared.styles.keys()].map((style) => JSON.parse(style)))]);
  add('xl/sharedStrings.xml', textsXml(shared.texts.keys()));
  zip.end();
  return joined(chunks);
}

function contentTypes(parts: [string, string][]): string {
  const overrides = parts.map(
    ([kind, path]) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  return (
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    `<Default Extension="xml" ContentType="application/xml"/>${overrides.join('')}</Types>`
  );
}

function relationships(parts: [string, string][]): string {
  const all = parts.map(
    ([kind, path], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${all.join('')}</Relationships>`;
}

function workbookXml(sheets: readonly Sheet[], { filters }: Shared): string {
  const listed = sheets.map(
    ({ name }, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  // Excel sorts by a filter only if its range also has this name.
  const names = [...filters].map(([at, range]) => {
    const reference = `'${sheets[at].name.replaceAll("'", "''")}'!${range.replace(/[A-Z]+|\d+/g, '$$$&')}`;
    return `<definedName name="_xlnm._FilterDatabase" localSheetId="${at}" hidden="1">${escaped(reference)}</definedName>`;
  });
  const defined = names.length > 0 ? `<definedNames>${names.join('')}</definedNames>` : '';
  return `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${listed.join('')}</sheets>${defined}</workbook>`;
}

function* sheetXml({ widths, isTable, rows }: Sheet, place: number, shared: Shared): Generator<string> {
  const view = isTable
    ? '<sheetView workbookViewId="0"><pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView>'
    : '<sheetView showGridLines="0" workbookViewId="0"/>';
  const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`);
  const names = widths.map((_, at) => columnLetter(at));
  // Printed at full size, a summary has its labels on one page and their figures on another.
  const fit = isTable ? '' : '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>';
  yield `<worksheet ${MAIN}>${fit}<sheetViews>${view}</sheetViews><cols>${columns.join('')}</cols><sheetData>`;
  let row = 0;
  for (const cells of rows) {
    row++;
    const height = isTable && row > 1 ? '' : ` ht="${heightOf(cells, widths)}"`;
    yield `<row r="${row}"${height}>${cells.map((cell, at) => cellXml(cell, `${names[at]}${row}`, shared)).join('')}</row>`;
  }
  const range = `A1:${names.at(-1)}${row}`;
  if (isTable) shared.filters.set(place, range);
  yield `</sheetData>${isTable ? `<autoFilter ref="${range}"/>` : '<pageSetup fitToHeight="0"/>'}</worksheet>`;
}

/** In points. LibreOffice may not fit a row to its wrapped text, and then prints one line over another. */
function heightOf(cells: SheetCell[], widths: number[]): number {
  const heights = cells.map((cell, at) => {
    const lines = cell?.style.wrap
      ? String(cell.value)
          .split('\n')
          .reduce((count, line) => count + Math.ceil((line.length + 1) / widths[at]), 0)
      : 1;
    return lines * ((cell?.style.size ?? TYPE_SIZE) + LEADING);
  });
  return Math.min(Math.max(TYPE_SIZE + LEADING, ...heights), TALLEST_ROW);
}

function cellXml(cell: SheetCell, address: string, { texts, styles }: Shared): string {
  if (!cell) return '';
  const { value } = cell;
  const opening = `<c r="${address}" s="${numberIn(styles, JSON.stringify(cell.style))}"`;
  if (typeof value === 'string') return `${opening} t="s"><v>${numberIn(texts, value.slice(0, LONGEST_TEXT))}</v></c>`;
  return `${opening}><v>${typeof value === 'number' ? value : value.getTime() / DAY_MILLISECONDS + EXCEL_DAY_OF_1970}</v></c>`;
}

function* textsXml(texts: Iterable<string>): Generator<string> {
  yield `<sst ${MAIN}>`;
  for (const text of texts) yield `<si><t xml:space="preserve">${escaped(text)}</t></si>`;
  yield '</sst>';
}

function stylesXml(styles: readonly CellStyle[]): string {
  const [formats, fonts, fills] = [new Map<string, number>(), new Map<string, number>(), new Map<string, number>()];
  const rgb = (color: string): string => `rgb="FF${color.slice(1).toUpperCase()}"`;
  // Excel takes the first two fills to be these.
  for (const pattern of ['none', 'gray125']) numberIn(fills, `<fill><patternFill patternType="${pattern}"/></fill>`);
  const cells = styles.map(({ format, color, background, bold, size = TYPE_SIZE, align, wrap }) => {
    const font = `<font>${bold ? '<b/>' : ''}<sz val="${size}"/>${color ? `<color ${rgb(color)}/>` : ''}<name val="Calibri"/><family val="2"/></font>`;
    const fill =
      background && `<fill><patternFill patternType="solid"><fgColor ${rgb(background)}/></patternFill></fill>`;
    const formatId = { General: 0, '@': 49 }[format] ?? FIRST_OWN_FORMAT + numberIn(formats, format);
    return (
      `<xf numFmtId="${formatId}" fontId="${numberIn(fonts, font)}" fillId="${fill ? numberIn(fills, fill) : 0}" borderId="0" xfId="0" ` +
      'applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">' +
      `<alignment${align ? ` horizontal="${align}"` : ''}${wrap ? ` vertical="${wrap}" wrapText="1"` : ''}/></xf>`
    );
  });
  const list = (tag: string, items: string[]): string =>
    items.length > 0 ? `<${tag} count="${items.length}">${items.join('')}</${tag}>` : '';
  const codes = [...formats].map(
    ([code, at]) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + at}" formatCode="${escaped(code)}"/>`,
  );
  return [
    `<styleSheet ${MAIN}>`,
    list('numFmts', codes),
    list('fonts', [...fonts.keys()]),
    list('fills', [...fills.keys()]),
    list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
    list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list('cellXfs', cells),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    '</styleSheet>',
  ].join('');
}
