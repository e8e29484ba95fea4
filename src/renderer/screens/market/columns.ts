import type { ColDef, ColDefField } from 'ag-grid-community';
import { formatFixed, formatPercent } from '../../../common/format.ts';
import { figureColumn } from '../../components/grid/data-grid.tsx';

export function fixedColumn<Row>(field: ColDefField<Row>, headerName: string, decimals: number): ColDef<Row> {
  return { field, headerName, flex: 1, minWidth: 78, ...figureColumn((value) => formatFixed(value, decimals)) };
}

export function percentColumn<Row>(field: ColDefField<Row>, headerName: string): ColDef<Row> {
  return { field, headerName, flex: 1, minWidth: 70, ...figureColumn(formatPercent) };
}

export function dateColumn<Row>(field: ColDefField<Row>, headerName: string): ColDef<Row> {
  return { field, headerName, width: 96 };
}
