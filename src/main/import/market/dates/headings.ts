import type { DataRow } from '../../table/header.ts';
import { type SheetCell, textOf } from '../../table/sheet.ts';
import { hundredthOf } from '../columns/units.ts';
import { sideNamed } from '../columns/vocabulary.ts';
import { type DataTable, type Heading, isLabelled, isTyped, leniently, type TableReading } from '../table.ts';
import { headingDate } from './hints.ts';
import { hasExpiries } from './quote-dates.ts';

/** An option monitor's line: "20-Sep-24 (189d); CSize 10; R 3.00; IFwd 5078.28". Its rate is in percent. */
const DAYS = /\((\d+) ?d(?:ays?)?\)/i;
const RATE = /; ?R (-?[\d.,]+)/;
const FORWARD = /\b(?:I?Fwd|Forward)[:=]? ?(\d[\d.,]*\d)/i;

/** The table with the lines that head an expiry's rows, or the calls' or the puts', taken out and kept for each row. */
export function withHeadings(reading: TableReading): DataTable {
  const { table } = reading;
  if (table.columns.some(isLabelled)) return table;
  const lacks = { expiry: !hasExpiries(reading), type: !isTyped(table) && table.columns.every(({ side }) => !side) };
  const titles = table.sheet.rows.slice(0, Math.max(table.headerRow, 0));
  let current: Heading = { optionType: lacks.type ? sideNamed(table.sheet.name) : undefined };
  // A bare date in the title may as well be the quote date.
  for (const cells of titles) current = { ...current, ...headingOf(reading, cells, { ...lacks, expiry: false }) };
  const headings = new Map<number, Heading>();
  const rows = table.rows.flatMap((row): DataRow | [] => {
    const heading = headingOf(reading, row.cells, lacks);
    if (heading) current = { ...current, ...heading };
    else if (current.expiry || current.optionType) headings.set(row.index, current);
    return heading ? [] : row;
  });
  return headings.size > 0 ? { ...table, rows, headings } : table;
}

function headingOf(
  reading: TableReading,
  cells: readonly SheetCell[],
  lacks: { expiry: boolean; type: boolean },
): Heading | null {
  const filled = cells.filter((cell) => cell !== null);
  if (filled.length === 0 || filled.length > 2) return null;
  const text = filled.map(textOf).join(' ').slice(0, 300);
  const optionType = lacks.type ? sideNamed(text) : undefined;
  if (optionType) return { optionType };
  const expiry = lacks.expiry || DAYS.test(text) ? headingDate(reading, cells) : undefined;
  if (!expiry) return null;
  const [days, rate, forward] = [DAYS, RATE, FORWARD].map((pattern) => {
    const figure = pattern.exec(text)?.[1] ?? null;
    return leniently(reading.readers.numbers([figure]))(figure);
  });
  return { expiry, days, rate: rate && hundredthOf(rate), forward: forward || undefined };
}
