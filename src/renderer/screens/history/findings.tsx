import { Flex, Select, Text } from '@mantine/core';
import { type ReactElement, useCallback, useMemo, useState } from 'react';
import type { StudyTable, TableRow } from '../../../engine/studies/findings.ts';
import type { DrawnFinding, DrawnGroup } from '../../../main/workflows/studies/views.ts';
import type { SummarisedChart } from '../../../presentation/charts/study.ts';
import { studyChart } from '../../../presentation/charts/study.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { studyColumns } from '../../../presentation/tables/study.ts';
import { StandardChart } from '../../components/charts/standard-chart.tsx';
import { leastWidth, widthFor } from '../../components/grid/column-definitions.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { updateRoute } from '../../shell/route.ts';

const ROW_HEIGHT = 26;
const MOST_VISIBLE_ROWS = 18;
/** The header, the footer and room for a scroll bar. */
const GRID_FRAME = 78;
const SCROLL_BAR = 20;
const NARROWEST_PANEL = 480;
const WIDEST_TEXT = 900;
const HINT = ' Drag the bar’s ends to zoom; click a day to open its grid.';

/** Draws any preset's tables and charts. Neighbours share a row where they fit. */
export function Findings({ findings }: { findings: DrawnFinding[] }): ReactElement {
  const hinted = findings.find((finding) => finding.kind === 'charts' && finding.charts[0].kind === 'lines');
  return (
    <Flex wrap="wrap" gap={10} flex="none">
      {findings.map((finding) =>
        finding.kind === 'table' ? (
          <TablePanel key={finding.id} table={finding} />
        ) : (
          <ChartPanel key={finding.id} group={finding} hint={finding === hinted ? HINT : ''} />
        ),
      )}
    </Flex>
  );
}

function Note({ children, px }: { children: string; px?: number }): ReactElement {
  return (
    <Text size="xs" c="dimmed" px={px} pb={6}>
      {children}
    </Text>
  );
}

function ChartPanel({ group, hint }: { group: DrawnGroup; hint: string }): ReactElement {
  const { title, note, charts } = group;
  const [chosen, setChosen] = useState<string | null>(null);
  const chart = charts.find((candidate) => candidate.title === chosen) ?? charts[0];
  const content = useMemo(() => studyChart(chart), [chart]);
  const openNearestDay = (time: number): void => {
    const distance = (date: string): number => Math.abs(Date.parse(date) - time);
    if (chart.kind === 'lines') updateRoute({ date: chart.dates.toSorted((a, b) => distance(a) - distance(b))[0] });
  };
  const titles = charts.map((candidate) => candidate.title);
  const picker = charts.length > 1 && (
    <Select
      aria-label={`${title}: which chart`}
      w={Math.min(36 + widthFor(Math.max(...titles.map(({ length }) => length))), 290)}
      data={titles}
      searchable={titles.length > 12}
      value={chart.title}
      onChange={setChosen}
    />
  );
  return (
    <Panel title={title} actions={picker} flex={`1 1 ${NARROWEST_PANEL}px`}>
      <Note>{note + hint}</Note>
      <Flex direction="column" flex={1} mih={heightOf(chart)}>
        <StandardChart
          label={`${title}: ${chart.title}`}
          chart={content}
          zoom={chart.kind === 'lines' ? 'slider' : undefined}
          onClickAt={openNearestDay}
        />
      </Flex>
    </Panel>
  );
}

function heightOf(chart: SummarisedChart): number {
  if (chart.kind === 'boxes') return Math.max(230, 24 * chart.names.length + 40);
  return chart.kind === 'bars' ? Math.max(230, 26 * chart.categories.length + 60) : 230;
}

function TablePanel({ table }: { table: StudyTable }): ReactElement {
  const { id, title, note, rows } = table;
  const columns = useMemo(() => studyColumns(table), [table]);
  const adapt = useCallback(
    (column: Column<TableRow>) => ({ minWidth: leastWidth(column, rows, WIDEST_TEXT) }),
    [rows],
  );
  const width = useMemo(
    () => columns.reduce((total, column) => total + adapt(column).minWidth, SCROLL_BAR),
    [columns, adapt],
  );
  const opensTrades = id === 'trades';
  const openTrade = (row: TableRow): void => updateRoute({ tab: 'trade', trade: String(row.trade) });
  return (
    <Panel title={title} flex={`1 1 ${Math.max(width, NARROWEST_PANEL)}px`} flush>
      <Note px={10}>{opensTrades ? `${note} Double-click one, or press Enter, to see its life.` : note}</Note>
      <Flex
        direction="column"
        flex={1}
        mih={Math.max(ROW_HEIGHT * Math.min(rows.length, MOST_VISIBLE_ROWS) + GRID_FRAME, 146)}
      >
        <DataGrid<TableRow>
          id={`study.${id}`}
          rows={rows}
          columns={columns}
          adapt={adapt}
          pinned={columns[0]?.format === 'text' ? 1 : 0}
          onOpen={opensTrades ? openTrade : undefined}
        />
      </Flex>
    </Panel>
  );
}
