import { NumericalError } from '../errors.ts';
import { impliedDeviation } from '../market/implied-vol.ts';
import { advance, nodeVariances, outOfTheMoney, startingMasses, timeValuesOf } from './forward-equation.ts';
import type { LocalVolGrid } from './grid.ts';
import { nextTime, priceStencil, slopeStencil } from './mesh.ts';

/** Claims of one kind and expiry. A digital pays 1. */
export interface VanillaGroup {
  kind: 'european' | 'digital';
  years: number;
  forward: number;
  /** Negative for a put. */
  signedStrikes: readonly number[];
}

export interface SmileRequest {
  years: number;
  logStrikes: readonly number[];
}

/** Over the forward. Further out a price is too small for the mesh to give its vol. */
const SMALLEST_TIME_VALUE = 1e-14;

/** Undiscounted prices in the units of each group's forward, from one sweep of the forward equation. */
export function priceOnLocalVol(grid: LocalVolGrid, groups: readonly VanillaGroup[]): number[][] {
  return sweep(grid, groups, ({ kind, years, forward, signedStrikes }, timeValues) =>
    signedStrikes.map((signedStrike) => {
      const isPut = signedStrike < 0 || Object.is(signedStrike, -0);
      const strike = Math.abs(signedStrike) / forward;
      const isInTheMoney = isPut !== strike < 1;
      if (kind === 'european') {
        const timeValue = years > 0 ? outOfTheMoney(timeValues, priceStencil(strike), strike) : 0;
        return forward * (timeValue + (isInTheMoney ? Math.abs(strike - 1) : 0));
      }
      const tail = years > 0 ? Math.abs(outOfTheMoney(timeValues, slopeStencil(strike), strike)) : 0;
      return isInTheMoney ? 1 - tail : tail;
    }),
  );
}

/** Black's vols of many smiles, from one sweep. Null where an option has next to no time value. */
export function impliedVolsOn(grid: LocalVolGrid, smiles: readonly SmileRequest[]): (number | null)[][] {
  return sweep(grid, smiles, ({ years, logStrikes }, timeValues) =>
    logStrikes.map((logStrike) => {
      const strike = Math.exp(logStrike);
      const timeValue = outOfTheMoney(timeValues, priceStencil(strike), strike);
      if (!(years > 0 && timeValue > SMALLEST_TIME_VALUE)) return null;
      const vol = impliedDeviation(logStrike, timeValue / Math.sqrt(strike)) / Math.sqrt(years);
      return Number.isFinite(vol) ? vol : null;
    }),
  );
}

/** Costs a sweep, of a few milliseconds: ask `impliedVolsOn` for many. */
export function impliedVolAt(grid: LocalVolGrid, years: number, logStrike: number): number | null {
  return impliedVolsOn(grid, [{ years, logStrikes: [logStrike] }])[0][0];
}

/** The steps are the grid's own. Between two of them prices are linear in time, which admits no arbitrage. */
function sweep<Request extends { years: number }, Answer>(
  { periods }: LocalVolGrid,
  requests: readonly Request[],
  answer: (request: Request, timeValues: Float64Array) => Answer,
): Answer[] {
  if (!requests.every(({ years }) => Number.isFinite(years))) throw new NumericalError('A maturity is not a number.');
  const waiting = [...requests.keys()].sort((a, b) => requests[b].years - requests[a].years);
  const answers = new Array<Answer>(requests.length);
  const masses = startingMasses();
  const before = startingMasses();
  let years = 0;
  for (let index = 0; waiting.length > 0; index++) {
    const variances = nodeVariances(periods[index]);
    if (!variances.every(Number.isFinite)) throw new NumericalError('A local volatility is not a number.');
    const [start, end] = [years, index === periods.length - 1 ? Number.POSITIVE_INFINITY : periods[index].until];
    while (years < end && waiting.length > 0) {
      const next = nextTime(years, start, end);
      before.set(masses);
      advance(masses, variances, next - years);
      let ends: [Float64Array, Float64Array] | undefined;
      for (let due = waiting.at(-1); due !== undefined && requests[due].years <= next; due = waiting.at(-1)) {
        ends ??= [timeValuesOf(before), timeValuesOf(masses)];
        answers[due] = answer(requests[due], blend(...ends, (requests[due].years - years) / (next - years)));
        waiting.pop();
      }
      years = next;
    }
  }
  return answers;
}

function blend(early: Float64Array, late: Float64Array, share: number): Float64Array {
  const values = new Float64Array(early.length);
  for (let node = 0; node < values.length; node++) values[node] = (1 - share) * early[node] + share * late[node];
  return values;
}
