import { formatCount } from '../../../../common/format.ts';
import { dateReadings, looksLikeDate } from '../../table/dates.ts';
import { headerKey, headerWords } from '../../table/header.ts';
import { placeOf } from '../../table/sheet.ts';
import type { FieldId } from '../columns/roles.ts';
import {
  cellsOf,
  columnFor,
  type DataTable,
  freeColumns,
  hasAny,
  headerOf,
  leniently,
  mostly,
  nameOf,
  sampleOf,
  type TableReading,
} from '../table.ts';
import { hasExpiryDates } from './expiries.ts';
import { hasExpiries, withoutTime } from './quote-dates.ts';

// A column of dates is the quote date, or each option's last trade, or neither. Its contents tell more than its name.

const OTHER_DATES =
  /issu|list|start|first|begin|div|earn|deliv|settle|exp|matur|\bend|prev|next|pay|notice|print|\brun\b|creat|generat|load|extract/;
const QUOTE_DATES = /quote|val|asof|cob|business|pricing|stichtag|bewertung/;
const TERMS: FieldId[] = [
  'expiry',
  'days',
  'months',
  'years',
  'strike',
  'moneyness',
  'option-type',
  'symbol',
  'underlying',
];

/** The table with a date column found under any heading, and one that holds last trades known for that. */
export function withDateColumns(reading: TableReading): DataTable {
  const { table, options, note } = reading;
  const named = columnFor(table, 'date')?.index;
  const index = named ?? (options.columns || !hasExpiries(reading) ? undefined : unnamedDates(table));
  if (index === undefined) return table;
  const as = (field: FieldId): DataTable => ({
    ...table,
    columns: [...table.columns.filter((each) => each.index !== index && each.field !== field), { index, field }],
  });
  const cells = cellsOf(table, { index }).map(withoutTime);
  const distinct = [...new Set(cells)];
  const read = leniently(reading.readers.dates(distinct));
  const dateOf = new Map(distinct.map((cell) => [cell, read(cell)]));
  const dates = cells.map((cell) => dateOf.get(cell));
  const days = [...new Set(dateOf.values())].filter((date) => date !== undefined).sort();
  if (days.length < 2) return named === undefined ? as('trade-time') : table;
  if (isHistory(table, dates, days.length)) return named === undefined ? as('date') : table;
  if (named === undefined) return hasAny(table, 'trade-time') ? table : as('trade-time');

  const changes = dates.filter((date, at) => at > 0 && date !== dates[at - 1]).length;
  const older = dates.filter((date) => date !== undefined && date !== days.at(-1)).length;
  if (!areOfTrades(table, index, { days: days.length, changes, olderShare: older / dates.length })) return table;
  note(
    'trade-dates',
    'warning',
    `${placeOf(table.sheet)}: no option is quoted on two dates, so ${nameOf(table, { index })} is read as the times of ` +
      `last trades. ${formatCount(older, 'row')} of earlier days, back to ${days[0]}, may be stale.`,
  );
  return as('trade-time');
}

/** Of dates on which no option comes twice. They may yet be days with strikes of their own, or hold a typing error. */
function areOfTrades(
  table: DataTable,
  index: number,
  { days, changes, olderShare }: { days: number; changes: number; olderShare: number },
): boolean {
  const hasPrices = hasAny(table, 'bid', 'last', 'price');
  if (hasPrices && changes > 2 * days) return true;
  if (QUOTE_DATES.test(headerKey(headerOf(table, { index })))) return false;
  const isInDateOrder = changes < days;
  return olderShare < (isInDateOrder ? 0.2 : hasPrices ? 0.8 : 0.4);
}

function unnamedDates(table: DataTable): number | undefined {
  if (hasAny(table, 'day')) return undefined;
  const candidates = freeColumns(table).filter((index) => {
    const words = headerWords(headerOf(table, { index }));
    const isDate = /date|datum|\bdt\b|\bday\b/.test(words) ? dateReadings : looksLikeDate;
    return !OTHER_DATES.test(words) && mostly(sampleOf(table, index), isDate);
  });
  return candidates.find((index) => new Set(sampleOf(table, index).map(withoutTime)).size === 1) ?? candidates[0];
}

/** In a history options come back day after day, or the spot moves with the date, or expiries count from it. */
function isHistory(table: DataTable, dates: readonly (string | undefined)[], dayCount: number): boolean {
  if (!hasAny(table, 'strike', 'symbol') || !(hasExpiryDates(table) || hasAny(table, 'symbol') || table.headings))
    return true;
  const spot = columnFor(table, 'spot');
  if (spot && new Set(cellsOf(table, spot).filter((cell) => cell !== null)).size >= dayCount) return true;
  const terms = table.columns.filter(({ field }) => TERMS.includes(field));
  const dateOfOption = new Map<string, string | undefined>();
  return table.rows.some(({ index, cells }, at) => {
    const option = `${terms.map((column) => cells[column.index])} ${JSON.stringify(table.headings?.get(index))}`;
    const earlier = dateOfOption.get(option);
    dateOfOption.set(option, dates[at]);
    return earlier !== undefined && dates[at] !== undefined && earlier !== dates[at];
  });
}
