import { Text } from '@mantine/core';
import { Fragment, type ReactElement, useMemo } from 'react';
import { formatFixed } from '../../../common/format.ts';
import type { ComparedQuote, FittedModel } from '../../../engine/calibration/smiles.ts';
import type { CalibrationView } from '../../../main/workflows/calibration/views.ts';
import { EXCLUSIONS } from '../../../presentation/calibration-format.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { numberColumn, percentColumn, proseColumn } from '../../../presentation/tables/column.ts';
import { EXPIRY_COLUMN, STRIKE_COLUMN } from '../../../presentation/tables/market.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Term } from '../../components/layout/term.tsx';
import { Loaded } from '../../components/states/loaded.tsx';

interface ComparedQuoteRow extends ComparedQuote {
  expiry: string;
  use: string;
}

const MISS = { label: 'Miss, pts', hint: 'Model less market, in vol points' };
const COLUMNS: Column<ComparedQuoteRow>[] = [
  EXPIRY_COLUMN,
  STRIKE_COLUMN,
  percentColumn('Market', (quote) => quote.impliedVol),
  percentColumn('Model', (quote) => quote.modelVol),
  numberColumn(MISS, ({ modelVol, impliedVol }) => (modelVol === null ? null : 100 * (modelVol - impliedVol)), 2),
  proseColumn('Use', (quote) => quote.use),
];

export function QuoteTable({
  fitted,
  droppedAtImport,
}: { fitted: FittedModel } & Pick<CalibrationView, 'droppedAtImport'>): ReactElement {
  const query = useApiQuery('calibration.smiles', fitted, { settled: true, keepPrevious: true });
  const rows = useMemo(
    () =>
      (query.data ?? []).flatMap(({ expiry, quotes }) =>
        quotes.map(
          (quote): ComparedQuoteRow => ({
            ...quote,
            expiry,
            use: quote.exclusion ? EXCLUSIONS[quote.exclusion] : 'Used',
          }),
        ),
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
