import { HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { type Cell, textOf } from '../../table/sheet.ts';
import { nameColumns } from '../columns/named-columns.ts';
import type { FieldId } from '../columns/roles.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import { type DataColumn, hasAny, titleWords } from '../table.ts';
import { withDateColumn } from './dated-table.ts';
import type { Layout } from './layout.ts';
import { tenorColumn } from './tenor-labels.ts';

const UNITS: FieldId[] = ['days', 'months', 'years'];

export const curveColumns: Layout = {
  id: 'curve-columns',
  label: 'rate curves, a column a tenor',
  kind: 'curve',
  isMappable: false,
  recognise: ({ sheet, options }) => {
    const rates = sheet.rows
      .slice(0, HEADER_SEARCH_ROWS)
      .map((row) => (options.kind === 'curve' ? bareTenors(row) : null) ?? namedTenors(row));
    const headerRow = rates.findIndex((columns) => columns.length >= 2);
    if (headerRow < 0) return null;
    const named = nameColumns(sheet, headerRow, rates[headerRow]);
    // A corner that names the tenors' unit stands over the dates.
    const table = withDateColumn({ ...named, columns: named.columns.filter(({ field }) => !UNITS.includes(field)) });
    // A history of at-the-money vols has the same shape.
    const isOfVols = options.kind !== 'curve' && /\b(?:vol|iv\b|atm\b)/.test(titleWords(table, true));
    return isOfVols || hasAny(table, 'strike', 'moneyness', 'spot') ? null : table;
  },
};

function namedTenors(row: readonly Cell[]): DataColumn[] {
  return row.flatMap((cell, index) => tenorColumn(cell, index) ?? []).filter(({ field }) => field === 'rate');
}

/** Numbers after a corner that gives their unit: "years:", 0.5, 1, 1.5. */
function bareTenors(row: readonly Cell[]): DataColumn[] | null {
  const unit = roleNamed(row[0])?.field;
  if (!unit || !UNITS.includes(unit)) return null;
  if (!row.slice(1).every((cell) => cell === null || looksLikeNumber(cell))) return null;
  return row.flatMap((cell, index): DataColumn[] =>
    looksLikeNumber(cell) ? [{ index, field: 'rate', expiryLabel: `${textOf(cell).slice(0, 10)} ${unit}` }] : [],
  );
}
