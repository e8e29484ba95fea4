import { Text } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import { formatCount, formatMoney, formatPercent } from '../../../common/format.ts';
import { hasPrices } from '../../../common/risk-format.ts';
import { GLOSSARY } from '../../../common/risk-glossary.ts';
import type { Reserve } from '../../../engine/risk/assessment.ts';
import type { RunOverview } from '../../../main/workflows/run-view-types.ts';
import { DataGrid, type GridColumn } from '../../components/data-grid.tsx';
import { Panel } from '../../components/panel.tsx';
import { navigate } from '../../shell/route.ts';
import { estimateColumn, termColumn } from './columns.ts';

interface ReserveRow extends Reserve {
  name: string;
  currency: string | null;
  /** What kind of row it is, or the trade's terms. */
  detail: string;
}

function columnsOf(nameHeading: string, detailHeading: string): GridColumn<ReserveRow>[] {
  return [
    { field: 'name', headerName: nameHeading, width: 190, pinned: 'left' },
    { field: 'detail', headerName: detailHeading, flex: 1, minWidth: 160, tooltipField: 'detail' },
    { field: 'currency', headerName: 'Ccy', width: 62 },
    termColumn(GLOSSARY.fairValue, (row) => row.fairValue),
    termColumn(GLOSSARY.expectedValue, (row) => row.expectedValue, undefined, 130),
    { ...estimateColumn<ReserveRow>(GLOSSARY.prudentValue, (row) => row.prudentValue, 0), width: 156 },
    termColumn(GLOSSARY.method1, (row) => row.method1),
    termColumn(GLOSSARY.method2, (row) => row.method2),
  ];
}

const EXPOSURE_COLUMNS = columnsOf('Exposure', 'Holds');
const TRADE_COLUMNS = columnsOf('Trade', 'Terms');

function tablesOf(overview: RunOverview): Record<'exposures' | 'netted' | 'largest' | 'gross', ReserveRow[]> {
  const { exposures, totals, groups, largestReserves } = overview;
  const trades = (count: number): string => formatCount(count, 'trade');
  return {
    exposures: exposures.map((each) => ({
      ...each,
      detail: `${trades(each.tradeCount)}, net range ${formatMoney(each.range.value)}`,
    })),
    netted: totals
      .filter(hasPrices)
      .map(({ currency, nettedReserve }) => ({ name: 'Book, netted', detail: '', currency, ...nettedReserve })),
    largest: largestReserves.flatMap(({ id, currency, quantity, description, valuation }) => {
      const detail = `${Number(quantity) < 0 ? 'Short' : 'Long'} · ${description}`;
      return valuation ? [{ name: id, currency, detail, ...valuation.reserve }] : [];
    }),
    gross: [...groups.side, ...totals].filter(hasPrices).map(({ name, currency, reserve, tradeCount, verdicts }) => ({
      name: `${name}, trade by trade`,
      detail: trades(tradeCount - verdicts.unpriced),
      currency,
      ...reserve,
    })),
  };
}

export function ReservesView({ overview }: { overview: RunOverview }): ReactElement {
  const { exposures, netted, largest, gross } = useMemo(() => tablesOf(overview), [overview]);
  const { confidence, aggregationFactor, fairValue } = overview.policy.prudence;
  const basis = (
    <Text size="xs" c="dimmed">
      {formatPercent(confidence, 0)} confidence · α {formatPercent(aggregationFactor, 0)} · fair value at{' '}
      {fairValue === 'mark' ? 'the marks' : 'the independent prices'} · models weigh the same
    </Text>
  );
  return (
    <>
      <Panel
        title="Model-risk adjustment by exposure"
        hint={GLOSSARY.exposure.hint}
        actions={basis}
        flush
        flex={4}
        mih={240}
      >
        <DataGrid id="marks.exposures" rows={exposures} columns={EXPOSURE_COLUMNS} pinnedBottomRowData={netted} />
      </Panel>
      <Panel title="The 20 largest trades’ adjustments" hint={GLOSSARY.reserve.hint} flush flex={5} mih={280}>
        <DataGrid
          id="marks.largest"
          rows={largest}
          columns={TRADE_COLUMNS}
          pinnedBottomRowData={gross}
          onRowDoubleClicked={({ data, rowPinned }) =>
            !rowPinned && navigate('marks', { run: overview.header.id, trade: data?.name })
          }
        />
      </Panel>
    </>
  );
}
