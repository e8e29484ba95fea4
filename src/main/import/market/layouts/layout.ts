import type { Registered } from '../../../../engine/registry.ts';
import type { CellReaders } from '../../table/columns.ts';
import type { Sheet } from '../../table/sheet.ts';
import type { MarketOptions } from '../options.ts';
import type { DataTable } from '../table.ts';

/** `other` is known for what it is, and is not imported. */
export type ContentKind =
  'quotes' | 'curve' | 'levels' | 'holidays' | 'dividends' | 'correlations' | 'fx-vols' | 'fx-rates' | 'other';

/** These are read on their own, and not as part of an underlying's days. */
export function standsAlone({ kind }: Pick<Layout, 'kind'>): boolean {
  return ['dividends', 'correlations', 'fx-vols', 'fx-rates'].includes(kind);
}

export interface LayoutInput {
  sheet: Sheet;
  /** The columns as the user mapped them, or else as their names suggest. */
  named: DataTable | null;
  readers: CellReaders;
  options: MarketOptions;
}

/** A shape that a sheet can have. It only gives the columns their meaning: each kind of content has one reader. */
export interface Layout extends Registered {
  kind: ContentKind;
  /** Its columns have plain roles, so a mapping can describe it. */
  isMappable: boolean;
  recognise(input: LayoutInput): DataTable | null;
}
