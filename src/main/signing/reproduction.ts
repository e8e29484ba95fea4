// How far a recomputed run may lie from the one that an evidence file states.
import type { AlertKind, Assessment } from '../../engine/risk/assessment.ts';
import type { PriceColumn, RunResults } from '../../engine/risk/run.ts';

/** Room for the last digits of another machine's arithmetic, and for nothing that a report would show. */
const ROUNDING = 1e-10;

/** For what comes of a quadrature, or of single-precision paths that are the same but for their last bits. */
export const LOOSE_ROUNDING = 1e-6;

/** A fit's errors sum far wings, where the last bits of a price are much of an implied vol. */
export const FIT_ERROR_ROUNDING = 1e-4;

/** Of the difference of two independent estimates. Wide, because a grid holds thousands of prices. */
const STANDARD_ERRORS = 6;

/** A vega that is off by more than this was edited: another rounding moves it far less. */
const VEGA_ROUNDING = 1e-2;

/** The figures of an assessment that are read off the scatter of the paths, and so do not follow from the prices. */
const FROM_PATHS = new Set([
  'standardError',
  'split',
  'normalisedRange',
  'vega',
  'volPoints',
  'lean',
  'justifications',
]);

const ALERTS_FROM_PATHS = new Set<AlertKind>([
  'model-risk',
  'calibration-risk',
  'leaning-marks',
  'noisy-verdict',
  'simulation-bias',
  'price-jump',
  'parameter-jump',
  'beyond-quotes',
  'poor-fit',
]);

export function isSameFigure(stated: number, computed: number, rounding: number, noise = 0): boolean {
  return Math.abs(stated - computed) <= noise + rounding * Math.max(1, Math.abs(computed));
}

/** The first place at which two JSON values differ by more than rounding, as a phrase. */
export function findDifference(stated: unknown, computed: unknown, path: string, rounding = ROUNDING): string | null {
  if (stated === computed) return null;
  if (typeof stated === 'number' && typeof computed === 'number' && isSameFigure(stated, computed, rounding)) {
    return null;
  }
  if (!(stated instanceof Object && computed instanceof Object) || Array.isArray(stated) !== Array.isArray(computed)) {
    return `${path} is ${abridge(stated)} in the evidence and ${abridge(computed)} here`;
  }
  for (const key of new Set([...Object.keys(stated), ...Object.keys(computed)])) {
    const difference = findDifference(Reflect.get(stated, key), Reflect.get(computed, key), `${path}.${key}`, rounding);
    if (difference) return difference;
  }
  return null;
}

function abridge(value: unknown): string {
  return JSON.stringify(value)?.slice(0, 60) ?? 'absent';
}

type Price = { value: number | null; standardError: number };

/** Whether a stated price stands beside the recomputed one. */
export type Agreement = (stated: Price, computed: Price) => boolean;

/**
 * A coefficient that rounds otherwise sends a few paths to the other side of a barrier, and a standard error is never
 * less than one path's share. Only the recomputed error counts: a stated one could be inflated to make room.
 */
export const agreesOnSamePaths: Agreement = (stated, { value, standardError }) =>
  stated.value === null || value === null
    ? stated.value === value
    : isSameFigure(stated.value, value, LOOSE_ROUNDING, standardError) &&
      isSameFigure(stated.standardError, standardError, LOOSE_ROUNDING, standardError / 2);

/** Rounding moves most prices by a hundred-thousandth of their error. Another seed moves them all by about one. */
const isUnmoved: Agreement = (stated, { value, standardError }) =>
  isSameFigure(stated.value ?? 0, value ?? 0, LOOSE_ROUNDING, standardError / 100);

export function isMostlyUnmoved(stated: RunResults, computed: RunResults): boolean {
  const simulated = findPriceDifferences(stated, computed, (_, { standardError }) => standardError === 0);
  const moved = findPriceDifferences(stated, computed, isUnmoved);
  return PRICE_KINDS.every((kind) => {
    const countOf = (pairs: PricePair[]): number => pairs.filter((pair) => pair.kind === kind).length;
    return 2 * countOf(moved) <= countOf(simulated);
  });
}

/** Where a cell's prices as fitted come out to the last digits, its paths are the same, and so are its anchored prices. */
export function findMovesOnSamePaths(stated: RunResults, computed: RunResults): PricePair[] {
  return findPriceDifferences(stated, computed, isUnmoved).filter(
    ({ cell }) => findDifference(stated.prices[cell], computed.prices[cell], 'prices') === null,
  );
}

/** Another release may draw other paths, and may price a trade that the first could not. */
export const agreesOnOtherPaths: Agreement = (stated, { value, standardError }) => {
  if (stated.value === null || value === null) return stated.value === null;
  const noise = STANDARD_ERRORS * Math.hypot(stated.standardError, standardError);
  return isSameFigure(stated.value, value, LOOSE_ROUNDING, noise);
};

/** As fitted, and anchored. */
const PRICE_KINDS = ['prices', 'anchored'] as const;

export interface PricePair {
  kind: (typeof PRICE_KINDS)[number];
  cell: number;
  trade: number;
  stated: Price;
  computed: Price;
}

export function findPriceDifferences(stated: RunResults, computed: RunResults, agrees: Agreement): PricePair[] {
  const priceIn = (column: PriceColumn | undefined, trade: number): Price => ({
    value: column?.values[trade] ?? null,
    standardError: column?.standardErrors[trade] ?? 0,
  });
  return PRICE_KINDS.flatMap((kind) =>
    (computed[kind] ?? stated[kind] ?? []).flatMap(({ values }, cell) =>
      values
        .map((_, trade) => ({
          kind,
          cell,
          trade,
          stated: priceIn(stated[kind]?.[cell], trade),
          computed: priceIn(computed[kind]?.[cell], trade),
        }))
        .filter((pair) => !agrees(pair.stated, pair.computed)),
    ),
  );
}

/** The cell that is bumped for vega has no stated prices, so its paths show only here. */
export function vegasRoundOtherwise(stated: Assessment, computed: Assessment): boolean {
  return computed.trades.some(({ valuation }, index) => {
    const shift = Math.abs((stated.trades[index]?.valuation?.vega ?? Number.NaN) / (valuation?.vega ?? 0) - 1);
    return shift > LOOSE_ROUNDING && shift < VEGA_ROUNDING;
  });
}

/** All of an assessment that follows from the prices alone: verdicts, ranges, reserves, and whom most alerts name. */
export function partFromPrices(value: unknown, key = ''): unknown {
  if (key === 'alerts') return Array.isArray(value) ? outlineAlerts(value) : null;
  if (Array.isArray(value)) return value.map((item) => partFromPrices(item));
  if (!(value instanceof Object)) return value;
  const entries = Object.entries(value).filter(([name]) => !FROM_PATHS.has(name));
  return Object.fromEntries(entries.map(([name, item]) => [name, partFromPrices(item, name)]));
}

/** An alert's stake, and with it the order and the figures in its sentence, may rest on a vega. */
function outlineAlerts(alerts: readonly Assessment['alerts'][number][]): string[] {
  return alerts
    .filter(({ kind }) => !ALERTS_FROM_PATHS.has(kind))
    .map(({ kind, severity, tradeIds = [] }) => [severity, kind, ...tradeIds.toSorted()].join(' '))
    .sort();
}
