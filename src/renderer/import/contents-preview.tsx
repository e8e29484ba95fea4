import { Group, NativeSelect, Stack, Text } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { formatCount, formatFixed, formatNumber, formatSome } from '../../common/format.ts';
import { SERIES_LABELS } from '../../common/market-files.ts';
import type { ContentsPreview, PreviewDay } from '../../main/workflows/market/preview-market.ts';
import { recordsText } from '../../presentation/record-words.ts';
import { StandardChart } from '../components/charts/standard-chart.tsx';
import { Panel } from '../components/layout/panel.tsx';
import { ScrollRegion } from '../components/layout/scroll-region.tsx';
import { SyntheticTag } from '../components/layout/tag.tsx';
import { Notice } from '../components/states/notice.tsx';
import { previewPlot } from './preview-plot.ts';

const STATUS_WORDS = { new: 'new', corrected: 'to become a new version', unchanged: 'already in the workspace' };

/** What importing would bring: a plot to check the reading by eye, and all that the reader has to say. */
export function ContentsPreviewPanels({ contents }: { contents: ContentsPreview }): ReactElement {
  const { notes, rejected, rejectedCount, underlyings } = contents;
  const latest = [contents.day ?? [], contents.otherDays].flat();
  const [chosen, choose] = useState<string>();
  const day = latest.find(({ underlying }) => underlying === chosen) ?? latest.at(0);
  const plot = useMemo(() => previewPlot(day, contents.plot), [day, contents.plot]);
  const findings = [...new Map([...(day?.findings ?? []), ...notes].map((each) => [each.message, each])).values()];
  const actions = (
    <>
      {day?.synthetic && <SyntheticTag />}
      {latest.length > 1 && (
        <NativeSelect
          aria-label="Underlying to show"
          data={latest.map(({ underlying }) => underlying)}
          value={day?.underlying}
          onChange={({ target }) => choose(target.value)}
        />
      )}
    </>
  );
  findings.sort((a, b) => Number(b.severity === 'warning') - Number(a.severity === 'warning'));
  return (
    <Group grow align="stretch" gap={10} flex={1} mih={230} wrap="nowrap">
      {plot && (
        <Panel title={plot.title} actions={actions}>
          <StandardChart label={plot.title} chart={plot} />
        </Panel>
      )}
      <Panel flush title={underlyings.length > 0 ? `What was read: ${formatSome(underlyings)}` : 'What was read'}>
        <ScrollRegion label="Findings">
          <Stack gap={6}>
            {summaryLines(contents, latest).map((line) => (
              <Text key={line} size="xs">
                {line}
              </Text>
            ))}
            {rejectedCount > 0 && (
              <details style={{ fontSize: 12 }}>
                <summary style={{ cursor: 'pointer' }}>
                  {formatCount(rejectedCount, 'row or quote', 'rows or quotes')} left out
                  {rejectedCount > rejected.length && ` (the first ${rejected.length})`}
                </summary>
                <Text size="xs" c="dimmed" style={{ whiteSpace: 'pre-line' }}>
                  {rejected
                    .map(
                      ({ file, row, optionType, reason }) =>
                        `${file}, row ${row}${optionType ? `, ${optionType}` : ''}: ${reason}`,
                    )
                    .join('\n')}
                </Text>
              </details>
            )}
            {findings.map(({ severity, message }) => (
              <Notice key={message} tone={severity}>
                {message}
              </Notice>
            ))}
          </Stack>
        </ScrollRegion>
      </Panel>
    </Group>
  );
}

function summaryLines(
  { underlyings, days, series, records }: ContentsPreview,
  latest: readonly PreviewDay[],
): string[] {
  const ofDays = latest.map((day) => {
    const line = daysLine(
      day,
      days.filter(({ underlying }) => underlying === day.underlying),
    );
    return underlyings.length > 1 ? `${day.underlying}, ${line}` : line;
  });
  const ofSeries = series.map(
    ({ kind, underlying, rows, from, to }) =>
      `${formatCount(rows, SERIES_LABELS[kind])} of ${underlying}, ${from === to ? from : `${from} to ${to}`}.`,
  );
  return [...ofDays, ...ofSeries, ...records.map((each) => `${recordsText(each)}.`)];
}

function daysLine(day: PreviewDay, days: ContentsPreview['days']): string {
  const facts = `spot ${formatNumber(day.spot, 6)}, ${formatCount(day.quotes, 'quote')} in ${formatCount(day.expiries.length, 'expiry', 'expiries')}`;
  if (days.length === 1) return `${day.date} (${STATUS_WORDS[days[0].status]}): ${facts}.`;
  const counts = [...Map.groupBy(days, ({ status }) => status)].map(
    ([status, same]) => `${formatFixed(same.length, 0)} ${STATUS_WORDS[status]}`,
  );
  return `${formatCount(days.length, 'day')} from ${days[0].date} to ${day.date}: ${counts.join(', ')}. The latest: ${facts}.`;
}
