import { Text } from '@mantine/core';
import type { ColDef } from 'ag-grid-community';
import { Fragment, type ReactElement, useMemo } from 'react';
import { formatFixed, formatPercent } from '../../../common/format.ts';
import type { ComparedQuote, FittedModel } from '../../../engine/calibration/smiles.ts';
import type { CalibrationView } from '../../../main/workflows/calibration/views.ts';
import { EXCLUSIONS } from '../../../presentation/calibration-format.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DataGrid, figureColumn } from '../../components/grid/data-grid.tsx';
import { Term } from '../../components/layout/term.tsx';
import { Loaded } from '../../components/states/loaded.tsx';

interface Row extends ComparedQuote {
  expiry: string;
  use: string;
}

const COLUMNS: ColDef<Row>[] = [
  { field: 'expiry', headerName: 'Expiry', width: 88 },
  { ...figureColumn<Row>((strike) => formatFixed(strike, 2)), field: 'strike', headerName: 'Strike', width: 76 },
  { ...figureColumn<Row>(formatPercent), field: 'impliedVol', headerName: 'Market', width: 80 },
  { ...figureColumn<Row>(formatPercent), field: 'modelVol', headerName: 'Model', width: 76 },
  {
    ...figureColumn<Row>((miss) => formatFixed(miss, 2)),
    colId: 'miss',
    headerName: 'Miss, pts',
    headerTooltip: 'Model less market, in vol points',
    width: 92,
    valueGetter: ({ data }) => (data?.modelVol == null ? null : 100 * (data.modelVol - data.impliedVol)),
  },
  { field: 'use', headerName: 'Use', flex: 1, minWidth: 190 },
];

export function QuoteTable({
  fitted,
  droppedAtImport,
}: { fitted: FittedModel } & Pick<CalibrationView, 'droppedAtImport'>): ReactElement {
  const query = useApiQuery('calibration.smiles', fitted, { settled: true, keepPrevious: true });
  const rows = useMemo(
    () =>
      (query.data ?? []).flatMap(({ expiry, quotes }) =>
        quotes.map((quote): Row => ({ ...quote, expiry, use: quote.exclusion ? EXCLUSIONS[quote.exclusion] : 'Used' })),
      ),
    [query.data],
  );
  const uses = [...Map.groupBy(rows, ({ use }) => use)].sort(([, a], [, b]) => b.length - a.length);
  return (
    <Loaded query={query}>
      {() => (
        <>
          <Text size="xs" px={10} pb={4} flex="none">
            {uses.map(([use, group]) => `${use}: ${formatFixed(group.length, 0)}. `)}
            {droppedAtImport.length > 0 && 'Set aside at import: '}
            {droppedAtImport.map(({ kind, count, example }, index) => (
              <Fragment key={kind}>
                <Term hint={`For example: ${example}`}>{kind.replaceAll('-', ' ')}</Term> {formatFixed(count, 0)}
                {index + 1 < droppedAtImport.length ? ', ' : '.'}
              </Fragment>
            ))}
          </Text>
          <DataGrid id="calibration-quotes" rows={rows} columns={COLUMNS} />
        </>
      )}
    </Loaded>
  );
}
