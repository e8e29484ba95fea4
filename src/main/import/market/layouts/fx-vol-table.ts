import { pairNamed } from '../../../../engine/market/currencies.ts';
import { headerWords } from '../../table/header.ts';
import { textOf } from '../../table/sheet.ts';
import type { FieldId } from '../columns/roles.ts';
import { parseTenor } from '../dates/terms.ts';
import { type ColumnNames, tableWithNames } from '../records/columns.ts';
import { pairInTitle } from '../records/fx-vols.ts';
import { type DataColumn, type DataTable, freeColumns, hasAny, mostly, sampleOf, titleWords } from '../table.ts';
import type { Layout } from './layout.ts';

const TERMS: FieldId[] = ['expiry', 'days', 'months', 'years'];

const NAMES: ColumnNames = {
  pair: [/^(?:ccy|currency|fx)?pair$|^wahrungspaar$/],
  vol: [
    /^(?:fx)?atmf?(?:implied)?(?:vol|volatility|iv|mid)?(?:pct)?$|^(?:implied)?volatm$|^fx(?:implied)?vol(?:atility)?$/,
  ],
  delta: [/^(?:delta|point|smilepoint|strike|quotetype|type|strategy)$/],
};

export const fxVolTable: Layout = {
  id: 'fx-vol-table',
  label: "currency pairs' vols at the money",
  kind: 'fx-vols',
  isMappable: true,
  recognise: ({ sheet, named, options }) => {
    const isCalledSo = options.kind === 'fx-vols';
    if (options.columns) return named && (isCalledSo || hasAny(named, 'pair')) && isComplete(named) ? named : null;
    const borrowed: FieldId[] = ['date', ...TERMS, 'vol', 'bid-vol', 'ask-vol', 'price', 'bid', 'ask'];
    const found = tableWithNames(sheet, NAMES, borrowed, (fields) =>
      ['pair', 'date', ...TERMS].some((field) => fields.has(field as FieldId)),
    );
    if (!found || isChain(found)) return null;
    const table = withPairColumn(found);
    const saysVols = isCalledSo || /vol|\b(?:iv|atm)\b/.test(`${titleWords(table, true)} ${headerWordsOf(table)}`);
    const complete = hasAny(table, 'vol', 'bid-vol') || !saysVols ? table : withOtherVols(table);
    const hasPairs =
      hasAny(complete, 'pair') || complete.columns.some((column) => column.underlyingLabel) || pairInTitle(complete);
    return isComplete(complete) && (hasPairs || isCalledSo) ? complete : null;
  },
};

function headerWordsOf({ sheet, headerRow }: DataTable): string {
  return sheet.rows[headerRow].map(headerWords).join(' ');
}

function isComplete(table: DataTable): boolean {
  const hasTerms = hasAny(table, ...TERMS) || table.columns.some(({ expiryLabel }) => expiryLabel !== undefined);
  return hasTerms && (hasAny(table, 'vol') || (hasAny(table, 'bid-vol') && hasAny(table, 'ask-vol')));
}

/** Vols by strike, with none marked as at the money, are the quotes of an underlying. */
function isChain(table: DataTable): boolean {
  const points = table.columns.find(({ field }) => field === 'delta');
  if (points) return !table.rows.some(({ cells }) => /atm|^50 ?d?$/i.test(textOf(cells[points.index])));
  return /\b(?:strikes?|moneyness)\b/.test(headerWordsOf(table));
}

/** Whatever it is called. */
export function withPairColumn(table: DataTable): DataTable {
  if (hasAny(table, 'pair')) return table;
  const index = freeColumns(table).find((at) => mostly(sampleOf(table, at), (cell) => pairNamed(textOf(cell))));
  return index === undefined ? table : { ...table, columns: [...table.columns, { index, field: 'pair' }] };
}

/** A column a tenor, a column a pair, or vols that are called a mid, or a bid and an ask. */
function withOtherVols(table: DataTable): DataTable {
  const labelled = freeColumns(table).flatMap((index): DataColumn[] => {
    const label = table.sheet.rows[table.headerRow][index];
    const pair = pairNamed(textOf(label));
    if (hasAny(table, ...TERMS)) return pair ? [{ index, field: 'vol', underlyingLabel: pair }] : [];
    return parseTenor(label) ? [{ index, field: 'vol', expiryLabel: label }] : [];
  });
  if (labelled.length > 0) return { ...table, columns: [...table.columns, ...labelled] };
  const asVols: Partial<Record<FieldId, FieldId>> = { price: 'vol', bid: 'bid-vol', ask: 'ask-vol' };
  return {
    ...table,
    columns: table.columns.map((column) => ({ ...column, field: asVols[column.field] ?? column.field })),
  };
}
