// Plain methods that share no numerics with the forward equation. All work in X = spot / forward.

import { type LocalVolGrid, meanLocalVariances } from '../../src/engine/local-vol/grid.ts';
import { impliedVol } from '../../src/engine/market/implied-vol.ts';
import { clamp } from '../../src/engine/math/interpolation.ts';
import { createRandom } from '../../src/engine/math/random.ts';

export interface KnockOut {
  years: number;
  payoff(level: number): number;
  /** In log level, watched continuously. Put one far away to have none. */
  lower: number;
  upper: number;
  /** Of the level, a year. */
  carry?: number;
}

/** The undiscounted value at a level of 1, by Crank-Nicolson backwards on an even grid in the log of the level. */
export function backwardValue(
  volAt: (years: number, logStrike: number) => number,
  { years, payoff, lower, upper, carry = 0 }: KnockOut,
  cells = 400,
  steps = 400,
): number {
  const width = (upper - lower) / cells;
  const logs = Array.from({ length: cells + 1 }, (_, node) => lower + node * width);
  const cellMean = (log: number): number =>
    [-3, -1, 1, 3].reduce((total, offset) => total + payoff(Math.exp(log + (offset * width) / 8)), 0) / 4;
  const values = logs.map((log, node) => (node === 0 || node === cells ? 0 : cellMean(log)));
  const [ratios, sides] = [logs.map(() => 0), logs.map(() => 0)];
  // Steps are short at both ends: the payoff is rough at one, and the local vol steep at the other.
  const timeAt = (step: number): number => (years * (1 + Math.cos((Math.PI * step) / steps))) / 2;
  for (let step = 0; step < steps; step++) {
    const [length, middle] = [timeAt(step) - timeAt(step + 1), (timeAt(step) + timeAt(step + 1)) / 2];
    const implicit = step < 8 ? 1 : 0.5;
    for (let node = 1; node < cells; node++) {
      const variance = volAt(middle, logs[node] - carry * middle) ** 2;
      const [spread, drift] = [variance / (2 * width * width), (carry - variance / 2) / (2 * width)];
      const [down, up] = [length * (spread - drift), length * (spread + drift)];
      const change = down * (values[node - 1] - values[node]) + up * (values[node + 1] - values[node]);
      const pivot = 1 + implicit * (down + up - down * ratios[node - 1]);
      ratios[node] = (implicit * up) / pivot;
      sides[node] = (values[node] + (1 - implicit) * change + implicit * down * sides[node - 1]) / pivot;
    }
    for (let node = cells - 1; node > 0; node--) values[node] = sides[node] + ratios[node] * values[node + 1];
  }
  const node = Math.round(-lower / width);
  const offset = -logs[node] / width;
  const [below, at, above] = values.slice(node - 1, node + 2);
  return at + (offset * (above - below)) / 2 + (offset * offset * (above - 2 * at + below)) / 2;
}

/** Dupire's vol from a total implied variance, in Gatheral's (2006) form, by central differences. */
export function dupireVol(varianceAt: (years: number, logStrike: number) => number, years: number, k: number): number {
  const w = varianceAt(years, k);
  const [dk, dt] = [1e-3 * Math.sqrt(w), 1e-4 * years];
  const slope = (varianceAt(years, k + dk) - varianceAt(years, k - dk)) / (2 * dk);
  const bend = (varianceAt(years, k + dk) - 2 * w + varianceAt(years, k - dk)) / (dk * dk);
  const density = (1 - (k * slope) / (2 * w)) ** 2 - ((slope * slope) / 4) * (1 / w + 1 / 4) + bend / 2;
  return Math.sqrt((varianceAt(years + dt, k) - varianceAt(years - dt, k)) / (2 * dt) / density);
}

/** A log-Euler step is at most this share of the time gone, but a day is cut into no more than `MOST_SUBSTEPS`. */
const EULER_STEP_SHARE = 1 / 120;
const MOST_SUBSTEPS = 16;

/**
 * How many log-Euler steps to take between two times, so that paths reprice a steep smile from a month on. The bias
 * comes from the first weeks, when one day's move crosses much of the smile.
 */
function eulerStepsBetween(from: number, to: number): number {
  const longest = clamp(EULER_STEP_SHARE * to, 1 / 365 / MOST_SUBSTEPS, 1 / 365);
  return Math.max(Math.ceil((to - from) / longest - 1e-6), 1);
}

/** The implied vols of log-Euler paths, in antithetic pairs, after so many calendar days. */
export function simulatedVols(
  grid: LocalVolGrid,
  days: number,
  logStrikes: readonly number[],
  paths: number,
): number[] {
  const random = createRandom(1);
  const logs = new Float64Array(paths);
  const table = { first: -3, spacing: 0.001, count: 5001 };
  const step = (from: number, length: number): void => {
    const variances = meanLocalVariances(grid, from, from + length, table);
    for (let path = 0, normal = 0; path < paths; path++) {
      normal = path % 2 === 0 ? random.normal() : -normal;
      const place = Math.min(Math.max((logs[path] - table.first) / table.spacing, 0), table.count - 1.001);
      const cell = Math.floor(place);
      const variance = length * (variances[cell] + (place - cell) * (variances[cell + 1] - variances[cell]));
      logs[path] += Math.sqrt(variance) * normal - variance / 2;
    }
  };
  for (let day = 0; day < days; day++) {
    const steps = eulerStepsBetween(day / 365, (day + 1) / 365);
    for (let at = 0; at < steps; at++) step((day + at / steps) / 365, 1 / steps / 365);
  }
  const levels = logs.map(Math.exp);
  return logStrikes.map((logStrike) => {
    const [strike, sign] = [Math.exp(logStrike), logStrike < 0 ? -1 : 1];
    const price = levels.reduce((total, level) => total + Math.max(sign * (level - strike), 0), 0) / paths;
    const optionType = sign < 0 ? 'put' : 'call';
    return impliedVol({ optionType, forward: 1, strike, years: days / 365, discount: 1, price }) ?? Number.NaN;
  });
}
