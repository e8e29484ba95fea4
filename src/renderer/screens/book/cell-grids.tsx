import { Table, Text } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import { decimalsFor, formatFixed } from '../../../common/format.ts';
import type { CellGreeks, TradePricing } from '../../../main/workflows/book/pricing.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { greekColumns } from '../../../presentation/tables/book.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { textColumn } from '../../../presentation/tables/column.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Term } from '../../components/layout/term.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { type Submission, usePricing } from './use-pricing.ts';

/** Models down, functionals across. */
export function CellPrices({ priced: { cells } }: { priced: TradePricing }): ReactElement {
  const decimals = decimalsFor(Math.max(...cells.map((cell) => Math.abs(cell.value ?? 0))));
  const fits = [...new Set(cells.map((cell) => cell.fitLabel))];
  const functionals = useApiQuery('calibration.catalogue', {}, { settled: true }).data?.functionals ?? [];
  const hintOf = (fit: string): string =>
    functionals.find(({ id }) => id === cells.find((cell) => cell.fitLabel === fit)?.functional)?.description ?? fit;
  const priceOf = (cell: TradePricing['cells'][number] | undefined): ReactElement | string | undefined =>
    cell?.value === null ? (
      <Term hint={cell.reason ?? ''}>failed</Term>
    ) : (
      cell && (
        <>
          {formatFixed(cell.value, decimals)}
          <Text span inherit c="dimmed">
            {cell.standardError ? ` ± ${formatFixed(cell.standardError, decimals)}` : ''}
          </Text>
        </>
      )
    );
  return (
    <Table style={{ whiteSpace: 'nowrap' }} mb={8}>
      <Table.Caption ta="left">
        The price of one unit, ± one Monte Carlo standard error. Columns are error functionals.
      </Table.Caption>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Model</Table.Th>
          {fits.map((fit) => (
            <Table.Th key={fit} ta="right">
              <Term hint={hintOf(fit)}>{fit}</Term>
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {[...Map.groupBy(cells, (cell) => cell.modelLabel)].map(([model, own]) => {
          const isLeftOut = own.every((cell) => !cell.admitted);
          return (
            <Table.Tr key={model} c={isLeftOut ? 'dimmed' : undefined}>
              <Table.Td>
                {model} {isLeftOut && <Term hint={`${GLOSSARY.admitted.hint} ${own[0].reason}`}>(left out)</Term>}
              </Table.Td>
              {fits.map((fit) => (
                <Table.Td key={fit} ta="right">
                  {priceOf(own.find((cell) => cell.fitLabel === fit))}
                </Table.Td>
              ))}
            </Table.Tr>
          );
        })}
      </Table.Tbody>
    </Table>
  );
}

const CELL_COLUMNS: Column<CellGreeks>[] = [
  textColumn('Model', (cell) => ({
    value: `${cell.modelLabel}${cell.admitted ? '' : ' (left out)'}`,
    hint: cell.reason,
  })),
  textColumn({ label: 'Fit', hint: 'The error functional.' }, (cell) => cell.fitLabel),
];

export function GreeksGrid({ submission, date }: { submission: Submission; date?: string }): ReactElement {
  const greeks = usePricing('books.greeks', submission, { cells: submission.cells, date });
  const columns = useMemo(() => [...CELL_COLUMNS, ...greekColumns(greeks.data ?? [])], [greeks.data]);
  return (
    <Loaded query={greeks}>
      {(cells) =>
        cells.length === 0 ? (
          <EmptyState title="No Greeks">Its value no longer depends on the spot or on volatility.</EmptyState>
        ) : (
          <DataGrid<CellGreeks>
            id="book-greeks"
            rows={cells}
            columns={columns}
            getRowStyle={({ data }) => (data?.admitted ? undefined : { color: 'var(--muted)' })}
          />
        )
      }
    </Loaded>
  );
}
