import { discountAt } from '../../market/term-structure.ts';
import { Grid } from '../../payoff/grid.ts';
import { rowsATrack } from '../../payoff/levels.ts';
import { isVanilla, payoffRuleOf } from '../../products/contract.ts';
import { anchorDatesOf, horizonOf } from '../anchoring/anchors.ts';
import type { PlannedAnchors } from '../anchoring/layout.ts';
import { type Market, underlyingsOf } from '../request.ts';
import { assemble, type Program } from './assemble.ts';
import { type ClaimGroup, ClaimList, type ListedMean } from './claims.ts';
import { type Item, listedPayoffOf } from './listed-payoff.ts';
import { ScopeMaker } from './scopes.ts';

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
  claims: ClaimGroup[];
  outputs: Output[];
  /** Null where no paths are weighted. */
  anchors: PlannedAnchors | null;
}

const USUAL_RARE_CHANGE = 0.05;

export function buildPlan(items: readonly Item[], market: Market): Plan {
  const { settings, anchoring, tradingDays } = market;
  const underlyings = underlyingsOf(market);
  const surfaces = underlyings.flatMap(({ curves, anchoring: own }) => (own ? { curves, surface: own.surface } : []));
  const horizons = anchoring ? horizonsOf(items) : [];
  const anchorDates = horizons.length > 0 ? anchorDatesOf(surfaces, tradingDays, horizons[0]) : [];
  const grid = new Grid(tradingDays, new Set([...timesOf(items), ...anchorDates.map(({ years }) => years)]));
  const maker = new ScopeMaker(grid, market);
  const claims = new ClaimList(underlyings.map(({ curves }) => curves));
  let records = 0;
  const outputOf = (item: Item): Output => {
    const { contract, isCheck = false } = item;
    const scopes = maker.scopesOf(contract, item.spot);
    const { amount, unit, controls, mean, least = 0, rareChange = 0 } = listedPayoffOf(item, scopes, claims);
    const scale = unit * discountAt(scopes.own.curves, contract.maturity);
    const usesControls = settings.controlVariates && !isCheck;
    if (mean && (mean.isConstant || (usesControls && !market.simulateVanillas))) {
      return { kind: 'exact', scale, mean: mean.list() };
    }
    const used = usesControls ? controls : [];
    const rows = used.map(({ row }) => row);
    // A vanilla has no horizon, and its weighted sums are never read.
    maker.rows.record(amount, rows, Math.max(horizons.indexOf(horizonOf(contract)), 0));
    return {
      kind: 'simulated',
      scale,
      mean: mean && anchoring && !isCheck ? mean.list() : undefined,
      record: records++,
      controlMeans: used.map((control) => control.list()),
      least,
      rareChange: Math.max(rareChange, USUAL_RARE_CHANGE),
      isCheck,
    };
  };
  const outputs = new Array<Output>(items.length);
  for (const index of orderOf(items)) outputs[index] = outputOf(items[index]);
  const rows = anchorDates.map(
    ({ underlying, years }) => underlying * rowsATrack(grid.dates.length) + grid.dateAt(years),
  );
  return {
    dates: grid.dates,
    program: assemble(maker.rows, grid.dates.length),
    claims: claims.groups,
    outputs,
    anchors: horizons.length > 0 ? { dates: anchorDates, underlyings: underlyings.length, rows, horizons } : null,
  };
}

/** Like contracts that end together read the same rows, which then stay in the cache. The order changes no price. */
function orderOf(items: readonly Item[]): number[] {
  const kinds = [...new Set(items.map(({ contract }) => contract.kind))];
  const [ranks, maturities] = [
    items.map(({ contract }) => kinds.indexOf(contract.kind)),
    items.map(({ contract }) => contract.maturity),
  ];
  return [...items.keys()].sort((one, other) => ranks[one] - ranks[other] || maturities[one] - maturities[other]);
}

/** The longest first. A vanilla's anchored price is the market's own, and needs no weights. */
function horizonsOf(items: readonly Item[]): number[] {
  const weighted = items.filter(({ contract }) => !isVanilla(contract));
  return [...new Set(weighted.map(({ contract }) => horizonOf(contract)))].sort((a, b) => b - a);
}

export function timesOf(items: readonly Item[]): Set<number> {
  const times = new Set<number>();
  for (const { contract } of items) {
    times.add(contract.start).add(contract.maturity);
    for (const time of payoffRuleOf(contract).times(contract)) times.add(time);
  }
  return times;
}
