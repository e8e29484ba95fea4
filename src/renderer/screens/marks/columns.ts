import type { ColDef } from 'ag-grid-community';
import { formatMoney, formatPercent } from '../../../common/format.ts';
import type { Estimate } from '../../../engine/simulation/request.ts';
import { formatEstimate } from '../../../presentation/risk-format.ts';
import type { GlossaryEntry } from '../../../presentation/risk-glossary.ts';
import { figureColumn } from '../../components/grid/data-grid.tsx';

type Format = (value: number | null | undefined) => string;

const asMoney: Format = (value) => formatMoney(value);
export const asPercent: Format = (value) => formatPercent(value, 1);

/** A column of figures under a term of the glossary. */
export function termColumn<Row>(
  { label, hint }: GlossaryEntry,
  pick: (row: Row) => number | null | undefined,
  format: Format = asMoney,
  width = 104,
): ColDef<Row> {
  return {
    ...figureColumn<Row>(format),
    colId: label,
    headerName: label,
    headerTooltip: hint,
    width,
    valueGetter: ({ data }) => (data ? (pick(data) ?? null) : null),
  };
}

/** With its Monte Carlo error. One that lies within `standardErrors` of zero is set in grey italics. */
export function estimateColumn<Row>(
  term: GlossaryEntry,
  pick: (row: Row) => Estimate | null,
  standardErrors: number,
  format: Format = asMoney,
): ColDef<Row> {
  const isNoise = (row: Row | undefined): boolean => {
    const estimate = row ? pick(row) : null;
    return estimate !== null && Math.abs(estimate.value) < standardErrors * estimate.standardError;
  };
  return {
    ...termColumn<Row>(term, (row) => pick(row)?.value, format, 138),
    valueFormatter: ({ data }) => formatEstimate(data ? pick(data) : null, format),
    cellStyle: ({ data }) =>
      isNoise(data) ? { color: 'var(--muted)', fontStyle: 'italic' } : { color: '', fontStyle: '' },
    tooltip: ({ data }) => (isNoise(data) ? 'Within Monte Carlo noise of zero.' : undefined),
  };
}
