import { Button, NativeSelect, Stack } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { MarketDaySummary } from '../../../main/store/market/days.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { chooseDay, DayPicker } from '../../components/controls/day-picker.tsx';
import { SampleButton } from '../../components/controls/sample-button.tsx';
import { Page } from '../../components/layout/page.tsx';
import { SyntheticTag, Tag } from '../../components/layout/tag.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { ImportMarketDialog } from '../../import/import-market-dialog.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';
import { DayTabs } from './day-tabs.tsx';

const FADE = { transition: 'opacity 0s 150ms' };

export function MarketScreen(): ReactElement {
  const days = useApiQuery('market.days', {});
  const [isImporting, setImporting] = useState(false);
  const importButton = <Button onClick={() => setImporting(true)}>Import market data…</Button>;
  const firstSteps = (
    <>
      {importButton}
      <SampleButton />
    </>
  );
  return (
    <>
      {days.data && days.data.length > 0 ? (
        <ChosenDay days={days.data} actions={importButton} />
      ) : (
        <Page title="Market">
          <Loaded query={days}>
            {() => (
              <EmptyState title="No market data yet" actions={firstSteps}>
                Import a vendor’s option quotes or implied volatilities as they are, or look around with two years of
                made-up surfaces.
              </EmptyState>
            )}
          </Loaded>
        </Page>
      )}
      <ImportMarketDialog opened={isImporting} onClose={() => setImporting(false)} />
    </>
  );
}

function ChosenDay({ days, actions }: { days: MarketDaySummary[]; actions: ReactElement }): ReactElement {
  const { parameters } = useRoute();
  const latest = chooseDay(days, parameters);
  const { underlying, date } = latest;
  const versions = Array.from({ length: latest.version }, (_, at) => String(latest.version - at));
  const version = Number(versions.find((one) => one === parameters.version) ?? latest.version);
  const request = { underlying, date, version, region: parameters.region };
  const view = useApiQuery('market.day', request, { keepPrevious: true });
  const context = (
    <>
      <DayPicker days={days} value={latest} onChange={(day) => updateRoute({ ...day, version: undefined })} />
      {versions.length > 1 && (
        <NativeSelect
          aria-label="Version"
          data={versions.map((value) => ({ value, label: `Version ${value}` }))}
          value={String(version)}
          onChange={({ currentTarget }) => updateRoute({ underlying, date, version: currentTarget.value })}
        />
      )}
      {version < latest.version && <Tag tone="warning">Corrected since</Tag>}
      {view.data?.synthetic && <SyntheticTag />}
    </>
  );
  return (
    <Page title="Market" context={context} actions={actions}>
      {/* The last day stays while the next loads, so that stepping through days does not flicker. */}
      <Stack
        flex={1}
        gap={10}
        opacity={view.isPlaceholderData ? 0.4 : 1}
        aria-busy={view.isPlaceholderData}
        style={FADE}
      >
        <Loaded query={view}>{(day) => <DayTabs day={day} days={days} />}</Loaded>
      </Stack>
    </Page>
  );
}
