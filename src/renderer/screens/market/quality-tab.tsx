import { Group, Stack, Switch } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { formatFixed } from '../../../common/format.ts';
import type { DroppedQuote } from '../../../engine/market/quotes/raw-quote.ts';
import type { MarketDayView } from '../../../main/workflows/market/views.ts';
import { ARBITRAGE_COLUMNS, DROPPED_COLUMNS } from '../../../presentation/tables/market.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Notice } from '../../components/states/notice.tsx';

export function QualityTab({ day }: { day: MarketDayView }): ReactElement {
  const findings = day.findings.toSorted((a, b) => b.severity.localeCompare(a.severity));
  const arbitrage = useMemo(
    () => day.arbitrage.toSorted((a, b) => b.gainAfterSpreads - a.gainAfterSpreads || b.gain - a.gain),
    [day],
  );
  return (
    <>
      <Group flex={6} mih={0} gap={10} align="stretch" grow wrap="nowrap">
        <Panel flush title="Findings" hint="What the import assumed, implied or found wrong.">
          <ScrollRegion label="List of findings">
            <Stack gap={6}>
              {findings.map(({ severity, message }) => (
                <Notice key={message} tone={severity}>
                  {message}
                </Notice>
              ))}
              {findings.length === 0 && <Notice tone="good">Nothing was assumed, and no fault was found.</Notice>}
            </Stack>
          </ScrollRegion>
        </Panel>
        <Panel
          title="Arbitrage"
          hint="Quotes that can be sold for more than a mix of others that covers them. Gains are on one option, in the underlying’s points."
          flush
        >
          {arbitrage.length > 0 ? (
            <DataGrid id="market-arbitrage" rows={arbitrage} columns={ARBITRAGE_COLUMNS} />
          ) : (
            <EmptyState title="None found">
              Every quote passes the bounds, vertical, butterfly and calendar checks.
            </EmptyState>
          )}
        </Panel>
      </Group>
      <DroppedQuotes dropped={day.dropped} />
    </>
  );
}

function DroppedQuotes({ dropped }: { dropped: DroppedQuote[] }): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const faulty = useMemo(() => dropped.filter(({ kind }) => kind !== 'in-the-money'), [dropped]);
  const rows = showsAll ? dropped : faulty;
  const toggle = dropped.length > faulty.length && (
    <Switch
      label={`Also the ${formatFixed(dropped.length - faulty.length, 0)} that are merely in the money`}
      checked={showsAll}
      onChange={({ currentTarget }) => setShowsAll(currentTarget.checked)}
    />
  );
  return (
    <Panel
      title="Dropped quotes"
      hint="Rows of the files that are not in the surface."
      actions={toggle}
      flex={5}
      mih={0}
      flush
    >
      {rows.length > 0 ? (
        <DataGrid id="market-dropped" rows={rows} columns={DROPPED_COLUMNS} />
      ) : (
        <EmptyState title="No quote was dropped for a fault" />
      )}
    </Panel>
  );
}
