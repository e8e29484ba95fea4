// American and European prices of a lognormal spot that drops by its dividends, by Crank-Nicolson finite differences.
// The state is the spot over its compounding, which has no drift, and values are discounted to today.
import { clamp } from '../../math/interpolation.ts';
import type { OptionType } from '../surface.ts';
import { compoundingAt, discountAt, forwardAt, type TermStructure } from '../term-structure.ts';

export interface Resolution {
  /** On each side of the spot. */
  nodes: number;
  steps: number;
}

/** From one grid, so that most of its error cancels in their difference. */
export interface ExercisePrices {
  american: number;
  european: number;
}

export type LatticePricer = (optionType: OptionType, strike: number, vol: number) => ExercisePrices;

/** One step back in time, to a moment at which the holder may exercise. */
interface Step {
  length: number;
  /** A half for Crank-Nicolson, and one where a kink must first be damped (Rannacher 1984). */
  implicitShare: number;
  /** What the state drops by at the step's end. */
  cash: number;
  compounding: number;
  discount: number;
}

const USUAL_RESOLUTION: Resolution = { nodes: 40, steps: 24 };
const DEVIATIONS = 4.5;

/** Prices the options of one expiry. */
export function latticePricer(curves: TermStructure, years: number, resolution = USUAL_RESOLUTION): LatticePricer {
  const steps = stepsBack(curves, years, resolution.steps);
  const [compounding, discount] = [compoundingAt(curves, years), discountAt(curves, years)];
  const logPaid = Math.log((curves.spot * compounding) / forwardAt(curves, years));
  const size = 2 * resolution.nodes + 1;
  const [states, american, european, floor, pivots, work] = Array.from({ length: 6 }, () => new Float64Array(size));
  const grid = { states, pivots, work };

  return (optionType, strike, vol) => {
    // Nodes run away from where the option is exercised, as the sweep of Brennan and Schwartz (1977) needs.
    const sign = optionType === 'call' ? 1 : -1;
    const deviation = vol * Math.sqrt(years);
    const moneyness = Math.abs(Math.log(strike / (curves.spot * compounding)));
    const reach = Math.max(DEVIATIONS * deviation, moneyness + 2 * deviation) + logPaid;
    const spacing = (-sign * reach) / resolution.nodes;
    for (let node = 0; node < size; node++) {
      states[node] = curves.spot * Math.exp((node - resolution.nodes) * spacing);
      european[node] = discount * smoothedPayoff(sign, states[node] * compounding, strike, Math.abs(spacing));
    }
    american.set(european);
    // These rates of moving a node either way keep the state free of drift on any grid.
    const toNext = (vol / spacing) ** 2 / (1 + Math.exp(spacing));
    const rates = { toNext, toPrevious: toNext * Math.exp(spacing) };
    for (const step of steps) {
      for (let node = 0; node < size; node++) {
        floor[node] = step.discount * sign * (states[node] * step.compounding - strike);
      }
      if (step.cash > 0) for (const values of [american, european]) dropBy(values, step.cash, grid);
      diffuse(american, european, floor, step, rates, grid);
    }
    return { american: american[resolution.nodes], european: european[resolution.nodes] };
  };
}

/** Each dividend is a step of no length, to the moment before it. */
function stepsBack(curves: TermStructure, years: number, count: number): Step[] {
  const payouts = curves.payouts?.filter((payout) => payout.years <= years) ?? [];
  const steps: Step[] = [];
  let end = years;
  for (const start of [...new Set([0, ...payouts.map((payout) => payout.years)])].sort((a, b) => b - a)) {
    const parts = end > start ? Math.max(Math.ceil((count * (end - start)) / years), 3) : 0;
    const at = (time: number): Pick<Step, 'compounding' | 'discount'> => ({
      compounding: compoundingAt(curves, time),
      discount: discountAt(curves, time),
    });
    // Steps are shortest just before a kink, where the value changes fastest.
    const timeOf = (part: number): number => start + (end - start) * (1 - (part / parts) ** 1.5);
    for (let part = 1; part <= parts; part++) {
      const length = timeOf(part - 1) - timeOf(part);
      steps.push({ length, implicitShare: part === 1 ? 1 : 0.5, cash: 0, ...at(timeOf(part)) });
    }
    const paid = payouts.filter((payout) => payout.years === start);
    if (paid.length > 0) {
      const { compounding, discount } = at(start);
      const before = paid.reduce((level, { logDrop }) => level * Math.exp(-logDrop), compounding);
      const cash = paid.reduce((total, payout) => total + payout.cash, 0);
      steps.push({ length: 0, implicitShare: 1, cash, compounding: before, discount });
    }
    end = start;
  }
  return steps;
}

/** In the strike's own cell, the payoff's mean over the cell: the price is then smooth in the strike. */
function smoothedPayoff(sign: number, spot: number, strike: number, spacing: number): number {
  const [gain, half] = [sign * (spot - strike), (spot * spacing) / 2];
  return Math.abs(gain) < half ? (gain + half) ** 2 / (4 * half) : Math.max(gain, 0);
}

interface Grid {
  states: Float64Array;
  pivots: Float64Array;
  work: Float64Array;
}

/** Each node takes the value of its state less the cash: by a parabola on the grid, and a line below it. */
function dropBy(values: Float64Array, cash: number, { states, work }: Grid): void {
  const last = states.length - 1;
  const spacing = Math.log(states[1] / states[0]);
  work.set(values);
  for (let node = 0; node <= last; node++) {
    const state = Math.max(states[node] - cash, 0);
    const place = Math.log(state / states[0]) / spacing;
    const at = clamp(Math.round(place), 1, last - 1);
    const slope = (work[at] - work[at - 1]) / (states[at] - states[at - 1]);
    const nextSlope = (work[at + 1] - work[at]) / (states[at + 1] - states[at]);
    const bend = place >= 0 && place <= last ? (nextSlope - slope) / (states[at + 1] - states[at - 1]) : 0;
    values[node] = Math.max(work[at] + (state - states[at]) * (slope + bend * (state - states[at - 1])), 0);
  }
}

/** One tridiagonal solve for both. The edges keep their values, as those of a payoff that is linear there do. */
function diffuse(
  american: Float64Array,
  european: Float64Array,
  floor: Float64Array,
  { length, implicitShare }: Step,
  { toNext, toPrevious }: { toNext: number; toPrevious: number },
  { pivots }: Grid,
): void {
  const last = floor.length - 1;
  const [next, previous] = [implicitShare * length * toNext, implicitShare * length * toPrevious];
  const explicit = (1 - implicitShare) / implicitShare;
  let oldAmerican = american[last];
  let oldEuropean = european[last];
  american[last] = Math.max(oldAmerican, floor[last]);
  pivots[last] = 0;
  for (let node = last - 1; node > 0; node--) {
    const scale = 1 / (1 + next + previous - next * pivots[node + 1]);
    const a = american[node];
    const e = european[node];
    const changeOfA = next * (oldAmerican - a) + previous * (american[node - 1] - a);
    const changeOfE = next * (oldEuropean - e) + previous * (european[node - 1] - e);
    american[node] = scale * (a + explicit * changeOfA + next * american[node + 1]);
    european[node] = scale * (e + explicit * changeOfE + next * european[node + 1]);
    pivots[node] = scale * previous;
    oldAmerican = a;
    oldEuropean = e;
  }
  american[0] = Math.max(american[0], floor[0]);
  for (let node = 1; node < last; node++) {
    american[node] = Math.max(american[node] + pivots[node] * american[node - 1], floor[node]);
    european[node] += pivots[node] * european[node - 1];
  }
}
