import { randomBytes } from 'node:crypto';
import { strToU8, unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { createCellReaders } from '../../src/main/import/table/columns.ts';
import { LIMITS } from '../../src/main/import/table/limits.ts';
import { readSheets } from '../../src/main/import/table/read.ts';
import { file, workbook } from './invented-market.ts';

const rowsOf = async (source, options) => (await readSheets(source, options))[0].rows;

async function columnOf(kind, cells, options = {}) {
  const [sheet] = await readSheets(file('t.csv', ['name\tvalue', ...cells.map((cell) => `x\t${cell}`)].join('\n')));
  const column = sheet.rows.slice(1).map((row) => row[1]);
  return column.map(createCellReaders(sheet, options)[kind](column));
}

async function editedWorkbook(edit) {
  const parts = unzipSync((await workbook({ Data: [[1, 2]] })).bytes);
  const path = 'xl/worksheets/sheet1.xml';
  parts[path] = strToU8(
    new TextDecoder().decode(parts[path]).replace(/<sheetData>.*<\/sheetData>/s, `<sheetData>${edit}</sheetData>`),
  );
  return { name: 'edited.xlsx', bytes: zipSync(parts, { level: 1 }) };
}

describe('text files', () => {
  const ROWS = [
    ['Fälligkeit', 'Kurs'],
    ['05.07.2002', '4468,17'],
  ];
  const TEXT = 'Fälligkeit;Kurs\r\n05.07.2002;4468,17\r\n';
  it.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['utf-16le', false],
    ['windows-1252', false],
  ])('decodes %s (byte-order mark: %s)', async (encoding, addBOM) =>
    expect(await rowsOf({ name: 't', bytes: iconv.encode(TEXT, encoding, { addBOM }) })).toEqual(ROWS),
  );

  it.each([
    'Fälligkeit\tKurs\r05.07.2002\t4468,17',
    '"Fälligkeit", "Kurs"\n="05.07.2002", "4468,17",,\n\n',
    ' Fälligkeit | Kurs\n05.07.2002\u00a0|\u200b4468,17',
  ])('splits %j', async (text) => expect(await rowsOf(file('t', text))).toEqual(ROWS));

  it.each([
    [[0xd0, 0xcf, 0x11, 0xe0, 0xa1], /Save As > Excel Workbook \(\.xlsx\)/],
    [[0x50, 0x4b, 3, 4, 0], /is damaged/],
    [[0x1f, 0x8b, 8, 0, 1], /is not a table/],
    [strToU8('<html><table>'), /web page/],
    [strToU8('a,b\n1,2\n3,"4\n5,6'), /row 3: a quotation mark/],
    [strToU8(' \n,,\n'), /is empty/],
  ])('refuses what is no table (%#)', async (bytes, message) => {
    await expect(readSheets({ name: 't', bytes: Uint8Array.from(bytes) })).rejects.toThrow(message);
  });
});

describe('limits', () => {
  it('refuses too many bytes, rows or columns', async () => {
    await expect(readSheets({ name: 't', bytes: new Uint8Array(LIMITS.bytes + 1) })).rejects.toThrow(
      '100,000,000 bytes',
    );
    await expect(readSheets(file('t', '1\n'.repeat(LIMITS.rows + 1)))).rejects.toThrow('1,000,000 rows');
    await expect(readSheets(file('t', '1,'.repeat(LIMITS.columns + 1)))).rejects.toThrow('2,000 columns');
  });

  it('refuses a workbook by its unpacked size, before unpacking it', async () => {
    const bytes = Buffer.from(zipSync({ 'xl/workbook.xml': randomBytes(300_000) }));
    // The first entry of the central directory has its unpacked size 24 bytes in.
    bytes.writeUInt32LE(LIMITS.unpackedBytes + 1, bytes.lastIndexOf('PK\x01\x02') + 24);
    await expect(readSheets({ name: 't.xlsx', bytes })).rejects.toThrow('bytes when unpacked');
  });

  it('refuses a small workbook with one far-away cell', async () => {
    const far = await editedWorkbook('<row r="900000"><c r="ALL900000"><v>1</v></c></row>');
    await expect(readSheets(far)).rejects.toThrow('25,000,000 cells');
  });
});

describe('workbooks', () => {
  it('gives dates as ISO text and percentages with their sign', async () => {
    const cells = [{ value: new Date('2024-04-03'), format: 'mm/dd/yyyy' }, { value: 1.1, format: '0%' }, 1.25];
    expect(await rowsOf(await workbook({ Data: [cells] }))).toEqual([['2024-04-03', '110%', 1.25]]);
  });

  it('does not pass an error or an uncalculated formula off as an empty cell', async () => {
    const cells = '<c r="A1" t="e"><f>1/0</f><v>#DIV/0!</v></c><c r="B1"><f>A1</f></c><c r="C1"><f>1+1</f><v>2</v></c>';
    expect(await rowsOf(await editedWorkbook(`<row r="1">${cells}</row>`))).toEqual([
      ['#DIV/0!', '#NOT CALCULATED', 2],
    ]);
  });
});

describe('numbers', () => {
  it('reads the usual spellings', async () => {
    const cells = ['1,250.00', '(500)', '3,12,585', "1'250", '6.5%', '−2', '$12', '500-', '1e-5', 'N/A', '1,250'];
    expect(await columnOf('numbers', cells)).toEqual([1250, -500, 312585, 1250, 0.065, -2, 12, -500, 1e-5, null, 1250]);
  });

  it('reads 1.250 as the rest of its column is written, and asks where nothing shows that', async () => {
    expect(await columnOf('numbers', ['1.250', '0,5'])).toEqual([1250, 0.5]);
    expect(await columnOf('numbers', ['1.250', '0.5'])).toEqual([1.25, 0.5]);
    await expect(columnOf('numbers', ['7', '1.250'])).rejects.toThrow(
      /row 3: "1.250" could be 1.25 or 1250.*--decimal/,
    );
    expect(await columnOf('numbers', ['1.250'], { decimal: 'comma' })).toEqual([1250]);
  });

  it.each(['0x10', '1,2,3', '1e999', 'Infinity', '12 apples', '#N/A'])('refuses %s', async (cell) => {
    await expect(columnOf('numbers', [cell])).rejects.toThrow('is not a number');
  });
});

describe('dates', () => {
  it.each([
    '2002-07-05',
    '2002/7/5',
    '20020705',
    '37442',
    '05.07.2002',
    '5-Jul-02',
    '05JUL2002',
    'Fri Jul 05 2002',
    'July 5th, 2002',
    '5. Juli 2002',
    '2002年7月5日',
    '2002-07-05T23:30:00-05:00',
  ])('reads %s', async (cell) => expect(await columnOf('dates', [cell])).toEqual(['2002-07-05']));

  it('takes the order from a day above 12, and asks where the column shows both orders', async () => {
    expect(await columnOf('dates', ['03/04/2024', '13/04/2024'])).toEqual(['2024-04-03', '2024-04-13']);
    expect(await columnOf('dates', ['03/04/24', '04/13/24'])).toEqual(['2024-03-04', '2024-04-13']);
    await expect(columnOf('dates', ['03/04/2024', '13/04/2024', '04/13/2024'])).rejects.toThrow('--date-order');
  });
});
