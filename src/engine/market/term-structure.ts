import { interpolateLinearly } from '../math/interpolation.ts';
import type { Surface } from './surface.ts';

/** A dividend to come. It has either cash or a drop. */
export interface Payout {
  years: number;
  /** The part of today's spot that it stands for. */
  cash: number;
  /** The log of the share of the spot that it leaves. */
  logDrop: number;
}

/**
 * Forwards and discounts at any time. Both are log-linear between the nodes; past the last node its carry and its
 * zero rate continue.
 */
export interface TermStructure {
  spot: number;
  /** Rising, from 0. */
  years: number[];
  /** ln(forward / spot) at each node, were there no payouts. */
  logGrowths: number[];
  logDiscounts: number[];
  /** By rising time. Absent where dividends are carry. */
  payouts?: Payout[];
}

export function termStructureOf({ spot, slices }: Surface): TermStructure {
  return {
    spot,
    years: [0, ...slices.map((slice) => slice.years)],
    logGrowths: [0, ...slices.map((slice) => Math.log(slice.forward / spot))],
    logDiscounts: [0, ...slices.map((slice) => Math.log(slice.discount))],
  };
}

export function flatTermStructure(spot: number, rate: number, dividendYield: number): TermStructure {
  return { spot, years: [0, 1], logGrowths: [0, rate - dividendYield], logDiscounts: [0, -rate] };
}

export function forwardAt(curves: TermStructure, years: number): number {
  const paid = totalOf(curves, 'cash', (time) => time <= years);
  return (curves.spot - paid) * compoundingAt(curves, years);
}

export function discountAt(curves: TermStructure, years: number): number {
  return Math.exp(accumulated(curves.years, curves.logDiscounts, years));
}

/** What the part of the spot that is at risk grows by. */
export function compoundingAt(curves: TermStructure, years: number): number {
  const drops = totalOf(curves, 'logDrop', (time) => time <= years);
  return Math.exp(accumulated(curves.years, curves.logGrowths, years) + drops);
}

/** The cash dividends after a time, at their worth then: the spot cannot fall below it. */
export function cashAfter(curves: TermStructure, years: number): number {
  const cash = totalOf(curves, 'cash', (time) => time > years);
  return cash && cash * compoundingAt(curves, years);
}

/** Of the spot less its cash dividends to come, which is what a model drives (Buehler 2010). */
export function pureCurvesOf(curves: TermStructure): TermStructure {
  const cash = cashAfter(curves, 0);
  if (cash === 0) return curves;
  return { ...curves, spot: curves.spot - cash, payouts: curves.payouts?.filter(({ logDrop }) => logDrop !== 0) };
}

function totalOf({ payouts }: TermStructure, part: 'cash' | 'logDrop', counts: (years: number) => boolean): number {
  return payouts?.reduce((total, payout) => (counts(payout.years) ? total + payout[part] : total), 0) ?? 0;
}

function accumulated(nodes: readonly number[], logs: readonly number[], years: number): number {
  const last = nodes.length - 1;
  return years > nodes[last] ? (logs[last] * years) / nodes[last] : interpolateLinearly(nodes, logs, years);
}
