import { Group, SegmentedControl, Stack, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { decimalsFor, formatCount, formatFixed, formatMoney, NO_FIGURE } from '../../../common/format.ts';
import type { TradePricing } from '../../../main/workflows/book/pricing.ts';
import { BASIS_WORDS, basisOf, type PriceKind } from '../../../presentation/basis-words.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { marketFigures } from '../../../presentation/trade-figures.ts';
import { levelWords } from '../../../presentation/trade-words.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';
import { Stat } from '../../components/layout/stat.tsx';
import { SyntheticTag, Tag } from '../../components/layout/tag.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { MarkChart } from '../../runs/mark-chart.tsx';
import { PriceKindSwitch } from '../../runs/price-kind-switch.tsx';
import { Figures, Justifications, SpreadBar } from '../../runs/trade-figures.tsx';
import { VerdictTag } from '../../runs/verdict-tag.tsx';
import { useRoute } from '../../shell/route.ts';
import { CellPrices, GreeksGrid } from './cell-grids.tsx';
import { OutlookView } from './outlook-view.tsx';
import { StandingNotices, StandingTag } from './standing.tsx';
import { SweepView } from './sweep-view.tsx';
import { type Submission, usePricing } from './use-pricing.ts';

const VIEWS = [
  { value: 'prices', label: 'Prices' },
  { value: 'greeks', label: 'Greeks' },
  { value: 'sweep', label: 'Vary a term' },
];

const TITLES: Record<string, string> = { greeks: 'By cell, as fitted', outlook: 'Beside the price' };
const OUTLOOK_LABELS = { note: 'Schedule', swap: 'Variance' };

interface TradeResultsProps {
  submission: Submission;
  date?: string;
  /** The form has changed since. */
  isStale: boolean;
}

export function TradeResults({ submission, date, isStale }: TradeResultsProps): ReactElement {
  const pricing = usePricing('books.price', submission, { cells: submission.cells, date });
  const outlook = pricing.data?.outlook;
  const views = outlook ? VIEWS.toSpliced(1, 0, { value: 'outlook', label: OUTLOOK_LABELS[outlook.kind] }) : VIEWS;
  const asked = useRoute().parameters.view;
  const [chosenView, setView] = useState(VIEWS.find(({ value }) => value === asked)?.value ?? 'prices');
  const view = chosenView === 'outlook' && !outlook ? 'prices' : chosenView;
  const [chosenKind, setKind] = useState<PriceKind>();
  const valuation = pricing.data?.valuation;
  const hasAnchored = pricing.data?.cells.some(({ anchored }) => anchored) ?? false;
  const kind = hasAnchored && valuation ? (chosenKind ?? BASIS_WORDS[basisOf(valuation)].prices) : 'fitted';
  const picker = (
    <>
      {view === 'prices' && <PriceKindSwitch value={kind} hasAnchored={hasAnchored} onChange={setKind} />}
      <SegmentedControl aria-label="What to show" data={views} value={view} onChange={setView} />
    </>
  );
  return (
    <Stack gap={8} flex={1} miw={0}>
      <Loaded query={pricing}>
        {(priced) => (
          <>
            <Heading priced={priced} isStale={isStale} />
            <Summary priced={priced} />
            <StandingNotices standing={priced} />
            {priced.cells.length > 0 && (
              <Panel
                title={TITLES[view] ?? 'By cell'}
                hint={view === 'outlook' ? undefined : GLOSSARY.cell.hint}
                actions={picker}
                flush={view !== 'sweep'}
                flex={1}
                mih={300}
              >
                {view === 'prices' && <Prices priced={priced} kind={kind} />}
                {view === 'outlook' && outlook && <OutlookView outlook={outlook} />}
                {view === 'greeks' && <GreeksGrid submission={submission} date={date} priced={priced} />}
                {view === 'sweep' && <SweepView submission={submission} date={date} axes={priced.axes} />}
              </Panel>
            )}
          </>
        )}
      </Loaded>
    </Stack>
  );
}

function Prices({ priced, kind }: { priced: TradePricing; kind: PriceKind }): ReactElement {
  const { valuation } = priced;
  return (
    <ScrollRegion label="Prices by cell">
      <Stack gap={8}>
        <Justifications trade={priced} />
        <SpreadBar trade={priced} />
        {valuation && marketFigures(priced, valuation).map((group) => <Figures key={group.title} {...group} />)}
        <CellPrices priced={priced} kind={kind} />
        {valuation && <MarkChart trade={priced} valuation={valuation} prices={kind} />}
      </Stack>
    </ScrollRegion>
  );
}

function Heading({ priced, isStale }: { priced: TradePricing; isStale: boolean }): ReactElement {
  const { underlying, date, paths, policyVersion, valuation } = priced;
  return (
    <div>
      <Group gap="xs">
        <Text fw={600}>{priced.description}</Text>
        <StandingTag standing={priced} />
        {priced.synthetic && <SyntheticTag />}
        {isStale && <Tag tone="warning">The form has changed: price again</Tag>}
      </Group>
      <Text size="xs" c="dimmed">
        {underlying}
        {levelWords(priced)} on {date} · policy version {policyVersion} · up to {formatCount(paths, 'path')}
        {valuation && ` · ${BASIS_WORDS[basisOf(valuation)].label.toLowerCase()}`}
      </Text>
    </div>
  );
}

function Summary({ priced }: { priced: TradePricing }): ReactElement | null {
  const { valuation, check, verdict, mark, quantity, currency } = priced;
  if (!valuation) return null;
  const price = (value: number): string => formatFixed(value, decimalsFor(valuation.highOfAll));
  const { independent, low, high, lowOfAll, highOfAll, fitted } = valuation;
  const basis = basisOf(valuation);
  const beside =
    basis === 'market'
      ? `as fitted ${price(fitted.low)} to ${price(fitted.high)}`
      : `all cells ${price(lowOfAll)} to ${price(highOfAll)}`;
  const lean = check?.lean
    ? `${check.lean} the book by ${formatMoney(Math.abs(check.money), currency)}`
    : `within noise${basis === 'market' ? ' and the quotes’ spread' : ''}`;
  return (
    <Group grow align="stretch" gap={8} flex="none">
      <Stat
        label="Independent price"
        hint={BASIS_WORDS[basis].independent.hint}
        detail={`± ${price(independent.standardError)} · position ${formatMoney(quantity && quantity * independent.value, currency)}`}
      >
        {price(independent.value)}
      </Stat>
      <Stat {...BASIS_WORDS[basis].range} detail={beside}>
        {price(low)} to {price(high)}
      </Stat>
      <Stat {...GLOSSARY.mark} detail={check ? lean : 'none to check'}>
        <Group gap="xs">
          {mark === null ? NO_FIGURE : price(mark)}
          {verdict && <VerdictTag verdict={verdict} />}
        </Group>
      </Stat>
    </Group>
  );
}
