import { interpolateLinearly } from '../math/interpolation.ts';
import type { Surface } from './surface.ts';

/**
 * Forwards and discounts at any time. Both are log-linear between the nodes; past the last node its carry and its
 * zero rate continue.
 */
export interface TermStructure {
  spot: number;
  /** Rising, from 0. */
  years: number[];
  /** ln(forward / spot) at each node. */
  logGrowths: number[];
  logDiscounts: number[];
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
  return curves.spot * Math.exp(accumulated(curves.years, curves.logGrowths, years));
}

export function discountAt(curves: TermStructure, years: number): number {
  return Math.exp(accumulated(curves.years, curves.logDiscounts, years));
}

function accumulated(nodes: readonly number[], logs: readonly number[], years: number): number {
  const last = nodes.length - 1;
  return years > nodes[last] ? (logs[last] * years) / nodes[last] : interpolateLinearly(nodes, logs, years);
}
