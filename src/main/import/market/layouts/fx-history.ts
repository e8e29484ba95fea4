import { pairNamed } from '../../../../engine/market/currencies.ts';
import { headerWords } from '../../table/header.ts';
import { textOf } from '../../table/sheet.ts';
import type { FieldId } from '../columns/roles.ts';
import { type ColumnNames, tableWithNames } from '../records/columns.ts';
import { pairInTitle } from '../records/fx-vols.ts';
import { type DataColumn, type DataTable, freeColumns, hasAny, titleWords } from '../table.ts';
import { holdsFigures } from './dated-table.ts';
import { withPairColumn } from './fx-vol-table.ts';
import type { Layout } from './layout.ts';

const NAMES: ColumnNames = {
  spot: [
    /^(?:close|closing|last|pxlast)(?:price|rate)?$/,
    /^(?:fx|exchange|spot)?(?:rate|spot|fixing|price|mid|value|kurs)$/,
  ],
};
const OTHER_FIGURES =
  /vol(?!ume)|\b(?:iv|atm|forwards?|fwd|points|basis|swaps?|futures?|corr\w*|tenor|strike|expiry)\b/;

export const fxHistory: Layout = {
  id: 'fx-history',
  label: "currency pairs' closes, a row a day",
  kind: 'fx-rates',
  isMappable: true,
  recognise: ({ sheet, named, options }) => {
    const needed: FieldId[] = ['date', 'pair', 'spot'];
    if (options.columns) return named && needed.every((field) => hasAny(named, field)) ? named : null;
    const found = tableWithNames(sheet, NAMES, ['date'], (fields) => fields.has('date'));
    if (!found) return null;
    // In a price history "Vol." is the volume.
    const header = sheet.rows[found.headerRow].filter((cell) => cell !== 'Vol.');
    if (OTHER_FIGURES.test(`${titleWords(found, true)} ${header.map(headerWords).join(' ')}`)) return null;
    const table = withPairColumn(found);
    if (hasAny(table, 'spot')) return hasAny(table, 'pair') || pairInTitle(table) ? table : null;
    return withColumnAPair(table);
  },
};

/** Pairs that stand among underlyings are read with those. */
function withColumnAPair(table: DataTable): DataTable | null {
  const figures = freeColumns(table)
    .filter((index) => holdsFigures(table, index))
    .map((index): DataColumn => {
      const label = textOf(table.sheet.rows[table.headerRow][index]);
      return { index, field: 'spot', underlyingLabel: pairNamed(label) };
    });
  const areAllPairs = figures.length > 0 && figures.every(({ underlyingLabel }) => underlyingLabel);
  return areAllPairs ? { ...table, columns: [...table.columns, ...figures] } : null;
}
