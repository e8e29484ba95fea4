import { SegmentedControl } from '@mantine/core';
import type { ComponentType, ReactElement } from 'react';
import type { RunOverview } from '../../../presentation/run-views.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Loaded } from '../../components/states/loaded.tsx';
import { RunPage } from '../../runs/run-page.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';
import { ReservesView } from './reserves-view.tsx';
import { TotalsView } from './totals-view.tsx';
import { TradesView } from './trades-view.tsx';

type MarksTab = ComponentType<{ overview: RunOverview }>;

const TABS: { value: string; label: string; view: MarksTab }[] = [
  { value: 'trades', label: 'Trades', view: TradesView },
  { value: 'totals', label: 'Totals', view: TotalsView },
  { value: 'reserves', label: 'Reserves', view: ReservesView },
];

export function MarksScreen(): ReactElement {
  const { tab } = useRoute().parameters;
  const chosen = TABS.find(({ value }) => value === tab) ?? TABS[0];
  const picker = (
    <SegmentedControl
      aria-label="View"
      data={TABS}
      value={chosen.value}
      onChange={(next) => updateRoute({ tab: next })}
    />
  );
  return (
    <RunPage title="Marks" actions={picker}>
      {({ id }) => <RunView key={id} run={id} view={chosen.view} />}
    </RunPage>
  );
}

function RunView({ run, view: Shown }: { run: string; view: MarksTab }): ReactElement {
  const query = useApiQuery('runs.overview', { run });
  return <Loaded query={query}>{(overview) => <Shown overview={overview} />}</Loaded>;
}
