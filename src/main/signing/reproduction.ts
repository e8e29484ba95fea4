// How far a recomputed run may lie from the one that an evidence file states.
import type { AlertKind, Assessment } from '../../engine/risk/assessment.ts';
import type { RunResults } from '../../engine/risk/run.ts';

/** Room for the last digits of another machine's arithmetic, and for nothing that a report would show. */
const ROUNDING = 1e-10;

/** For what comes of a quadrature, or of single-precision paths that are the same but for their last bits. */
export const LOOSE_ROUNDING = 1e-6;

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
]);

function isSameFigure(stated: number, computed: number, rounding: number, noise = 0): boolean {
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
export function isMostlyUnmoved(stated: RunResults, computed: RunResults): boolean {
  const countFailing = (agrees: Agreement): number => findPriceDifferences(stated, computed, agrees).length;
  const simulated = countFailing((_, { standardError }) => standardError === 0);
  const moved = countFailing((one, { value, standardError }) =>
    isSameFigure(one.value ?? 0, value ?? 0, LOOSE_ROUNDING, standardError / 100),
  );
  return 2 * moved <= simulated;
}

/** Another release may draw other paths, and may price a trade that the first could not. */
export const agreesOnOtherPaths: Agreement = (stated, { value, standardError }) => {
  if (stated.value === null || value === null) return stated.value === null;
  const noise = STANDARD_ERRORS * Math.hypot(stated.standardError, standardError);
  return isSameFigure(stated.value, value, LOOSE_ROUNDING, noise);
};

export interface PricePair {
  cell: number;
  trade: number;
  stated: Price;
  computed: Price;
}

export function findPriceDifferences(stated: RunResults, computed: RunResults, agrees: Agreement): PricePair[] {
  const priceIn = ({ prices }: RunResults, cell: number, trade: number): Price => ({
    value: prices.at(cell)?.values[trade] ?? null,
    standardError: prices.at(cell)?.standardErrors[trade] ?? 0,
  });
  return computed.prices.flatMap(({ values }, cell) =>
    values
      .map((_, trade) => ({
        cell,
        trade,
        stated: priceIn(stated, cell, trade),
        computed: priceIn(computed, cell, trade),
      }))
      .filter((pair) => !agrees(pair.stated, pair.computed)),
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
