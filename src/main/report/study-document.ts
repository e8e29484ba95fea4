import type { Analysis } from '../../engine/studies/analyse.ts';
import type { ChartGroup, StudyChart, StudyTable } from '../../engine/studies/findings.ts';
import { presets } from '../../engine/studies/presets/index.ts';
import type { StudyData } from '../../engine/studies/study-data.ts';
import { studyChart } from '../../presentation/charts/study.ts';
import type { ColumnHeading } from '../../presentation/tables/column.ts';
import { studyColumns } from '../../presentation/tables/study.ts';
import type { Block, Chart, ReportDocument, ReportSection, Table } from './document/blocks.ts';
import { tableOf } from './document/blocks.ts';
import { chartTable, summariseChart } from './document/chart-data.ts';

/** A PDF is for reading: of a longer group it draws charts evenly spread. The workbook has them all. */
const MOST_PRINTED_CHARTS = 18;
const MOST_RANKS_ON_PAGE_ONE = 6;

export interface StudyReport extends Analysis {
  id: string;
  data: StudyData;
  facts: [label: string, text: string][];
  synthetic: boolean;
  createdAt: string;
}

export function studyDocument(report: StudyReport, format: 'pdf' | 'xlsx'): ReportDocument {
  const { id, data, facts, conclusion, notices, parts, synthetic, createdAt } = report;
  const { label, question } = presets.get(data.definition.preset);
  const opening: Block[] = [
    { kind: 'heading', text: question },
    ...conclusion.map((text): Block => ({ kind: 'paragraph', text })),
    ...(format === 'pdf' ? topOfRanking(parts) : []),
    { kind: 'facts', title: 'The study', facts },
    ...notices.map((text): Block => ({ kind: 'notice', tone: 'warning', text })),
  ];
  const sections = parts.map(({ title, findings }): ReportSection => {
    const blocks = findings.flatMap((finding): Block[] => {
      if (finding.kind === 'charts') return format === 'pdf' ? printedCharts(finding) : chartSheets(finding);
      return format === 'pdf' && finding.isDetail ? [] : [tableBlock(finding)];
    });
    return { title, landscape: true, blocks };
  });
  return {
    title: `Study: ${label.toLowerCase()}`,
    subtitle: `${data.definition.underlying}, ${data.dates[0]} to ${data.dates.at(-1)}`,
    reference: `Study ${id}`,
    labels: synthetic ? ['Synthetic data'] : [],
    createdAt,
    sections: [{ title: 'Summary', landscape: true, blocks: opening }, ...sections],
  };
}

/** So that page one stands alone. */
function topOfRanking(parts: Analysis['parts']): Block[] {
  const ranking = parts.flatMap(({ findings }) => findings).find(({ id }) => id === 'ranking');
  if (ranking?.kind !== 'table') return [];
  const { rows } = ranking;
  const shown = Math.min(rows.length, MOST_RANKS_ON_PAGE_ONE);
  const title = shown < rows.length ? `The best ${shown} of ${rows.length} cells` : ranking.title;
  return [tableBlock({ ...ranking, title, rows: rows.slice(0, shown) })];
}

function tableBlock(table: StudyTable): Table {
  return tableOf(table.title, table.rows, studyColumns(table), table.note);
}

function printedCharts({ title, note, charts }: ChartGroup): Block[] {
  const stride = Math.ceil(charts.length / MOST_PRINTED_CHARTS);
  // A group may run over several pages, so each chart says what it is of.
  const named = charts.length > 2 ? charts.map((chart) => ({ ...chart, title: `${title}: ${chart.title}` })) : charts;
  const printed = named.filter((_, index) => index % stride === 0).map(chartBlock);
  const rest = stride > 1 ? ` These are ${printed.length} of ${charts.length}; the workbook has them all.` : '';
  const rows = [...Map.groupBy(printed, (_, index) => Math.floor(index / 2)).values()];
  return [
    { kind: 'heading', text: title },
    { kind: 'paragraph', text: note + rest, muted: true },
    ...rows.map((blocks): Block => (printed.length > 1 ? { kind: 'side-by-side', blocks } : blocks[0])),
  ];
}

/** A group is one sheet, where the workbook would otherwise make one for each of its charts. */
function chartSheets({ title, note, charts }: ChartGroup): Block[] {
  const tables = charts.map((chart) => chartTable(chartBlock(chart)));
  const columns = new Map(tables.flatMap((table) => table.columns.map((column) => [column.title, column])));
  const isMixed = new Set(charts.map(({ format }) => format)).size > 1;
  const plain = (column: ColumnHeading): ColumnHeading =>
    isMixed && column.format === 'percent' ? { title: column.title, format: 'number' } : column;
  const rows = tables.flatMap((table) => {
    const places = [...columns.keys()].map((name) => table.columns.findIndex((column) => column.title === name));
    return table.rows.map((row) => [table.title, ...places.map((place) => row[place] ?? null)]);
  });
  return [{ kind: 'table', title, note, columns: [{ title: 'Chart' }, ...[...columns.values()].map(plain)], rows }];
}

function chartBlock(chart: StudyChart): Chart {
  return { ...studyChart(summariseChart(chart)), title: chart.title };
}
