import { type BoxProps, Button, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { inScreenWords } from '../../common/book-words.ts';
import { formatNumber } from '../../common/format.ts';
import type { PriceKind } from '../../presentation/basis-words.ts';
import { ALERT_LABELS, SEVERITY_TONES } from '../../presentation/risk-glossary.ts';
import type { RunTrade, TradeView } from '../../presentation/run-views.ts';
import { figuresOf } from '../../presentation/trade-figures.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Panel } from '../components/layout/panel.tsx';
import { ScrollRegion } from '../components/layout/scroll-region.tsx';
import { Loaded } from '../components/states/loaded.tsx';
import { Notice } from '../components/states/notice.tsx';
import { linkTo } from '../shell/route.ts';
import { MarkChart } from './mark-chart.tsx';
import { Figures, Justifications, SpreadBar } from './trade-figures.tsx';
import { TradeLinks } from './trade-links.tsx';
import { VerdictTag } from './verdict-tag.tsx';

interface TradePanelProps extends BoxProps {
  run: string;
  trade: string;
  /** Those that its chart shows. By default, those that were judged on. */
  prices?: PriceKind;
}

/** One trade of a run: its mark among the cells' prices, its alerts and its measures. It scrolls within its size. */
export function TradePanel({ run, trade, prices, ...box }: TradePanelProps): ReactElement {
  const query = useApiQuery('runs.trade', { run, trade }, { keepPrevious: true });
  const verdict = query.data && <VerdictTag verdict={query.data.verdict} />;
  return (
    <Panel title={`Trade ${query.data?.id ?? trade}`} actions={verdict} flush {...box}>
      <ScrollRegion label="The trade’s figures">
        <Loaded query={query}>
          {(view) =>
            view ? (
              <>
                <TradeLinks run={run} trade={view.id}>
                  {view.valuation && <GreeksLink trade={view} />}
                </TradeLinks>
                <TradeDetails trade={view} prices={prices} />
              </>
            ) : (
              <Text size="xs" c="dimmed">
                The run has no figures for this trade. They appear once it has finished.
              </Text>
            )
          }
        </Loaded>
      </ScrollRegion>
    </Panel>
  );
}

/** The Book screen works them out, from the terms and the day of this run. */
function GreeksLink({ trade: { id, source } }: { trade: RunTrade }): ReactElement {
  const href = linkTo('book', { ...source, version: String(source.version), trade: id, view: 'greeks' });
  return (
    <Button component="a" href={href} variant="subtle" size="compact-xs">
      Greeks
    </Button>
  );
}

function TradeDetails({ trade, prices }: { trade: RunTrade; prices?: PriceKind }): ReactElement {
  const { valuation, alerts, notes, message } = trade;
  const remarks = [
    ...(valuation && message ? [message] : []),
    ...notes.filter(({ severity }) => severity === 'info').map((note) => note.message),
  ];
  return (
    <Stack gap={8}>
      <div>
        <Text size="xs">{trade.description}</Text>
        <Text size="xs" c="dimmed">
          {termsOf(trade)}
        </Text>
      </div>
      {valuation && <MarkChart trade={trade} valuation={valuation} prices={prices} />}
      <SpreadBar trade={trade} />
      <Justifications trade={trade} />
      {alerts.map((alert) => (
        <Notice key={alert.message} tone={SEVERITY_TONES[alert.severity]}>
          <b>{ALERT_LABELS[alert.kind]}.</b> {inScreenWords(alert.message)}
        </Notice>
      ))}
      {figuresOf(trade, trade.reserveMethod).map((group) => (
        <Figures key={group.title} {...group} />
      ))}
      {remarks.length > 0 && (
        <Text size="xs" c="dimmed">
          {remarks.map(inScreenWords).join(' ')}
        </Text>
      )}
    </Stack>
  );
}

function termsOf({ quantity, underlying, maturityDate, desk, trader, details = {} }: TradeView): string {
  const decimals = Number.isInteger(quantity) ? 1 : 6;
  const position =
    quantity !== null && `${quantity < 0 ? 'Short' : 'Long'} ${formatNumber(Math.abs(quantity), decimals)}`;
  const carried = Object.entries(details).map(([heading, text]) => `${heading}: ${text}`);
  return [position, underlying, maturityDate && `matures ${maturityDate}`, desk, trader, ...carried]
    .filter(Boolean)
    .join(' · ');
}
