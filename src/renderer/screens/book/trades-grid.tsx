import type { ColDef, ICellRendererParams } from 'ag-grid-community';
import type { ReactElement } from 'react';
import type { TradeRow } from '../../../main/workflows/book/view.ts';
import { BOOK_COLUMNS } from '../../../presentation/tables/book.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { proseColumn } from '../../../presentation/tables/column.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { remarksOf, StandingTag } from './standing.tsx';

const COLUMNS: Column<TradeRow>[] = [...BOOK_COLUMNS, proseColumn('Notes', (trade) => remarksOf(trade).join(' '))];

const ADAPTED: Record<string, ColDef<TradeRow>> = {
  State: { cellRenderer: ({ data }: ICellRendererParams<TradeRow>) => data && <StandingTag standing={data} /> },
  Terms: { minWidth: 312 },
  Notes: { minWidth: 520 },
};
const adapt = ({ title }: Column<TradeRow>): ColDef<TradeRow> => ADAPTED[title];

interface TradesGridProps {
  id: string;
  trades: TradeRow[];
  search?: string;
  chosenId?: string;
  onChoose?(trade: TradeRow): void;

  onOpen?(trade: TradeRow): void;
}

export function TradesGrid({ id, trades, search, chosenId, onChoose, onOpen }: TradesGridProps): ReactElement {
  return (
    <DataGrid<TradeRow>
      id={id}
      rows={trades}
      columns={COLUMNS}
      pinned={1}
      adapt={adapt}
      rowId={(trade) => trade.id}
      quickFilterText={search}
      chosenId={chosenId}
      onChoose={onChoose}
      onOpen={onOpen}
    />
  );
}
