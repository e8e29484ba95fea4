import { looksLikeDate } from '../../table/dates.ts';
import { HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { nameColumns } from '../columns/named-columns.ts';
import { type DataColumn, hasAny, mostly, sampleOf } from '../table.ts';
import { withMaturities } from './curve-maturities.ts';
import type { Layout } from './layout.ts';
import { namesRate, namesRates } from './tenor-labels.ts';

export const curveDates: Layout = {
  id: 'curve-dates',
  label: 'rate curves, a column a day',
  kind: 'curve',
  isMappable: false,
  recognise: ({ sheet, options }) => {
    // The first row that is more than a title; any later one with dates is data.
    const headerRow = sheet.rows
      .slice(0, HEADER_SEARCH_ROWS)
      .findIndex((row) => row.filter(looksLikeDate).length > 1 || row.filter((cell) => cell !== null).length > 2);
    const header = sheet.rows[headerRow] ?? [];
    const days = header.flatMap((cell, index): DataColumn[] =>
      looksLikeDate(cell) ? [{ index, field: 'rate', dateLabel: cell }] : [],
    );
    if (days.length < 2 || header.some(looksLikeNumber)) return null;
    const table = withMaturities(nameColumns(sheet, headerRow, days));
    if (!table || hasAny(table, 'strike', 'moneyness', 'date')) return null;
    if (
      !mostly(
        days.flatMap(({ index }) => sampleOf(table, index)),
        looksLikeNumber,
      )
    )
      return null;
    // A history of at-the-money vols or of forwards has the same shape.
    const isOfRates = mostly(sampleOf(table, 0), namesRate) || namesRates(table);
    const others = table.columns.filter(({ field }) => field !== 'rate' && field !== 'discount');
    return options.kind === 'curve' || isOfRates ? { ...table, columns: [...others, ...days] } : null;
  },
};
