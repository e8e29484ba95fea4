import { formatFixed, formatPercent } from '../../../common/format.ts';
import type { Dimension, GroupTotal } from '../../../engine/risk/assessment.ts';
import { hasPrices } from '../../../engine/risk/summary.ts';
import { BASIS_WORDS, PRICE_TITLES } from '../../../presentation/basis-words.ts';
import { bookedIn } from '../../../presentation/reserve-lines.ts';
import { DIMENSION_LABELS, GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { type Column, grouped, textColumn } from '../../../presentation/tables/column.ts';
import type { ReserveRow } from '../../../presentation/tables/totals.ts';
import {
  exposureReserves,
  groupReserves,
  reserveColumns,
  totalColumns,
  tradeReserves,
} from '../../../presentation/tables/totals.ts';
import { FITTED_RANGE_COLUMNS, spreadColumns, TRADE } from '../../../presentation/tables/trades.ts';
import { type Block, type ReportSection, tableOf } from '../document/blocks.ts';
import { atMost, outlineOf, type ReportedRun, tradesOf, widestFirst } from './reported-run.ts';

const DIMENSIONS: Dimension[] = ['desk', 'product', 'underlying', 'currency'];
const MOST_GROUPS = 60;
const MOST_EXPOSURES = 20;
const MOST_SPREADS = 20;

const RESERVE_WORDS = {
  market: {
    prudent:
      'It is the mean of the anchored values that count around that quantile, less an allowance for the quotes’ bid and ask and for extrapolation.',
    lines:
      'Model risk (Article 11) is the reserve that the anchored prices alone would give, without Europeans and digitals; the rest is price uncertainty (Article 9).',
  },
  fitted: {
    prudent: 'It is that quantile of the values as fitted that count, each model weighing the same.',
    lines: 'On the fitted basis all of it is model risk (Article 11).',
  },
};

const CORRELATION_LINE =
  ' Baskets and quantos have a further allowance for their low and high correlations, which is a line of its own.';

export function totalSections(run: ReportedRun): ReportSection[] {
  if (run.assessment.trades.every(({ valuation }) => valuation === null)) return [];
  return [
    { title: 'Model and calibration risk', landscape: true, blocks: [...riskBlocks(run), ...spreadTable(run)] },
    { title: 'The reserve', landscape: true, blocks: reserveBlocks(run) },
  ];
}

function riskBlocks(run: ReportedRun): Block[] {
  const { assessment, inputs } = run;
  const { range, normalisedRange, dispersion } = GLOSSARY;
  const text =
    `Of the ${PRICE_TITLES[BASIS_WORDS[inputs.policy.basis].prices].toLowerCase()}, summed over trades with no netting. After ± is the Monte Carlo standard error; a grey figure may be noise. ${range.label}: ${range.hint} ` +
    `Normalised range: ${normalisedRange.hint} Deviation / mean: ${dispersion.hint}`;
  const groups = DIMENSIONS.flatMap((dimension) =>
    assessment.groups[dimension].slice(0, MOST_GROUPS).map((group, at) => ({ ...group, dimension, isFirst: at === 0 })),
  );
  const isCut = DIMENSIONS.some((dimension) => assessment.groups[dimension].length > MOST_GROUPS);
  const columns: Column<(typeof groups)[number]>[] = [
    textColumn('By', ({ dimension, isFirst }) => ({ value: isFirst ? DIMENSION_LABELS[dimension] : '', bold: true })),
    ...totalColumns('Name', outlineOf(run)),
  ];
  const note = isCut ? `At most ${MOST_GROUPS} of each kind; the workbook has them all.` : undefined;
  return [
    { kind: 'paragraph', muted: true, text },
    tableOf('By desk, product, underlying and currency', groups, columns, note),
  ];
}

function spreadTable(run: ReportedRun): Block[] {
  const { shown, rest } = atMost(
    widestFirst(
      run,
      tradesOf(run).filter(({ spread }) => spread),
    ),
    MOST_SPREADS,
  );
  const parts = spreadColumns(run.assessment.joints.length > 0);
  const columns = [
    TRADE.id,
    ...grouped(GLOSSARY.marketRange.label, [TRADE.low, TRADE.high]),
    ...grouped('Its width is made of', parts.slice(0, -1)),
    ...grouped(GLOSSARY.fittedRange.label, [...FITTED_RANGE_COLUMNS, ...parts.slice(-1)]),
  ];
  const note = `Of one unit, the widest in money first. Fit error: ${GLOSSARY.fitError.hint}${rest}`;
  return shown.length > 0 ? [tableOf('What the ranges are made of', shown, columns, note)] : [];
}

export function bookReserves({ assessment }: ReportedRun): ReserveRow[] {
  return assessment.totals.filter(hasPrices).flatMap((total) => {
    const sides = assessment.groups.side.filter((side) => side.currency === total.currency);
    const [netted, ...gross] = groupReserves<GroupTotal>([
      { ...total, name: 'Netted by exposure', reserve: total.nettedReserve },
      { ...total, name: 'Trade by trade' },
      ...sides.map((side) => ({ ...side, name: `Of which ${side.name.toLowerCase()}` })),
    ]);
    return [{ ...netted, booked: bookedIn(assessment.headline, total.currency) }, ...gross];
  });
}

export function largestReserves({ assessment }: ReportedRun): ReserveRow[] {
  return tradeReserves(assessment.largestReserves.map((index) => assessment.trades[index]));
}

function reserveBlocks(run: ReportedRun): Block[] {
  const { policy } = run.inputs;
  const { confidence, aggregationFactor, fairValue, method } = policy.prudence;
  const words = RESERVE_WORDS[policy.basis];
  const text =
    `Prudent value is where a position could be exited with ${formatPercent(confidence, 0)} confidence: the low tail ` +
    `for a long and the high tail for a short. ${words.prudent} Fair value ` +
    `is the ${fairValue === 'mark' ? 'mark, where there is one' : 'independent price'}. After the Annex to Regulation ` +
    `(EU) 2016/101, with α = ${formatFixed(aggregationFactor, 2)}, method 1 is (1 − α) × (fair − prudent) and method 2 ` +
    `is fair − prudent − α × (expected − prudent). The reserve is by method ${method.at(-1)}. It is never negative for ` +
    `a trade or an exposure, so a sum of them can exceed the formula. ${words.lines}${run.assessment.joints.length > 0 ? CORRELATION_LINE : ''} Errors are Monte Carlo standard errors.`;
  const exposures = atMost(exposureReserves(run.assessment.exposures), MOST_EXPOSURES);
  const largest = largestReserves(run);
  return [
    { kind: 'paragraph', muted: true, text },
    tableOf('The book', bookReserves(run), reserveColumns('Summed', outlineOf(run))),
    tableOf(
      'By exposure',
      exposures.shown,
      reserveColumns('Exposure', outlineOf(run)),
      GLOSSARY.exposure.hint + exposures.rest,
    ),
    ...(largest.length > 0 ? [tableOf('The largest reserves', largest, reserveColumns('Trade', outlineOf(run)))] : []),
  ];
}
