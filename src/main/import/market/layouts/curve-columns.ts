import { HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { type SheetCell, textOf } from '../../table/sheet.ts';
import { nameColumns } from '../columns/named-columns.ts';
import type { FieldId } from '../columns/roles.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import type { MarketOptions } from '../options.ts';
import { type DataColumn, hasAny, titleWords } from '../table.ts';
import { withDateColumn } from './dated-table.ts';
import type { Layout } from './layout.ts';
import { namesRates, tenorColumn } from './tenor-labels.ts';

const UNITS: FieldId[] = ['days', 'months', 'years'];

export const curveColumns: Layout = {
  id: 'curve-columns',
  label: 'rate curves, a column a tenor',
  kind: 'curve',
  isMappable: false,
  recognise: ({ sheet, options }) => {
    const isCalledSo = options.kind === 'curve' || namesRates({ sheet, headerRow: 0, rows: [], columns: [] });
    const rates = sheet.rows
      .slice(0, HEADER_SEARCH_ROWS)
      .map((row) => (isCalledSo ? bareTenors(row, options) : null) ?? namedTenors(row));
    const headerRow = rates.findIndex((columns) => columns.length >= 2);
    if (headerRow < 0) return null;
    const named = nameColumns(sheet, headerRow, rates[headerRow]);
    // A corner that names the tenors' unit stands over the dates.
    const table = withDateColumn({ ...named, columns: named.columns.filter(({ field }) => !UNITS.includes(field)) });
    // A history of at-the-money vols, of returns or of dividend yields has the same shape.
    const isOfOthers = options.kind !== 'curve' && /\b(?:vol|iv\b|atm\b|returns?\b|div)/.test(titleWords(table, true));
    return isOfOthers || hasAny(table, 'strike', 'moneyness', 'spot') ? null : table;
  },
};

function namedTenors(row: readonly SheetCell[]): DataColumn[] {
  return row.flatMap((cell, index) => tenorColumn(cell, index) ?? []).filter(({ field }) => field === 'rate');
}

/** Numbers after a corner that gives their unit or heads the dates: "years:", 0.5, 1, 1.5. */
function bareTenors([corner, ...labels]: readonly SheetCell[], { tenorUnit }: MarketOptions): DataColumn[] | null {
  const field = roleNamed(corner)?.field;
  if (!field || !(UNITS.includes(field) || field === 'date')) return null;
  if (!labels.every((cell) => cell === null || looksLikeNumber(cell))) return null;
  const unit = field === 'date' ? tenorUnit : field;
  return labels.flatMap((cell, at): DataColumn[] =>
    cell === null
      ? []
      : [{ index: at + 1, field: 'rate', expiryLabel: unit ? `${textOf(cell).slice(0, 10)} ${unit}` : cell }],
  );
}
