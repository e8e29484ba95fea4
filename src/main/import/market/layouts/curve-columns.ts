import { HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { nameColumns } from '../named-columns.ts';
import { hasAny, titleWords } from '../table.ts';
import { withDateColumn } from './dated-table.ts';
import type { Layout } from './layout.ts';
import { tenorColumn } from './tenor-labels.ts';

export const curveColumns: Layout = {
  id: 'curve-columns',
  label: 'rate curves, a column a tenor',
  kind: 'curve',
  isMappable: false,
  recognise: ({ sheet, options }) => {
    const rates = sheet.rows
      .slice(0, HEADER_SEARCH_ROWS)
      .map((row) =>
        row.flatMap((cell, index) => tenorColumn(cell, index) ?? []).filter(({ field }) => field === 'rate'),
      );
    const headerRow = rates.findIndex((columns) => columns.length >= 2);
    if (headerRow < 0) return null;
    const table = withDateColumn(nameColumns(sheet, headerRow, rates[headerRow]));
    // A history of at-the-money vols has the same shape.
    const isOfVols = options.kind !== 'curve' && /\b(?:vol|iv\b|atm\b)/.test(titleWords(table, true));
    return isOfVols || hasAny(table, 'strike', 'moneyness', 'spot') ? null : table;
  },
};
