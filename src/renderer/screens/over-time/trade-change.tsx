import { Table, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { TradeChange } from '../../../engine/risk/day-change/split.ts';
import { changeLineColumns, changeLines, describeMethod } from '../../../presentation/over-time/day-change.ts';
import type { TimelineDay } from '../../../presentation/over-time/timeline.ts';
import { cellText } from '../../../presentation/tables/column.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';
import { Term } from '../../components/layout/term.tsx';
import { Loaded } from '../../components/states/loaded.tsx';

interface TradeChangePanelProps {
  trade: string;
  day: TimelineDay;
  before: TimelineDay | undefined;
}

export function TradeChangePanel({ trade, day, before }: TradeChangePanelProps): ReactElement {
  const input = before ? { run: day.runId, since: before.runId, trades: [trade] } : null;
  const query = useApiQuery('overTime.change', input, { settled: true });
  return (
    <Panel title={before ? `Change from ${before.date} to ${day.date}` : 'The day’s change'} flush w={350} flex="none">
      <ScrollRegion label="The parts of the change">
        {before ? (
          <Loaded query={query}>{({ trades, notes }) => <Parts change={trades[0]} notes={notes} />}</Loaded>
        ) : (
          <Text size="xs" c="dimmed">
            There is no earlier day in this list to compare {day.date} with.
          </Text>
        )}
      </ScrollRegion>
    </Panel>
  );
}

function Parts({ change, notes }: { change: TradeChange; notes: string[] }): ReactElement {
  const [names, ...figures] = changeLineColumns(change);
  return (
    <>
      <Table fz="xs" verticalSpacing={2} horizontalSpacing={4} style={{ fontVariantNumeric: 'tabular-nums' }}>
        <Table.Thead>
          <Table.Tr>
            {[names, ...figures].map(({ title }, at) => (
              <Table.Th key={title} ta={at === 0 ? 'left' : 'right'}>
                {title}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {changeLines(change).map((line) => (
            <Table.Tr key={line.label} fw={line.isTotal ? 600 : undefined} c={line.isDetail ? 'dimmed' : undefined}>
              <Table.Td pl={line.isDetail ? 14 : undefined}>
                <Term hint={line.hint}>{line.label}</Term>
              </Table.Td>
              {figures.map((column) => (
                <Table.Td key={column.title} ta="right">
                  {cellText(column.cell(line), column)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      <Text size="xs" c="dimmed" mt={6}>
        {[describeMethod(change), ...notes].join(' ')}
      </Text>
    </>
  );
}
