import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import writeXlsxFile from 'write-excel-file/node';
import { addDays } from '../src/engine/market/dates.ts';
import type { NamedFile } from '../src/main/support/files.ts';
import { hasSharedData, marketDataPath } from '../test/support/shared-data.ts';
import { measureCommand } from './process-usage.ts';
import { type BenchSection, report } from './section.ts';

const CHAIN = 'yfinance-spx/SPX_all.csv';
const SHEET = 'dax-surfaces-2006-2011/dax-sheet.csv';
const TIMES = 10;
/** Whole weeks, and more than the sheet spans. */
const DAYS_BETWEEN_COPIES = 2100;

export const importSection: BenchSection = {
  name: 'import',
  title: 'Importing market files: the whole command, on a new workspace',
  async run(): Promise<void> {
    if (!hasSharedData) return report('Real files', 'need ../shared');
    const chain = linesOf(CHAIN);
    await measure('Option chain of 17,107 rows', 2, fileOf(CHAIN, chain), fileOf(CHAIN, datedCopies(chain)));
    const sheet = linesOf(SHEET);
    await measure('Sheet of 1,435 days', 10, fileOf(SHEET, sheet), fileOf(SHEET, shiftedCopies(sheet)));
    const cells = chain.map((line) => line.split(',').map((cell) => (cell === '' ? null : Number(cell) || cell)));
    const workbook = { name: 'chain.xlsx', bytes: await writeXlsxFile(cells).toBuffer() };
    report('The chain as an .xlsx workbook', `${(await secondsToImport(workbook)).toFixed(2)} s`);
  },
};

async function measure(what: string, allowedSeconds: number, file: NamedFile, larger: NamedFile): Promise<void> {
  const seconds = await secondsToImport(file);
  report(what, `${seconds.toFixed(2)} s`, { text: `${allowedSeconds} s`, met: seconds <= allowedSeconds });
  const growth = (await secondsToImport(larger)) / seconds;
  report(`  ${TIMES} times the rows take`, `${growth.toFixed(1)} times`, {
    text: `at most ${TIMES}`,
    met: growth <= TIMES,
  });
}

async function secondsToImport(file: NamedFile): Promise<number> {
  return (await measureCommand([file], (path) => ['import', path, '--underlying', 'X'])).seconds;
}

function linesOf(path: string): string[] {
  return readFileSync(marketDataPath(path), 'utf8').trim().split(/\r?\n/);
}

function fileOf(path: string, lines: readonly string[]): NamedFile {
  return { name: basename(path), bytes: Buffer.from(lines.join('\n')) };
}

function copies(rows: readonly string[], edit: (row: string, copy: number) => string): string[] {
  return Array.from({ length: TIMES }, (_, copy) => rows.map((row) => edit(row, copy))).flat();
}

function datedCopies([header, ...rows]: string[]): string[] {
  return [`date,${header}`, ...copies(rows, (row, copy) => `${addDays('2026-01-30', -copy)},${row}`)];
}

function shiftedCopies([header, ...rows]: string[]): string[] {
  return [
    header,
    ...copies(rows, (row, copy) => addDays(row.slice(0, 10), copy * DAYS_BETWEEN_COPIES) + row.slice(10)),
  ];
}
