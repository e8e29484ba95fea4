import type { ICellRendererParams } from 'ag-grid-community';
import type { ReactElement } from 'react';
import { formatMoney } from '../../../common/format.ts';
import type { TradeRow } from '../../../main/workflows/book/view.ts';
import { formatMark, formatQuantity, TRADE_STATES } from '../../../presentation/trade-words.ts';
import { DataGrid, figureColumn, type GridColumn } from '../../components/grid/data-grid.tsx';
import { remarksOf, StandingTag } from './standing.tsx';

const COLUMNS: GridColumn<TradeRow>[] = [
  { field: 'id', headerName: 'Trade', width: 96, pinned: 'left', tooltip: true },
  {
    colId: 'state',
    headerName: 'State',
    headerTooltip: 'Where the trade stands on the valuation date. A warning sign means that there is a note to read.',
    width: 122,
    valueGetter: ({ data }) => data && TRADE_STATES[data.state],
    cellRenderer: ({ data }: ICellRendererParams<TradeRow>) => data && <StandingTag standing={data} />,
  },
  { field: 'underlying', headerName: 'Underlying', width: 98 },
  {
    colId: 'terms',
    headerName: 'Terms',
    width: 312,
    // A rejected row has no terms to show, and its cause matters more.
    valueGetter: ({ data }) => (data?.maturityDate ? data.description : data?.message),
    tooltip: true,
  },
  { field: 'startDate', headerName: 'Start', width: 96 },
  { field: 'maturityDate', headerName: 'Maturity', width: 96 },
  { field: 'quantity', headerName: 'Quantity', width: 90, ...figureColumn<TradeRow>(formatQuantity) },
  {
    field: 'mark',
    headerName: 'Mark',
    headerTooltip: 'The trader’s value of one unit.',
    width: 80,
    ...figureColumn<TradeRow>(formatMark),
  },
  {
    field: 'position',
    headerName: 'Position',
    headerTooltip: 'Quantity times mark.',
    width: 92,
    ...figureColumn<TradeRow>(formatMoney),
  },
  { field: 'currency', headerName: 'Currency', width: 86 },
  { field: 'markDate', headerName: 'Mark date', width: 98 },
  { field: 'desk', headerName: 'Desk', width: 120 },
  { field: 'trader', headerName: 'Trader', width: 100 },
  {
    colId: 'notes',
    headerName: 'Notes',
    width: 520,
    valueGetter: ({ data }) => data && remarksOf(data).join(' '),
    tooltip: true,
  },
];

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
      rowId={(trade) => trade.id}
      quickFilterText={search}
      chosenId={chosenId}
      onChoose={onChoose}
      onOpen={onOpen}
    />
  );
}
