import { SegmentedControl } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { Dimension, GroupTotal } from '../../../engine/risk/assessment.ts';
import { BASIS_WORDS, PRICE_TITLES } from '../../../presentation/basis-words.ts';
import type { BarChart } from '../../../presentation/charts/chart.ts';
import { DIMENSION_LABELS, GLOSSARY } from '../../../presentation/risk-glossary.ts';
import type { RunOverview } from '../../../presentation/run-views.ts';
import { spreadSeries, totalColumns } from '../../../presentation/tables/totals.ts';
import { usePreference } from '../../api/preferences.ts';
import { StandardChart } from '../../components/charts/standard-chart.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';

const DIMENSIONS = Object.entries(DIMENSION_LABELS).map(([value, label]) => ({ value, label }));
const MOST_BARS = 12;
const TOTALS_HINT = `Sums with no netting; the two ratios are averages weighed by value. ${GLOSSARY.standardError.hint}`;
const SPLIT_HINT =
  'Each trade’s standard deviation across the cells that count, by its source and net of noise, summed.';

function spreadChart(groups: readonly GroupTotal[]): BarChart {
  const largest = groups
    .filter(({ measures }) => measures.range.value > 0)
    .sort((a, b) => b.measures.range.value - a.measures.range.value)
    .slice(0, MOST_BARS);
  const categories = largest.map(({ name, currency }) =>
    currency && currency !== name ? `${name}\n${currency}` : name,
  );
  return { kind: 'bars', categories, value: { label: '' }, series: spreadSeries(largest) };
}

export function TotalsView({ overview }: { overview: RunOverview }): ReactElement {
  const { groups, totals, policy } = overview;
  const [dimension, setDimension] = usePreference<Dimension>('marks.dimension', 'product');
  const columns = useMemo(() => totalColumns(DIMENSION_LABELS[dimension], overview), [dimension, overview]);
  const chart = useMemo(() => spreadChart(groups[dimension]), [groups, dimension]);
  const picker = (
    <SegmentedControl
      aria-label="Sum by"
      data={DIMENSIONS}
      value={dimension}
      onChange={(next) => setDimension(next as Dimension)}
    />
  );
  return (
    <>
      <Panel
        title={`Measures of the ${PRICE_TITLES[BASIS_WORDS[policy.basis].prices].toLowerCase()}, summed`}
        hint={TOTALS_HINT}
        actions={picker}
        flush
        flex={1}
        mih={280}
      >
        <DataGrid
          id="marks.totals"
          rows={groups[dimension]}
          columns={columns}
          pinned={1}
          pinnedBottomRowData={totals}
        />
      </Panel>
      <Panel title="Where the cells disagree" hint={SPLIT_HINT} flex={1} mih={220}>
        <StandardChart label="Model, functional and procedure risk in each group" chart={chart} />
      </Panel>
    </>
  );
}
