import { median, sum } from '../../math/statistics.ts';
import { flatCurve, type ZeroCurve, zeroRateAt } from '../curve.ts';
import {
  MissingInputError,
  type Note,
  type PairedExpiry,
  percentText,
  type QuotedDay,
  statedBy,
} from '../quotes/quoted-day.ts';
import { parityDiscount, parityForward } from './parity.ts';

export interface ParityRate {
  years: number;
  rate: number;
  standardError: number;
}

/** An expiry whose parity rate is less precise than this borrows from those that are: short ones always do. */
const PRECISE_RATE = 0.0015;
/** With no precise expiry, all are pooled into one flat rate; less precise than this, it is no use. */
export const LOOSEST_RATE = 0.025;
/** A higher rate is not believed on loose parity alone. */
const HIGHEST_LOOSE_RATE = 0.1;
/** Over less, a spot taken moments from the forward spoils the rate. */
const SHORTEST_CARRY_YEARS = 0.05;
const LOWEST_RATE = -0.03;
const HIGHEST_RATE = 0.6;
/** Rates this far apart are not the same curve. */
const RATE_GAP = 0.015;

/** From the user's curve, else the file's rates, else parity, else the workspace's curve, else the forwards. Never zero by default. */
export function discountsOf(day: QuotedDay, expiries: readonly PairedExpiry[], note: Note): number[] {
  const plausible = expiries.flatMap(parityRateOf).filter(isPlausible);
  const curve = chooseCurve(day, expiries, plausible, note);
  return expiries.map(({ years }) => Math.exp(-zeroRateAt(curve, years) * years));
}

function chooseCurve(
  day: QuotedDay,
  expiries: readonly PairedExpiry[],
  parityRates: ParityRate[],
  note: Note,
): ZeroCurve {
  const stated = statedCurve(expiries);
  const parity = preciseCurve(parityRates);
  const given = day.curve ?? stated;
  if (given) {
    if (day.curve && stated) note('rates-replaced', 'info', "The rates given for the import replace the file's own.");
    if (parity) compareWithParity(given, parity, note);
    return given;
  }
  if (parity) {
    note(
      'implied-rates',
      'info',
      `No rates were given: discounts are implied by put-call parity (${rangeOf(parity)}).`,
    );
    return parity;
  }
  if (day.fallbackCurve) {
    note('workspace-curve', 'info', "No rates were given: discounts come from the workspace's curve for this day.");
    return day.fallbackCurve;
  }
  return carryCurve(day, expiries, note) ?? looseCurve(day, expiries, parityRates, note);
}

/** A stated forward, the spot and the dividend yield leave only the rate: F = S exp((r - q) T). */
function carryCurve(day: QuotedDay, expiries: readonly PairedExpiry[], note: Note): ZeroCurve | null {
  const { spot } = day;
  if (spot === undefined || day.isVolatilityIndex) return null;
  const nodes = expiries.flatMap((expiry) => {
    const { years } = expiry;
    const [forward, dividendYield] = [
      statedBy(expiry, 'forward'),
      day.dividendYield ?? statedBy(expiry, 'dividendYield'),
    ];
    if (forward === undefined || dividendYield === undefined || years < SHORTEST_CARRY_YEARS) return [];
    return { years, rate: Math.log(forward / spot) / years + dividendYield };
  });
  const curve = curveThrough(nodes.filter(isPlausible));
  if (curve) {
    const source = 'the forwards, the spot and the dividend yield';
    note('implied-rates', 'info', `No rates were given: discounts are implied by ${source} (${rangeOf(curve)}).`);
  }
  return curve;
}

export function isPlausible({ rate }: { rate: number }): boolean {
  return rate > LOWEST_RATE && rate < HIGHEST_RATE;
}

export function rangeOf({ rates }: ZeroCurve): string {
  return `${percentText(Math.min(...rates))} to ${percentText(Math.max(...rates))}`;
}

export function statesRates(expiries: readonly PairedExpiry[]): boolean {
  return statedCurve(expiries) !== null;
}

function statedCurve(expiries: readonly PairedExpiry[]): ZeroCurve | null {
  const nodes = expiries.flatMap((expiry) => {
    const discount = statedBy(expiry, 'discount');
    const rate = discount === undefined ? statedBy(expiry, 'rate') : -Math.log(discount) / expiry.years;
    return rate === undefined ? [] : { years: expiry.years, rate };
  });
  return curveThrough(nodes);
}

function curveThrough(nodes: readonly { years: number; rate: number }[]): ZeroCurve | null {
  return nodes.length > 0 ? { years: nodes.map((node) => node.years), rates: nodes.map((node) => node.rate) } : null;
}

export function parityRateOf({ pairs, years }: PairedExpiry): ParityRate[] {
  const estimate = parityDiscount(pairs);
  if (!estimate) return [];
  const { discount, standardError } = estimate;
  return [{ years, rate: -Math.log(discount) / years, standardError: standardError / discount / years }];
}

/** A whole expiry can be stale and still lie on a line, so each is also held against its neighbours. */
function preciseCurve(rates: readonly ParityRate[]): ZeroCurve | null {
  const precise = rates.filter(({ standardError }) => standardError <= PRECISE_RATE);
  const fitsNeighbours = ({ rate }: ParityRate, at: number): boolean => {
    const neighbours = precise.slice(Math.max(at - 2, 0), at + 3);
    return precise.length < 5 || Math.abs(rate - median(neighbours.map((other) => other.rate))) < RATE_GAP;
  };
  return curveThrough(precise.filter(fitsNeighbours));
}

/** One flat rate for all expiries. Costs and stale quotes in the money flatten the parity line, which raises its rate. */
function looseCurve(
  day: QuotedDay,
  expiries: readonly PairedExpiry[],
  rates: readonly ParityRate[],
  note: Note,
): ZeroCurve {
  const weights = rates.map(({ standardError }) => standardError ** -2);
  const standardError = sum(weights) ** -0.5;
  if (!(standardError <= LOOSEST_RATE)) throw new MissingInputError('rate');
  const pooled = sum(rates.map((each, at) => each.rate * weights[at])) / sum(weights);
  const isCredible = pooled <= HIGHEST_LOOSE_RATE;
  const rate = isCredible ? pooled : growthOfForwards(day, expiries) + (day.dividendYield ?? 0);
  if (!isPlausible({ rate })) throw new MissingInputError('rate');
  const basis = isCredible
    ? `standard error ${percentText(standardError)}`
    : `from the rise of the forwards; parity's ${percentText(pooled)} is not believed`;
  note(
    'implied-rates',
    'warning',
    `No rates were given, and put-call parity implies one only loosely: a flat ${percentText(rate)} is used ` +
      `(${basis}). Give a rate or a curve to replace it.`,
  );
  return flatCurve(rate);
}

/** The median yearly rise from one forward to another, or NaN. Near the money, parity hardly needs the discount. */
function growthOfForwards({ isVolatilityIndex }: QuotedDay, expiries: readonly PairedExpiry[]): number {
  const nodes = expiries.flatMap(({ years, pairs }) =>
    pairs.length > 0 ? { years, forward: parityForward(pairs, 1) } : [],
  );
  if (isVolatilityIndex || nodes.length < 3) return Number.NaN;
  return median(
    nodes.flatMap((from, at) =>
      nodes.slice(at + 1).map((to) => Math.log(to.forward / from.forward) / (to.years - from.years)),
    ),
  );
}

function compareWithParity(given: ZeroCurve, parity: ZeroCurve, note: Note): void {
  const gap = median(parity.years.map((years, at) => zeroRateAt(given, years) - parity.rates[at]));
  if (Math.abs(gap) < RATE_GAP) return;
  const direction = `${percentText(Math.abs(gap))} ${gap > 0 ? 'above' : 'below'}`;
  note('rates-against-parity', 'warning', `The rates used are ${direction} those that put-call parity implies.`);
}

/** The right to exercise early adds to the side in the money, which steepens the parity line most at short expiries. */
export function showsEarlyExercise(rates: readonly ParityRate[]): boolean {
  const longest = rates.at(-1);
  if (!longest) return false;
  const usual = Math.max(longest.standardError <= PRECISE_RATE ? longest.rate : 0, 0);
  const tooSteep = rates.filter(({ rate, standardError }) => rate + 3 * standardError < usual - RATE_GAP);
  const isImpossible = ({ rate }: ParityRate): boolean => rate < -RATE_GAP;
  return tooSteep.length >= Math.max(2, rates.length / 4) && tooSteep.some(isImpossible);
}
