import { Group, Tabs } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount, formatFixed, formatNumber, formatPercent } from '../../../common/format.ts';
import type { MarketDaySummary } from '../../../main/store/market/days.ts';
import type { MarketDayView } from '../../../main/workflows/market/views.ts';
import { Stat } from '../../components/layout/stat.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';
import { CalendarTab } from './calendar-tab.tsx';
import { CorrelationsTab } from './correlations-tab.tsx';
import { CurrenciesTab } from './currencies-tab.tsx';
import { DaysTab } from './days-tab.tsx';
import { DividendsTab } from './dividends-tab.tsx';
import { ForwardsTab } from './forwards-tab.tsx';
import { QualityTab } from './quality-tab.tsx';
import { QuotesTab } from './quotes-tab.tsx';
import { SmoothingTab } from './smoothing-tab.tsx';
import { SurfaceTab } from './surface-tab.tsx';

export function DayTabs({ day, days }: { day: MarketDayView; days: MarketDaySummary[] }): ReactElement {
  const { parameters } = useRoute();
  const [wanted, setExpiry] = useState<string>();
  const expiry = day.expiries.find((one) => one.expiry === wanted)?.expiry;
  const shownDay = { underlying: day.underlying, date: day.date };
  const tabs = [
    { id: 'surface', label: 'Smiles and surface', body: <SurfaceTab day={day} expiry={expiry} onExpiry={setExpiry} /> },
    { id: 'quotes', label: 'Quotes and region', body: <QuotesTab day={day} /> },
    { id: 'forwards', label: 'Forwards and rates', body: <ForwardsTab day={day} /> },
    { id: 'dividends', label: 'Dividends', body: <DividendsTab {...shownDay} /> },
    { id: 'correlations', label: 'Correlations', body: <CorrelationsTab {...shownDay} /> },
    { id: 'currencies', label: 'Currencies', body: <CurrenciesTab {...shownDay} /> },
    { id: 'quality', label: 'Data quality', body: <QualityTab day={day} /> },
    { id: 'smoothing', label: 'Smoothing', body: <SmoothingTab day={day} expiry={expiry} onExpiry={setExpiry} /> },
    { id: 'calendar', label: 'Calendar', body: <CalendarTab key={day.underlying} underlying={day.underlying} /> },
    { id: 'days', label: 'Days and sources', body: <DaysTab day={day} days={days} /> },
  ];
  const shown = tabs.find(({ id }) => id === parameters.tab) ?? tabs[0];
  return (
    <>
      <Headline day={day} />
      <Tabs
        value={shown.id}
        onChange={(tab) => updateRoute({ tab: tab ?? undefined })}
        flex={1}
        mih={520}
        display="flex"
        style={{ flexDirection: 'column' }}
      >
        <Tabs.List mb={10} aria-label="Views of the day">
          {tabs.map(({ id, label }) => (
            <Tabs.Tab key={id} value={id} py={7} px={10}>
              {label}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={shown.id} flex={1} mih={0} display="flex" style={{ flexDirection: 'column', gap: 10 }}>
          {shown.body}
        </Tabs.Panel>
      </Tabs>
    </>
  );
}

function Headline({ day }: { day: MarketDayView }): ReactElement {
  const { spot, atmVol, quotes, expiries, dropped, findings, warnings } = day;
  const faulty = dropped.filter(({ kind }) => kind !== 'in-the-money').length;
  return (
    <Group grow align="stretch" gap={10} flex="none">
      <Stat label="Spot" detail={day.date}>
        {formatNumber(spot, 6)}
      </Stat>
      <Stat label="At-the-money vol" hint="The implied volatility struck at the forward." detail="three months out">
        {formatPercent(atmVol)}
      </Stat>
      <Stat
        label="Usable quotes"
        detail={`${formatCount(expiries.length, 'expiry', 'expiries')}, to ${expiries[expiries.length - 1].expiry}`}
      >
        {formatFixed(quotes.length, 0)}
      </Stat>
      <Stat label="In the region" hint="The quotes that a calibration reads." detail={`region “${day.region.id}”`}>
        {formatFixed(quotes.filter((quote) => quote.inRegion).length, 0)}
      </Stat>
      <Stat
        label="Warnings"
        hint="See the data quality tab."
        tone={warnings > 0 ? 'warning' : undefined}
        detail={`${formatCount(findings.length - warnings, 'note')}, ${formatCount(faulty, 'quote')} dropped`}
      >
        {warnings}
      </Stat>
    </Group>
  );
}
