import { headerWords } from '../../table/header.ts';
import { areDeltas, speaksOfDeltas } from '../quotes/deltas.ts';
import { type DataTable, freeColumns, hasAny, headerOf, sampleOf, strikeColumnOf } from '../table.ts';
import type { Layout, LayoutInput } from './layout.ts';

/** A chain's own deltas are all different. A surface by delta has the same few for every expiry. */
const MOST_DELTAS = 50;

function tableOfOptions(input: LayoutInput): DataTable | null {
  const { named } = input;
  if (!named || !hasAny(named, 'price', 'bid', 'ask', 'last', 'vol', 'bid-vol', 'ask-vol')) return null;
  const table = withDeltas(input, named);
  return hasAny(table, 'strike', 'moneyness', 'delta', 'symbol') ? table : null;
}

function withDeltas({ options }: LayoutInput, table: DataTable): DataTable {
  const column = strikeColumnOf(table);
  if (column) {
    const [sample, isSaid] = [sampleOf(table, column.index), speaksOfDeltas(options, '')];
    // Among strikes, "45P" alone is likelier a put struck at 45.
    const isMarked = isSaid || sample.some((cell) => /d|δ|atm/i.test(String(cell)));
    const isByDelta = column.field === 'delta' || (isMarked && areDeltas(sample, isSaid));
    return { ...table, isByDelta };
  }
  if (options.columns || hasAny(table, 'symbol')) return table;
  const index = freeColumns(table).find((at) => {
    const sample = sampleOf(table, at);
    const isSaid = speaksOfDeltas(options, headerWords(headerOf(table, { index: at })));
    return areDeltas(sample, isSaid) && new Set(sample).size <= MOST_DELTAS;
  });
  return index === undefined
    ? table
    : { ...table, columns: [...table.columns, { index, field: 'delta' }], isByDelta: true };
}

export const sideBySide: Layout = {
  id: 'side-by-side',
  label: 'calls and puts side by side',
  kind: 'quotes',
  isMappable: true,
  recognise: (input) => {
    const sides = new Set(input.named?.columns.flatMap((column) => column.side ?? []));
    return sides.size === 2 ? tableOfOptions(input) : null;
  },
};

export const optionRows: Layout = {
  id: 'option-rows',
  label: 'a row an option',
  kind: 'quotes',
  isMappable: true,
  recognise: tableOfOptions,
};
