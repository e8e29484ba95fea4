import type { VanillaGroup } from '../../local-vol/pricing.ts';
import { discountAt } from '../../market/term-structure.ts';
import type { Expectation } from '../../payoff/claims.ts';
import { Grid } from '../../payoff/grid.ts';
import { Paths } from '../../payoff/paths.ts';
import type { Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { type Contract, isVanilla, payoffRuleOf } from '../../products/contract.ts';
import { anchorDatesOf, horizonOf } from '../anchoring/anchors.ts';
import type { PlannedAnchors } from '../anchoring/layout.ts';
import type { SimulationRequest } from '../request.ts';
import { assemble, type Program } from './assemble.ts';
import { ClaimList, type ListedMean } from './claims.ts';

/** A price to find. */
export interface Item {
  contract: Contract;
  /** In place of the curves' own. The same paths serve only where the volatility scales with the spot. */
  spot?: number;
  /** A check on the paths: no control variates, and no say in when a target error is met. */
  isCheck?: boolean;
  /** Changes the payoff before it is recorded. */
  adapt?(payoff: Payoff, scope: PayoffScope): Payoff;
}

/** An item's price, where it follows from the claims' prices alone. */
interface ExactOutput {
  kind: 'exact';
  scale: number;
  mean: ListedMean;
}

/** An item's price, from one of the program's records. */
export interface SimulatedOutput {
  kind: 'simulated';
  scale: number;
  /** Given where it is known though the paths are asked for it. The anchored price then needs none. */
  mean?: ListedMean;
  record: number;
  controlMeans: ListedMean[];
  least: number;
  rareChange: number;
  isCheck: boolean;
}

export type Output = ExactOutput | SimulatedOutput;

/** All that is worked out once for a book, whatever the models. */
export interface Plan {
  dates: number[];
  program: Program;
  claims: VanillaGroup[];
  outputs: Output[];
  /** Null where no paths are weighted. */
  anchors: PlannedAnchors | null;
}

export type Market = Pick<SimulationRequest, 'curves' | 'tradingDays' | 'settings' | 'simulateVanillas' | 'anchoring'>;

const USUAL_RARE_CHANGE = 0.05;

export function buildPlan(items: readonly Item[], market: Market): Plan {
  const { curves, settings, anchoring } = market;
  const horizons = anchoring ? horizonsOf(items) : [];
  const anchorDates = anchoring && horizons.length > 0 ? anchorDatesOf(anchoring.surface, market, horizons[0]) : [];
  const grid = new Grid(market.tradingDays, new Set([...timesOf(items), ...anchorDates.map(({ years }) => years)]));
  const paths = new Paths(grid);
  const claims = new ClaimList(curves);
  const list = ({ constant, holdings }: Expectation): ListedMean => ({
    constant,
    positions: holdings.map((held) => claims.add(held)),
  });
  let records = 0;
  const outputs = items.map((item): Output => {
    const { amount, unit, controls, mean, least = 0, rareChange = 0 } = payoffOf(item, paths, market);
    const { contract, isCheck = false } = item;
    const scale = unit * discountAt(curves, contract.maturity);
    const usesControls = settings.controlVariates && !isCheck;
    if (mean && (mean.holdings.length === 0 || (usesControls && !market.simulateVanillas))) {
      return { kind: 'exact', scale, mean: list(mean) };
    }
    const used = usesControls ? controls : [];
    const rows = used.map(({ row }) => row);
    // A vanilla has no horizon, and its weighted sums are never read.
    paths.rows.record(amount, rows, Math.max(horizons.indexOf(horizonOf(contract.maturity)), 0));
    return {
      kind: 'simulated',
      scale,
      mean: mean && anchoring && !isCheck ? list(mean) : undefined,
      record: records++,
      controlMeans: used.map((control) => list(control.mean)),
      least,
      rareChange: Math.max(rareChange, USUAL_RARE_CHANGE),
      isCheck,
    };
  });
  const gridDates = anchorDates.map(({ years }) => grid.dateAt(years));
  return {
    dates: grid.dates,
    program: assemble(paths.rows, grid.dates.length),
    claims: claims.groups,
    outputs,
    anchors: horizons.length > 0 ? { dates: anchorDates, gridDates, horizons } : null,
  };
}

/** The longest first. A vanilla's anchored price is the market's own, and needs no weights. */
function horizonsOf(items: readonly Item[]): number[] {
  const weighted = items.filter(({ contract }) => !isVanilla(contract));
  return [...new Set(weighted.map(({ contract }) => horizonOf(contract.maturity)))].sort((a, b) => b - a);
}

export function timesOf(items: readonly Item[]): Set<number> {
  const times = new Set<number>();
  for (const { contract } of items) {
    times.add(contract.start).add(contract.maturity);
    for (const time of payoffRuleOf(contract).times(contract)) times.add(time);
  }
  return times;
}

function payoffOf({ contract, spot, adapt }: Item, paths: Paths, { curves, anchoring }: Market): Payoff {
  const scope: PayoffScope = { rows: paths.rows, paths, curves, spot: spot ?? curves.spot, isAnchored: !!anchoring };
  const payoff = payoffRuleOf(contract).payoff(contract, scope);
  return adapt ? adapt(payoff, scope) : payoff;
}
