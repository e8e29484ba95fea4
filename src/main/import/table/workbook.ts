import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { InputError } from '../../../engine/errors.ts';
import { checkLimit } from './limits.ts';
import type { SheetCell, SourceFile } from './sheet.ts';

const BUILT_IN_PERCENT_FORMATS = ['9', '10'];

export async function readWorkbook(file: SourceFile): Promise<{ name: string; records: SheetCell[][] }[]> {
  try {
    const parts = unpack(file);
    const percentStyles = percentStylesOf(parts['xl/styles.xml'] ? strFromU8(parts['xl/styles.xml']) : '');
    for (const [path, bytes] of Object.entries(parts)) {
      const xml = strFromU8(bytes);
      if (!xml.includes('sheetData')) continue;
      checkExtent(file.name, xml);
      parts[path] = strToU8(keepWhatIsShown(xml, percentStyles));
    }
    const sheets = await readXlsxFile(Buffer.from(zipSync(parts, { level: 0 })));
    return sheets.map(({ sheet, data }) => ({ name: sheet, records: data.map((row) => row.map(cellOf)) }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${file.name} is damaged. Open it in Excel and save it again as .xlsx or CSV.`, {
      cause: error,
    });
  }
}

/** fflate inflates into a buffer of the declared size, so an archive that understates it gains nothing. */
function unpack({ name, bytes }: SourceFile): Record<string, Uint8Array> {
  const isXml = (path: string): boolean => /\.(xml|rels)$/.test(path);
  let unpacked = 0;
  let isWorkbook = false;
  unzipSync(bytes, {
    filter: (entry) => {
      if (isXml(entry.name)) unpacked += Math.max(entry.originalSize, entry.size);
      isWorkbook ||= entry.name === 'xl/workbook.xml';
      return false;
    },
  });
  checkLimit(name, 'unpackedBytes', unpacked);
  if (!isWorkbook) {
    throw new InputError(`${name} is an archive but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.`);
  }
  return unzipSync(bytes, { filter: (entry) => isXml(entry.name) });
}

/** One far-away cell makes a small file a huge rectangle, which the library would fill. */
function checkExtent(file: string, xml: string): void {
  let rows = 0;
  let columns = 0;
  for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>]*(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row));
    const column = [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
    columns = Math.max(columns, column);
  }
  checkLimit(file, 'rows', rows);
  checkLimit(file, 'columns', columns);
  checkLimit(file, 'cells', rows * columns);
  // Excel itself formats empty rows down to its last one.
  if (/<(?:\w+:)?row\s[^<>]*?\br=["'](?!\d{1,6}["']|10\d{5}["'])/.test(xml)) checkLimit(file, 'rows', Infinity);
}

function attributeOf(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];
}

function percentStylesOf(xml: string): Set<string> {
  const formats = new Set(BUILT_IN_PERCENT_FORMATS);
  for (const [tag] of xml.matchAll(/<(?:\w+:)?numFmt\s[^<>]*>/g)) {
    const code = (attributeOf(tag, 'formatCode') ?? '').replace(/&quot;.*?&quot;|\\./g, '');
    if (code.includes('%')) formats.add(attributeOf(tag, 'numFmtId') ?? '');
  }
  const styles = xml.split(/<\/?(?:\w+:)?cellXfs\b/)[1]?.match(/<(?:\w+:)?xf\b[^<>]*>/g) ?? [];
  return new Set(styles.flatMap((tag, index) => (formats.has(attributeOf(tag, 'numFmtId') ?? '0') ? `${index}` : [])));
}

/**
 * The library reads 110% as 1.1, and an error or a formula that was never calculated as an empty cell. Each would be
 * misread in silence, so they are turned into the text that the user sees.
 */
function keepWhatIsShown(xml: string, percentStyles: ReadonlySet<string>): string {
  const cells =
    /<((?:\w+:)?)c(\s[^<>]*)(?<!\/)>(<\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>))?(?:<\1v>([^<]*)<\/\1v>|<\1v\s*\/>)?<\/\1c>/g;
  return xml.replace(cells, (cell, prefix: string, attributes: string, formula?: string, value?: string) => {
    const type = /\st="(\w+)"/.exec(attributes)?.[1] ?? 'n';
    const asText = (text: string): string =>
      `<${prefix}c${attributes.replace(/\st="\w+"/, '')} t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
    if (type === 'e') return asText(value || '#N/A');
    if (type !== 'n') return cell;
    if (!value) return formula ? asText('#NOT CALCULATED') : cell;
    const isPercent = percentStyles.has(/\ss="(\d+)"/.exec(attributes)?.[1] ?? '0');
    return isPercent ? asText(`${Number((Number(value) * 100).toPrecision(15))}%`) : cell;
  });
}

function cellOf(value: unknown): SheetCell {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '#DATE' : value.toISOString().slice(0, 10);
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  return typeof value === 'string' || typeof value === 'number' ? value : null;
}
