import type { ColDef, ICellRendererParams } from 'ag-grid-community';
import { type ReactElement, useMemo } from 'react';
import type { TradeRow } from '../../../main/workflows/book/trade-rows.ts';
import { BOOK_COLUMNS, detailColumns } from '../../../presentation/tables/book.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { proseColumn } from '../../../presentation/tables/column.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { CHECKBOX_COLUMN, MANY_ROWS } from '../../components/grid/row-selection.ts';
import { remarksOf, StandingTag } from './standing.tsx';

const NOTES_COLUMN = proseColumn<TradeRow>('Notes', (trade) => remarksOf(trade).join(' '));

const ADAPTED: Record<string, ColDef<TradeRow>> = {
  State: { cellRenderer: ({ data }: ICellRendererParams<TradeRow>) => data && <StandingTag standing={data} /> },
  Terms: { minWidth: 312 },
  Notes: { minWidth: 520 },
};
const adapt = ({ title }: Column<TradeRow>): ColDef<TradeRow> => ADAPTED[title];

interface TradesGridProps {
  id: string;
  trades: TradeRow[];
  /** Of the carried columns. */
  headings: string[];
  search?: string;
  /** A row was clicked, or reached with the arrow keys. */
  onFocus?(trade: TradeRow | undefined): void;
  onSelect?(ids: string[]): void;
  onOpen?(trade: TradeRow): void;
}

export function TradesGrid({ id, trades, headings, search, onFocus, onSelect, onOpen }: TradesGridProps): ReactElement {
  const joined = JSON.stringify(headings);
  const columns = useMemo(
    () => [...BOOK_COLUMNS, ...detailColumns<TradeRow>(JSON.parse(joined), (trade) => trade.details), NOTES_COLUMN],
    [joined],
  );
  return (
    <DataGrid<TradeRow>
      id={id}
      rows={trades}
      columns={columns}
      pinned={1}
      adapt={adapt}
      rowId={(trade) => trade.id}
      quickFilterText={search}
      rowSelection={onSelect && MANY_ROWS}
      selectionColumnDef={CHECKBOX_COLUMN}
      onSelectionChanged={({ api }) => onSelect?.(api.getSelectedRows().map((trade) => trade.id))}
      onCellFocused={({ api, rowIndex }) => onFocus?.(api.getDisplayedRowAtIndex(rowIndex ?? -1)?.data)}
      onOpen={onOpen}
    />
  );
}
