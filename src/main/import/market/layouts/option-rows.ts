import { type DataTable, hasAny } from '../table.ts';
import type { Layout } from './layout.ts';

function isOfOptions(table: DataTable): boolean {
  const hasFigures = hasAny(table, 'price', 'bid', 'ask', 'last', 'vol', 'bid-vol', 'ask-vol');
  return hasFigures && hasAny(table, 'strike', 'moneyness', 'symbol');
}

export const sideBySide: Layout = {
  id: 'side-by-side',
  label: 'calls and puts side by side',
  kind: 'quotes',
  isMappable: true,
  recognise: ({ named }) => {
    const sides = new Set(named?.columns.flatMap((column) => column.side ?? []));
    return named && sides.size === 2 && isOfOptions(named) ? named : null;
  },
};

export const optionRows: Layout = {
  id: 'option-rows',
  label: 'a row an option',
  kind: 'quotes',
  isMappable: true,
  recognise: ({ named }) => (named && isOfOptions(named) ? named : null),
};
