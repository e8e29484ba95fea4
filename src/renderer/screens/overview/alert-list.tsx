import { Anchor, SegmentedControl, Table, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { inScreenWords } from '../../../common/book-words.ts';
import { formatCount, formatMoney } from '../../../common/format.ts';
import type { Alert, AlertKind, Severity } from '../../../engine/risk/assessment.ts';
import { ALERT_LABELS, GLOSSARY, SEVERITY_LABELS, SEVERITY_TONES } from '../../../presentation/risk-glossary.ts';
import type { RunOverview } from '../../../presentation/run-views.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { Term } from '../../components/layout/term.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { linkTo } from '../../shell/route.ts';

const OF_THE_QUOTES: readonly AlertKind[] = ['stale-data', 'arbitrage', 'data-quality'];

export function AlertList({ overview }: { overview: RunOverview }): ReactElement {
  const { alerts, headline } = overview;
  const [shown, setShown] = useState('all');
  const severities = (Object.keys(SEVERITY_LABELS) as Severity[]).filter((each) => headline.alerts[each] > 0);
  const choices = [
    { value: 'all', label: `All ${alerts.length}` },
    ...severities.map((value) => ({ value, label: `${SEVERITY_LABELS[value]} ${headline.alerts[value]}` })),
  ];
  const filter = severities.length > 1 && (
    <SegmentedControl aria-label="Severity" data={choices} value={shown} onChange={setShown} />
  );
  const rows = [...alerts.entries()].filter(([, { severity }]) => shown === 'all' || severity === shown);
  return (
    <Panel title="Needs attention" actions={filter} flush flex={1}>
      {alerts.length === 0 ? (
        <EmptyState title="Nothing needs attention">No threshold of the policy was crossed.</EmptyState>
      ) : (
        <ScrollRegion label="Alerts">
          <Table stickyHeader>
            <Table.Thead>
              <Table.Tr>
                <Table.Th w={140}>Alert</Table.Th>
                <Table.Th ta="right" w={96}>
                  <Term hint={GLOSSARY.stake.hint}>{GLOSSARY.stake.label}</Term>
                </Table.Th>
                <Table.Th>What happened, and what to do</Table.Th>
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {rows.map(([index, alert]) => (
                <AlertRow key={index} alert={alert} link={linkOf(overview, alert, index)} />
              ))}
            </Table.Tbody>
          </Table>
        </ScrollRegion>
      )}
    </Panel>
  );
}

interface Link {
  label: string;
  href: string;
}

function linkOf({ header, markets }: RunOverview, { kind, tradeIds, underlying }: Alert, index: number): Link {
  const run = header.id;
  const [trade] = tradeIds;
  if (tradeIds.length === 1) return { label: 'Show the trade', href: linkTo('marks', { run, trade }) };
  if (tradeIds.length > 1) {
    const label = `Show the ${formatCount(tradeIds.length, 'trade')}`;
    return { label, href: linkTo('marks', { run, trade, alert: String(index) }) };
  }
  if (kind === 'policy-override') return { label: 'Show the policy', href: linkTo('policy') };
  const market = markets.find((each) => each.underlying === underlying);
  if (!market || kind === 'currency')
    return { label: 'Show the book', href: linkTo('book', { book: header.bookName }) };
  const day = { underlying: market.underlying, date: market.date };
  return OF_THE_QUOTES.includes(kind)
    ? { label: 'Show the quotes', href: linkTo('market', day) }
    : { label: 'Show the fits', href: linkTo('calibration', day) };
}

function AlertRow({ alert, link }: { alert: Alert; link: Link }): ReactElement {
  const { kind, severity, stake, message } = alert;
  return (
    <Table.Tr style={{ verticalAlign: 'baseline' }}>
      <Table.Td>
        <Tag tone={SEVERITY_TONES[severity]} title={SEVERITY_LABELS[severity]}>
          {ALERT_LABELS[kind]}
        </Tag>
      </Table.Td>
      <Table.Td ta="right" fw={600} style={{ whiteSpace: 'pre' }}>
        {stake.map(({ amount, currency }) => formatMoney(amount, currency)).join('\n') || (
          <Text span size="xs" c="dimmed">
            {severity === 'info' ? '' : 'not known'}
          </Text>
        )}
      </Table.Td>
      <Table.Td style={{ fontVariantNumeric: 'normal' }}>
        {inScreenWords(message)}{' '}
        <Anchor href={link.href} size="xs" underline="always" c="var(--accent)" style={{ whiteSpace: 'nowrap' }}>
          {link.label}
        </Anchor>
      </Table.Td>
    </Table.Tr>
  );
}
