import { formatFixed, formatPercent } from '../../../common/format.ts';
import type { Dimension, GroupTotal } from '../../../engine/risk/assessment.ts';
import { hasPrices } from '../../../engine/risk/summary.ts';
import { DIMENSION_LABELS, GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { type Column, textColumn } from '../../../presentation/tables/column.ts';
import type { ReserveRow } from '../../../presentation/tables/totals.ts';
import {
  exposureReserves,
  groupReserves,
  reserveColumns,
  totalColumns,
  tradeReserves,
} from '../../../presentation/tables/totals.ts';
import { type Block, type ReportSection, tableOf } from '../document/blocks.ts';
import { atMost, type ReportedRun } from './reported-run.ts';

const DIMENSIONS: Dimension[] = ['desk', 'product', 'underlying', 'currency'];
const MOST_GROUPS = 60;
const MOST_EXPOSURES = 20;

export function totalSections(run: ReportedRun): ReportSection[] {
  if (run.assessment.trades.every(({ valuation }) => valuation === null)) return [];
  return [
    { title: 'Model and calibration risk', landscape: true, blocks: riskBlocks(run) },
    { title: 'Prudent value and reserve', blocks: reserveBlocks(run) },
  ];
}

function riskBlocks({ assessment, inputs }: ReportedRun): Block[] {
  const { range, normalisedRange, dispersion } = GLOSSARY;
  const text =
    `Sums over trades, with no netting. After ± is the Monte Carlo standard error; a grey figure may be noise. Range: ${range.hint} ` +
    `Normalised range: ${normalisedRange.hint} Deviation / mean: ${dispersion.hint}`;
  const groups = DIMENSIONS.flatMap((dimension) =>
    assessment.groups[dimension].slice(0, MOST_GROUPS).map((group, at) => ({ ...group, dimension, isFirst: at === 0 })),
  );
  const isCut = DIMENSIONS.some((dimension) => assessment.groups[dimension].length > MOST_GROUPS);
  const columns: Column<(typeof groups)[number]>[] = [
    textColumn('By', ({ dimension, isFirst }) => ({ value: isFirst ? DIMENSION_LABELS[dimension] : '', bold: true })),
    ...totalColumns('Name', inputs.policy),
  ];
  const note = isCut ? `At most ${MOST_GROUPS} of each kind; the workbook has them all.` : undefined;
  return [
    { kind: 'paragraph', muted: true, text },
    tableOf('By desk, product, underlying and currency', groups, columns, note),
  ];
}

export function bookReserves({ assessment }: ReportedRun): ReserveRow[] {
  return assessment.totals.filter(hasPrices).flatMap((total) => {
    const sides = assessment.groups.side.filter((side) => side.currency === total.currency);
    return groupReserves<GroupTotal>([
      { ...total, name: 'Netted by exposure', reserve: total.nettedReserve },
      { ...total, name: 'Trade by trade' },
      ...sides.map((side) => ({ ...side, name: `Of which ${side.name.toLowerCase()}` })),
    ]);
  });
}

export function largestReserves({ assessment }: ReportedRun): ReserveRow[] {
  return tradeReserves(assessment.largestReserves.map((index) => assessment.trades[index]));
}

function reserveBlocks(run: ReportedRun): Block[] {
  const { confidence, aggregationFactor, fairValue } = run.inputs.policy.prudence;
  const text =
    `Prudent value is where a position could be exited with ${formatPercent(confidence, 0)} confidence across the ` +
    'admitted cells, each model weighing the same: the low tail for a long and the high tail for a short. Fair value ' +
    `is the ${fairValue === 'mark' ? 'mark, where there is one' : 'independent price'}. After the Annex to Regulation ` +
    `(EU) 2016/101, with α = ${formatFixed(aggregationFactor, 2)}, method 1 is (1 − α) × (fair − prudent) and method 2 ` +
    'is fair − prudent − α × (expected − prudent). Neither is ever negative. Errors are Monte Carlo standard errors.';
  const exposures = atMost(exposureReserves(run.assessment.exposures), MOST_EXPOSURES);
  const largest = largestReserves(run);
  return [
    { kind: 'paragraph', muted: true, text },
    tableOf('The book', bookReserves(run), reserveColumns('Basis')),
    tableOf('By exposure', exposures.shown, reserveColumns('Exposure'), GLOSSARY.exposure.hint + exposures.rest),
    ...(largest.length > 0 ? [tableOf('The largest adjustments', largest, reserveColumns('Trade'))] : []),
  ];
}
