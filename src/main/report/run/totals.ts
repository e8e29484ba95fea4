import { formatFixed, formatPercent } from '../../../common/format.ts';
import type { Dimension, GroupTotal, Reserve } from '../../../engine/risk/assessment.ts';
import { hasPrices } from '../../../engine/risk/summary.ts';
import type { Estimate } from '../../../engine/simulation/request.ts';
import { DIMENSION_LABELS, GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { type Block, type RowColumn, type Section, type TableCell, tableOf } from '../document/blocks.ts';
import { atMost, moneyEstimateCell, type Subject, wherePriced } from './subject.ts';

const DIMENSIONS: Dimension[] = ['desk', 'product', 'underlying', 'currency'];
const MOST_GROUPS = 60;
const MOST_EXPOSURES = 20;

export function totalSections(subject: Subject): Section[] {
  if (subject.assessment.trades.every(({ valuation }) => valuation === null)) return [];
  return [
    { title: 'Model and calibration risk', landscape: true, blocks: riskBlocks(subject) },
    { title: 'Prudent value and reserve', blocks: reserveBlocks(subject) },
  ];
}

function ratioCell(estimate: Estimate | null): TableCell {
  return (
    estimate && {
      value: estimate.value,
      detail: estimate.standardError > 0 ? `± ${formatPercent(estimate.standardError)}` : undefined,
    }
  );
}

function riskBlocks({ assessment, inputs }: Subject): Block[] {
  const { range, normalisedRange, dispersion } = GLOSSARY;
  const text =
    `Sums over trades, with no netting. After ± is the Monte Carlo standard error. Range: ${range.hint} ` +
    `Normalised range: ${normalisedRange.hint} Deviation / mean: ${dispersion.hint}`;
  const groups = DIMENSIONS.flatMap((dimension) =>
    assessment.groups[dimension].slice(0, MOST_GROUPS).map((group, at) => ({ ...group, dimension, isFirst: at === 0 })),
  );
  const isCut = DIMENSIONS.some((dimension) => assessment.groups[dimension].length > MOST_GROUPS);
  const table = tableOf(
    'By desk, product, underlying and currency',
    groups,
    [
      {
        title: 'By',
        cell: ({ dimension, isFirst }) => ({ value: isFirst ? DIMENSION_LABELS[dimension] : '', bold: true }),
      },
      { title: 'Name', cell: ({ name }) => name },
      ...(inputs.policy.calibration.procedures.length > 1 ? RISK_COLUMNS : RISK_COLUMNS.slice(0, -1)),
    ],
    isCut ? `At most ${MOST_GROUPS} of each kind; the workbook has them all.` : undefined,
  );
  return [{ kind: 'paragraph', muted: true, text }, table];
}

/** The last has nothing to say where there is one procedure. */
const RISK_COLUMNS: RowColumn<GroupTotal>[] = [
  { title: 'In', cell: ({ currency }) => currency },
  { title: 'Trades', format: 'money', cell: ({ tradeCount }) => tradeCount },
  { title: 'Breaches', format: 'money', cell: ({ verdicts }) => verdicts.breach },
  ...wherePriced<GroupTotal>([
    { title: 'Independent value', format: 'money', cell: ({ independentValue }) => independentValue },
    { title: 'Marks less independent', format: 'money', cell: ({ difference }) => difference },
    { group: 'Measures', title: 'Range', format: 'money', cell: ({ measures }) => moneyEstimateCell(measures.range) },
    {
      group: 'Measures',
      title: 'Normalised range',
      format: 'percent',
      cell: ({ measures }) => ratioCell(measures.normalisedRange),
    },
    {
      group: 'Measures',
      title: 'Deviation / mean',
      format: 'percent',
      cell: ({ measures }) => ratioCell(measures.dispersion),
    },
    ...(['model', 'functional', 'procedure'] as const).map(
      (part): RowColumn<GroupTotal> => ({
        group: 'Deviation due to',
        title: GLOSSARY[`${part}Part`].label,
        format: 'money',
        cell: ({ measures }) => moneyEstimateCell(measures.split[part]),
      }),
    ),
  ]),
];

interface ReserveRow extends Reserve {
  name: string;
  currency: string | null;
}

export function reserveColumns(firstTitle: string): RowColumn<ReserveRow>[] {
  return [
    { title: firstTitle, cell: ({ name }) => name },
    { title: 'Currency', cell: ({ currency }) => currency },
    { title: 'Fair value', format: 'money', cell: ({ fairValue }) => fairValue },
    { title: 'Expected value', format: 'money', cell: ({ expectedValue }) => expectedValue },
    { title: 'Prudent value', format: 'money', cell: ({ prudentValue }) => prudentValue.value },
    { title: 'Its error', format: 'money', cell: ({ prudentValue }) => prudentValue.standardError },
    { title: 'Method 1', format: 'money', cell: ({ method1 }) => method1 },
    { title: 'Method 2', format: 'money', cell: ({ method2 }) => method2 },
  ];
}

export function bookReserves({ assessment }: Subject): ReserveRow[] {
  return assessment.totals
    .filter(hasPrices)
    .flatMap(({ currency, reserve, nettedReserve }) => [
      { name: 'Netted by exposure', currency, ...nettedReserve },
      { name: 'Trade by trade', currency, ...reserve },
      ...assessment.groups.side
        .filter((side) => side.currency === currency && hasPrices(side))
        .map((side) => ({ name: `Of which ${side.name.toLowerCase()}`, currency, ...side.reserve })),
    ]);
}

export function largestReserves({ assessment }: Subject): ReserveRow[] {
  return assessment.largestReserves.flatMap((index) => {
    const { id, currency, valuation } = assessment.trades[index];
    return valuation ? { name: id, currency, ...valuation.reserve } : [];
  });
}

function reserveBlocks(subject: Subject): Block[] {
  const { confidence, aggregationFactor, fairValue } = subject.inputs.policy.prudence;
  const text =
    `Prudent value is where a position could be exited with ${formatPercent(confidence, 0)} confidence across the ` +
    'admitted cells, each model weighing the same: the low tail for a long and the high tail for a short. Fair value ' +
    `is the ${fairValue === 'mark' ? 'mark, where there is one' : 'independent price'}. After the Annex to Regulation ` +
    `(EU) 2016/101, with α = ${formatFixed(aggregationFactor, 2)}, method 1 is (1 − α) × (fair − prudent) and method 2 ` +
    'is fair − prudent − α × (expected − prudent). Neither is ever negative. Errors are Monte Carlo standard errors.';
  const exposures = atMost(subject.assessment.exposures, MOST_EXPOSURES);
  const largest = largestReserves(subject);
  return [
    { kind: 'paragraph', muted: true, text },
    tableOf('The book', bookReserves(subject), reserveColumns('Basis')),
    tableOf('By exposure', exposures.shown, reserveColumns('Exposure'), GLOSSARY.exposure.hint + exposures.rest),
    ...(largest.length > 0 ? [tableOf('The largest adjustments', largest, reserveColumns('Trade'))] : []),
  ];
}
