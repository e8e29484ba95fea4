import { discountAt, type TermStructure } from '../../market/term-structure.ts';
import type { Expectation } from '../../payoff/claims.ts';
import { Grid } from '../../payoff/grid.ts';
import { Paths } from '../../payoff/paths.ts';
import type { Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { type Contract, payoffRuleOf } from '../../products/contract.ts';
import type { SimulationRequest } from '../request.ts';
import { assemble, type Program } from './assemble.ts';
import { type ClaimGroup, ClaimList, type ClaimPosition } from './claims.ts';

/** A price to find. */
export interface Item {
  contract: Contract;
  /** In place of the curves' own. The models scale with the spot, so the same paths serve. */
  spot?: number;
  /** A check on the paths: no control variates, and no say in when a target error is met. */
  isCheck?: boolean;
  /** Changes the payoff before it is recorded. */
  adapt?(payoff: Payoff, scope: PayoffScope): Payoff;
}

/** An expectation whose claims are on the plan's list. */
export interface ListedMean {
  constant: number;
  positions: ClaimPosition[];
}

/** How an item's price follows from the program's records and the claims' prices. */
export type Output = { scale: number } & (
  | { kind: 'exact'; mean: ListedMean }
  | {
      kind: 'simulated';
      record: number;
      controlMeans: ListedMean[];
      least: number;
      rareChange: number;
      isCheck: boolean;
    }
);

/** All that is worked out once for a book, whatever the models. */
export interface Plan {
  dates: number[];
  program: Program;
  claims: ClaimGroup[];
  outputs: Output[];
}

export type Market = Pick<SimulationRequest, 'curves' | 'tradingDays' | 'settings' | 'simulateVanillas'>;

const USUAL_RARE_CHANGE = 0.05;

export function buildPlan(items: readonly Item[], market: Market): Plan {
  const { curves, settings } = market;
  const grid = new Grid(market.tradingDays, timesOf(items));
  const paths = new Paths(grid);
  const claims = new ClaimList(curves);
  const list = ({ constant, holdings }: Expectation): ListedMean => ({
    constant,
    positions: holdings.map((held) => claims.add(held)),
  });
  let records = 0;
  const outputs = items.map((item): Output => {
    const { amount, unit, controls, mean, least = 0, rareChange = 0 } = payoffOf(item, paths, curves);
    const { isCheck = false } = item;
    const scale = unit * discountAt(curves, item.contract.maturity);
    const usesControls = settings.controlVariates && !isCheck;
    if (mean && (mean.holdings.length === 0 || (usesControls && !market.simulateVanillas))) {
      return { kind: 'exact', scale, mean: list(mean) };
    }
    const used = usesControls ? controls : [];
    paths.rows.record(
      amount,
      used.map(({ row }) => row),
    );
    const controlMeans = used.map((control) => list(control.mean));
    return {
      kind: 'simulated',
      scale,
      record: records++,
      controlMeans,
      least,
      rareChange: Math.max(rareChange, USUAL_RARE_CHANGE),
      isCheck,
    };
  });
  return { dates: grid.dates, program: assemble(paths.rows, grid.dates.length), claims: claims.groups, outputs };
}

export function timesOf(items: readonly Item[]): Set<number> {
  const times = new Set<number>();
  for (const { contract } of items) {
    times.add(contract.start).add(contract.maturity);
    for (const time of payoffRuleOf(contract).times(contract)) times.add(time);
  }
  return times;
}

function payoffOf({ contract, spot, adapt }: Item, paths: Paths, curves: TermStructure): Payoff {
  const scope: PayoffScope = { rows: paths.rows, paths, curves, spot: spot ?? curves.spot };
  const payoff = payoffRuleOf(contract).payoff(contract, scope);
  return adapt ? adapt(payoff, scope) : payoff;
}
