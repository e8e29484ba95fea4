import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { RunPage } from '../../runs/run-page.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';
import { ChangeView } from './change-view.tsx';
import { MonthPage } from './month-page.tsx';
import { TradeView } from './trade-view.tsx';

const TABS = [
  { value: 'trade', label: 'A trade' },
  { value: 'change', label: 'The day’s change' },
  { value: 'month', label: 'Month end' },
];

export function OverTimeScreen(): ReactElement {
  const asked = useRoute().parameters.tab;
  const tab = TABS.find(({ value }) => value === asked)?.value ?? TABS[0].value;
  const picker = (
    <SegmentedControl aria-label="View" data={TABS} value={tab} onChange={(next) => updateRoute({ tab: next })} />
  );
  if (tab === 'month') return <MonthPage picker={picker} />;
  const Shown = tab === 'trade' ? TradeView : ChangeView;
  return (
    <RunPage title="Over time" actions={picker}>
      {(run) => run.signOff !== 'altered' && <Shown key={run.id} run={run.id} />}
    </RunPage>
  );
}
