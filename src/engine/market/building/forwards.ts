import { interpolateLinearly } from '../../math/interpolation.ts';
import { median } from '../../math/statistics.ts';
import type { IsoDate } from '../dates.ts';
import { logPaidBy } from '../dividends.ts';
import {
  MissingInputError,
  type Note,
  type PairedExpiry,
  percentText,
  type QuotedDay,
  statedBy,
} from '../quotes/quoted-day.ts';
import { USUAL_YIELDS } from '../unusual-carry.ts';
import { parityForward } from './parity.ts';

/** With a forward and a discount for each expiry. */
export interface Carry {
  spot: number;
  forwards: number[];
  discounts: number[];
}

interface ForwardNode {
  expiry: IsoDate;
  years: number;
  forward: number;
  discount: number;
}

/** With fewer pairs than this, a stated dividend yield is the better guide. */
const PAIRS_TO_OVERRIDE_DIVIDENDS = 3;
/** The carry that takes the first forward back to the spot is measured over at least this long, if it can be. */
const CARRY_YEARS = 0.2;
const STALE_SPOT = 0.005;
const STALE_FORWARD = 0.005;

/** Each forward is the file's, else parity's, else from the spot and the dividends, else from its neighbours. */
export function forwardsOf(
  day: QuotedDay,
  expiries: readonly PairedExpiry[],
  discounts: readonly number[],
  note: Note,
): { spot: number; forwards: number[] } {
  const quoted = expiries.map((expiry, at) => quotedForward(day, expiry, discounts[at]));
  const nodes = expiries.flatMap(({ expiry, years }, at) => {
    const forward = quoted[at];
    return forward === undefined ? [] : { expiry, years, forward, discount: discounts[at] };
  });
  describeQuotedForwards(day, expiries, discounts, quoted, note);
  const unexplained = beforeDividends(day, nodes);
  const spot = spotOf(day, unexplained, note);
  const yields = dividendYieldsOf(day, expiries);
  const { date, dividends = [] } = day;
  if (nodes.length === 0 && !yields && dividends.length === 0) {
    if (day.isVolatilityIndex) note('no-futures', 'warning', 'A volatility index needs forwards, and none is quoted.');
    note(
      'assumed-dividend-yield',
      'warning',
      'No dividend yield or forward was given or implied, so the yield is taken as zero. That is right for a ' +
        'total-return index such as the DAX; otherwise give a dividend yield or import the dividends.',
    );
  } else if (nodes.length === 0 && !yields) {
    note(
      'forwards-from-dividends',
      'info',
      'No forward was given or implied, so the listed dividends make the forwards.',
    );
  }
  const borrowed = yields || nodes.length === 0 ? [] : expiries.filter((_, at) => quoted[at] === undefined);
  if (borrowed.length > 0) {
    const dates = borrowed.map(({ expiry }) => expiry).join(', ');
    note('interpolated-forwards', 'info', `No forward is quoted or implied for ${dates}: the others' carry is used.`);
  }
  const forwards = expiries.map(({ expiry, years }, at) => {
    const discount = discounts[at];
    const known = logPaidBy(dividends, { date, spot }, { expiry, years, discount });
    const ofOthers = yieldBetween(unexplained, spot, years) + known / years;
    return quoted[at] ?? (spot / discount) * Math.exp(-(yields?.[at] ?? ofOthers) * years);
  });
  return { spot, forwards };
}

/** The forwards as they would be without the known dividends. With no spot, the first of them stands in for it. */
function beforeDividends({ date, spot: given, dividends = [] }: QuotedDay, nodes: ForwardNode[]): ForwardNode[] {
  if (nodes.length === 0) return nodes;
  const [first] = nodes;
  const left = first.forward * first.discount;
  const spot = given ?? left * Math.exp(logPaidBy(dividends, { date, spot: left }, first));
  return nodes.map((node) => ({
    ...node,
    forward: node.forward * Math.exp(logPaidBy(dividends, { date, spot }, node)),
  }));
}

/** Nothing in the quotes gives a forward or a yield, so only a list of dividends can. */
export function lacksForwards(day: QuotedDay, expiries: readonly PairedExpiry[]): boolean {
  const isSilent = (expiry: PairedExpiry): boolean =>
    expiry.pairs.length === 0 && statedForward(expiry, 1) === undefined;
  return !day.isVolatilityIndex && expiries.every(isSilent) && !dividendYieldsOf(day, expiries);
}

function statedForward(expiry: PairedExpiry, discount: number): number | undefined {
  const adjustedSpot = statedBy(expiry, 'adjustedSpot');
  return statedBy(expiry, 'forward') ?? (adjustedSpot === undefined ? undefined : adjustedSpot / discount);
}

function quotedForward(day: QuotedDay, expiry: PairedExpiry, discount: number): number | undefined {
  const stated = statedForward(expiry, discount);
  if (stated !== undefined) return stated;
  const hasDividends = day.spot !== undefined && (day.dividendYield ?? statedBy(expiry, 'dividendYield')) !== undefined;
  if (expiry.pairs.length < (hasDividends ? PAIRS_TO_OVERRIDE_DIVIDENDS : 1)) return undefined;
  const forward = parityForward(expiry.pairs, discount);
  return forward > 0 ? forward : undefined;
}

function describeQuotedForwards(
  day: QuotedDay,
  expiries: readonly PairedExpiry[],
  discounts: readonly number[],
  quoted: readonly (number | undefined)[],
  note: Note,
): void {
  const gaps: number[] = [];
  let implied = 0;
  expiries.forEach((expiry, at) => {
    const stated = statedForward(expiry, discounts[at]);
    if (stated === undefined) implied += quoted[at] === undefined ? 0 : 1;
    else if (expiry.pairs.length > 0) gaps.push(Math.abs(stated / parityForward(expiry.pairs, discounts[at]) - 1));
  });
  if (implied > 0) {
    const share = `${implied} of ${expiries.length} expiries`;
    note('implied-forwards', 'info', `Forwards are implied by put-call parity near the money for ${share}.`);
  }
  if (median(gaps) > STALE_FORWARD) {
    const message = `The file's forwards are typically ${percentText(median(gaps))} from those of put-call parity.`;
    note('forwards-against-parity', 'warning', message);
  }
  if (day.dividendYield !== undefined && quoted.every((forward) => forward !== undefined)) {
    note('unused-dividend-yield', 'info', 'The dividend yield given is not used: every expiry has its own forward.');
  }
}

function spotOf(day: QuotedDay, nodes: readonly ForwardNode[], note: Note): number {
  const implied = nodes.length > 0 ? impliedSpot(day, nodes) : undefined;
  if (day.spot === undefined) {
    if (implied === undefined) throw new MissingInputError('spot');
    const isRough = day.isVolatilityIndex || nodes[0].years > CARRY_YEARS;
    const message = `No spot was given: ${Number(implied.toPrecision(6))} is implied from the shortest forward.`;
    note('implied-spot', isRough ? 'warning' : 'info', message);
    return implied;
  }
  if (implied !== undefined && !day.isVolatilityIndex) {
    const gap = day.spot / implied - 1;
    // The further off the first expiry, the more of a gap dividends can explain.
    if (Math.abs(gap) > STALE_SPOT + 0.05 * nodes[0].years) {
      const where = `${percentText(Math.abs(gap))} ${gap > 0 ? 'above' : 'below'}`;
      const message = `The spot of ${day.spot} is ${where} the ${Number(implied.toPrecision(6))} that the forwards imply.`;
      note('stale-spot', 'warning', `${message} It may be stale; the forwards are used as they are.`);
    }
  }
  return day.spot;
}

/**
 * The first forward, less the carry from it to a later one. A stale forward or a large dividend between the two makes
 * that carry absurd; then the carry to the last forward is tried, and then the rate less the dividend yield.
 */
function impliedSpot({ dividendYield = 0, isVolatilityIndex }: QuotedDay, nodes: readonly ForwardNode[]): number {
  const [first] = nodes;
  if (isVolatilityIndex) return first.forward;
  const last = nodes[nodes.length - 1];
  const rate = -Math.log(first.discount) / first.years;
  for (const later of [nodes.find(({ years }) => years >= first.years + CARRY_YEARS) ?? last, last]) {
    if (later.years < 2 * first.years && later.years < first.years + CARRY_YEARS) continue;
    const carry = Math.log(later.forward / first.forward) / (later.years - first.years);
    const isUsual = rate - carry > USUAL_YIELDS.low && rate - carry < USUAL_YIELDS.high;
    if (isUsual) return first.forward * Math.exp(-carry * first.years);
  }
  return first.forward * first.discount * Math.exp(dividendYield * first.years);
}

/** Null where neither the user nor the file gives any. */
function dividendYieldsOf({ dividendYield }: QuotedDay, expiries: readonly PairedExpiry[]): number[] | null {
  if (dividendYield !== undefined) return expiries.map(() => dividendYield);
  const stated = expiries.flatMap((expiry) => {
    const value = statedBy(expiry, 'dividendYield');
    return value === undefined ? [] : { years: expiry.years, value };
  });
  const [times, values] = [stated.map(({ years }) => years), stated.map(({ value }) => value)];
  return stated.length > 0 ? expiries.map(({ years }) => interpolateLinearly(times, values, years)) : null;
}

/** The yield that the quoted forwards imply: the dividends paid are linear in time between them. */
function yieldBetween(nodes: readonly ForwardNode[], spot: number, years: number): number {
  if (nodes.length === 0) return 0;
  const times = [0, ...nodes.map((node) => node.years)];
  const paid = [0, ...nodes.map(({ forward, discount }) => Math.log(spot / (forward * discount)))];
  const within = Math.min(years, times[nodes.length]);
  return interpolateLinearly(times, paid, within) / within;
}
