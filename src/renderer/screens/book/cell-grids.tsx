import { Table, Text } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import { decimalsFor, formatFixed } from '../../../common/format.ts';
import { spelledOut } from '../../../common/functional-names.ts';
import { isDerived } from '../../../engine/risk/summary.ts';
import type { CellGreeks, TradePricing } from '../../../main/workflows/book/pricing.ts';
import {
  isLeftOut,
  PRICE_TITLES,
  type PriceKind,
  standingReason,
  standingText,
} from '../../../presentation/basis-words.ts';
import { fitName } from '../../../presentation/cell-words.ts';
import type { CellPrice } from '../../../presentation/run-views.ts';
import { greekColumns } from '../../../presentation/tables/book.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { textColumn } from '../../../presentation/tables/column.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Term } from '../../components/layout/term.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { type Submission, usePricing } from './use-pricing.ts';

/** Models down, functionals across. A derived model has one price, and the other wings have rows of their own. */
export function CellPrices({ priced: { cells }, kind }: { priced: TradePricing; kind: PriceKind }): ReactElement {
  const decimals = decimalsFor(Math.max(...cells.map((cell) => Math.abs(cell.value ?? 0))));
  const fits = [...new Set(cells.filter((cell) => !isDerived(cell)).map((cell) => cell.fitLabel))];
  const functionals = useApiQuery('calibration.catalogue', {}, { settled: true }).data?.functionals ?? [];
  const functionalOf = (fit: string): string => cells.find((cell) => cell.fitLabel === fit)?.functional ?? fit;
  const hintOf = (fit: string): string => functionals.find(({ id }) => id === functionalOf(fit))?.description ?? fit;
  const priceOf = (cell?: CellPrice): ReactElement | undefined =>
    cell && <Price cell={cell} kind={kind} decimals={decimals} />;
  return (
    <Table style={{ whiteSpace: 'nowrap' }} mb={8}>
      <Table.Caption ta="left" style={{ whiteSpace: 'normal' }}>
        {PRICE_TITLES[kind]} of one unit, ± one Monte Carlo standard error. A column is the error that the fits
        minimise. Grey is left out, and dotted has a reason to read.
      </Table.Caption>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Model</Table.Th>
          {fits.map((fit) => (
            <Table.Th key={fit} ta="right">
              <Term hint={`${fit}: ${hintOf(fit)}`}>{spelledOut(fit, { functional: functionalOf(fit) })}</Term>
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {[...Map.groupBy(cells, (cell) => (cell.scenario ? cell.label : cell.modelLabel))].map(([name, own]) => (
          <Table.Tr key={name}>
            <Table.Td>
              {name}{' '}
              {own.every(({ admitted }) => !admitted) && (
                <Text span inherit c="dimmed">
                  ({own.length === 1 || own.every(isLeftOut) ? standingText(own[0]) : 'counts in part'})
                </Text>
              )}
            </Table.Td>
            {isDerived(own[0]) ? (
              <>
                <Table.Td ta="right">{priceOf(own[0])}</Table.Td>
                {fits.length > 1 && (
                  <Table.Td colSpan={fits.length - 1} c="dimmed" ta="right">
                    from the market surface
                  </Table.Td>
                )}
              </>
            ) : (
              fits.map((fit) => (
                <Table.Td key={fit} ta="right">
                  {priceOf(own.find((cell) => cell.fitLabel === fit))}
                </Table.Td>
              ))
            )}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

function Price({ cell, kind, decimals }: { cell: CellPrice; kind: PriceKind; decimals: number }): ReactElement {
  const { value, standardError } = (kind === 'anchored' ? cell.anchored : cell) ?? { value: null };
  const figure = value === null ? 'failed' : formatFixed(value, decimals);
  return (
    <Text span inherit c={isLeftOut(cell) && !cell.scenario ? 'dimmed' : undefined}>
      {cell.reason ? <Term hint={standingReason(cell)}>{figure}</Term> : figure}
      <Text span inherit c="dimmed">
        {standardError ? ` ± ${formatFixed(standardError, decimals)}` : ''}
      </Text>
    </Text>
  );
}

const CELL_COLUMNS: Column<CellGreeks>[] = [
  textColumn('Model', (cell) => cell.modelLabel),
  textColumn({ label: 'Fit', hint: 'The error functional, for a model that has one.' }, (cell) =>
    spelledOut(fitName(cell), cell),
  ),
];

const STANDING_COLUMN = textColumn<CellGreeks>('Standing', (cell) => ({
  value: standingText(cell),
  hint: cell.reason,
}));

interface GreeksGridProps {
  submission: Submission;
  date?: string;
  priced: TradePricing;
}

export function GreeksGrid({ submission, date, priced }: GreeksGridProps): ReactElement {
  const greeks = usePricing('books.greeks', submission, { cells: submission.cells, date });
  // How a cell counts for this trade is known from its price.
  const rows = useMemo(
    () => greeks.data?.map((cell, at) => (cell.greeks ? { ...cell, ...priced.cells[at] } : cell)) ?? [],
    [greeks.data, priced],
  );
  const columns = useMemo(() => [...CELL_COLUMNS, ...greekColumns(rows), STANDING_COLUMN], [rows]);
  return (
    <Loaded query={greeks}>
      {(cells) =>
        cells.length === 0 ? (
          <EmptyState title="No Greeks">Its value no longer depends on the spot or on volatility.</EmptyState>
        ) : (
          <DataGrid<CellGreeks>
            id="book-greeks"
            rows={rows}
            columns={columns}
            getRowStyle={({ data }) => (data && isLeftOut(data) ? { color: 'var(--muted)' } : undefined)}
          />
        )
      }
    </Loaded>
  );
}
