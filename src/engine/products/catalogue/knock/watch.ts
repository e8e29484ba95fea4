// A barrier, or a pair of them, on the simulated paths.
import { discountAt } from '../../../market/term-structure.ts';
import { shareSoldOnHit } from '../../../payoff/controls.ts';
import type { Row } from '../../../payoff/expressions.ts';
import type { Limit, Monitoring } from '../../../payoff/paths.ts';
import type { Control, Kink, PayoffScope } from '../../../payoff/payoff.ts';
import type { BaseContract } from '../../contract-rule.ts';

/** Barriers that have not been hit. Touching is a hit. */
export interface Knock extends BaseContract {
  barrier: number;
  direction: 'up' | 'down';
  /** Makes it a double barrier, whose `barrier` is then a down barrier. */
  upperBarrier?: number;
  knock: 'in' | 'out';
  monitoring: Monitoring;
}

type Barriers = Pick<Knock, 'barrier' | 'direction' | 'upperBarrier'>;

export function limitsOf({ barrier, direction, upperBarrier }: Barriers): Limit[] {
  const first: Limit = { level: barrier, side: direction === 'up' ? 1 : -1 };
  return upperBarrier === undefined ? [first] : [first, { level: upperBarrier, side: 1 }];
}

/** As multiples of the spot at its start. */
export function scaledLimits(contract: Knock, { spot }: PayoffScope): Limit[] {
  const base = contract.start > 0 ? 1 : spot;
  return limitsOf(contract).map(({ level, side }) => ({ level: level / base, side }));
}

export function nearestKink(contract: Knock, spot: number): Kink | null {
  if (contract.start > 0 || contract.monitoring.kind === 'times') return null;
  return limitsOf(contract).sort((a, b) => Math.abs(a.level - spot) - Math.abs(b.level - spot))[0];
}

/** `hit` on the paths that touch a barrier, and `missed` on the rest. */
export function byHit(contract: Knock, hit: Row, missed: Row, scope: PayoffScope): Row {
  const { rows, paths } = scope;
  return scaledLimits(contract, scope).reduce((otherwise, { level, side }) => {
    const extreme = paths.extreme({ ...contract, side });
    if (extreme === null) return otherwise;
    const excursion = contract.start > 0 ? rows.combine(1, extreme, -1, paths.logSpot(contract.start)) : extreme;
    return rows.choose(excursion, side, Math.log(level), hit, otherwise);
  }, missed);
}

/** What a sum paid at the first hit has grown to by the maturity. */
export function paidAtHit(contract: Knock, amount: number, scope: PayoffScope): Row {
  const { rows, paths, curves } = scope;
  const origin = contract.start > 0 ? paths.logSpot(contract.start) : rows.constant(0);
  const atFirstHit = ({ level, side }: Limit, valueAt: (time: number) => number): Row => {
    const running = paths.runningExtremes({ ...contract, side });
    if (running.length === 0) return rows.constant(0);
    const [extremes, values] = [running.map(({ row }) => row), running.map(({ time }) => valueAt(time))];
    return rows.firstReached(origin, side, Math.log(level), extremes, values);
  };
  const finalDiscount = discountAt(curves, contract.maturity);
  const grown = (time: number): number => (amount * discountAt(curves, time)) / finalDiscount;
  const [first, second] = scaledLimits(contract, scope);
  if (!second) return atFirstHit(first, grown);
  // Above zero for any hit, and the larger the earlier it came.
  const earliness = (time: number): number => 1 + contract.maturity - time;
  const lead = rows.combine(1, atFirstHit(first, earliness), -1, atFirstHit(second, earliness));
  return rows.choose(lead, 1, 0, atFirstHit(first, grown), atFirstHit(second, grown));
}

/** The control that weighted paths need for barriers that are watched every day. Null where it has no use. */
export function soldOnHit(contract: Knock, scope: PayoffScope): Control | null {
  if (!scope.isAnchored || contract.monitoring.kind === 'times') return null;
  return shareSoldOnHit(scope, contract, scaledLimits(contract, scope));
}
