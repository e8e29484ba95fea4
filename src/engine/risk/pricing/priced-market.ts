import { remembered } from '../../../common/remembered.ts';
import { CORRELATION_SCENARIOS, correlationVariedIn, variesWings } from '../../calibration/cell.ts';
import type { Outcome } from '../../errors.ts';
import type { MarketSurface } from '../../local-vol/market-surface.ts';
import { cashAfter, forwardAt } from '../../market/term-structure.ts';
import { mean } from '../../math/statistics.ts';
import { localVolModel } from '../../models/derived.ts';
import { type Contract, isVanilla } from '../../products/contract.ts';
import { horizonOf } from '../../simulation/anchoring/anchors.ts';
import type { MarketAssessment } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import type { RunCalibration } from '../run.ts';
import { admit } from '../verdict/admission.ts';
import { findReferenceCell } from '../verdict/judge.ts';
import { type Candidate, fittedStanding, marketStanding, type Standing } from '../verdict/standing.ts';
import { fitIndexOf } from './joint-cells.ts';
import type { Linkages } from './linkages.ts';
import type { GroupPlan, NoisyColumn, PricedCell } from './plan.ts';
import { vegaBumpOf, vegaCellOf, volRises } from './vega.ts';

/** One group, fitted and simulated: an underlying, or the baskets and quantos that share their paths. */
export interface PricedMarket {
  plan: GroupPlan;
  calibration: RunCalibration;
  /** What the cells are anchored to. Null where the run asks for no anchored prices. */
  marketSurface: Outcome<MarketSurface> | null;
  cells: Outcome<PricedCell>[];
  /** The bump of the cell that `vegaCellOf` names. Null where there is none, or it failed. */
  vegaCell: PricedCell | null;
  /** Of a joint group: the groups of its underlyings, whose fits and surfaces it is priced with. */
  members?: PricedMarket[];
  /** Of a joint group that lacks no market data. */
  linkages?: Linkages;
}

export function membersOf(market: PricedMarket): PricedMarket[] {
  return market.members ?? [market];
}

/** How the cells count for one trade. */
export interface TradeStandings {
  fitted: Standing;
  /** On the policy's basis. */
  judged: Standing;
  /** Of `judged`, in the assessment's `standings`. */
  index: number;
}

/** What the trades of one group share while they are assessed. */
export interface MarketView extends PricedMarket {
  assessment: MarketAssessment;
  /** Its place among the groups of baskets and quantos. Null for an underlying's own. */
  joint: number | null;
  /** By their models' fits alone, whatever the trade. */
  admitted: Standing;
  /** `contract` is null for a trade whose value is known. */
  standingsFor(product: string, contract: Contract | null): TradeStandings;
  /** By spread move, and then by trade. */
  spreadMoves: (number | null)[][];
  /** Local volatility under the central extrapolation, and under the others. `isWhole` unless one of those failed. */
  wings: { central: PricedCell; variants: PricedCell[]; isWhole: boolean } | null;
  /** The variants are each kind's low and then its high; null for a kind that the group has not, or one that failed. */
  correlationCells: { central: PricedCell; variants: (PricedCell | null)[] } | null;
  /** On the policy's basis. */
  vega: { base: NoisyColumn; bumped: NoisyColumn; riseAt(years: number): number | null } | null;
}

/** What the policy excludes for this product it excludes for any trade that has yet to start. */
const FORWARD_START = 'forward-start';

/** A cell whose paths failed is as if it had not been fitted. */
export function survivorsOf({ calibration, cells }: PricedMarket): RunCalibration {
  const fits = calibration.fits.map((fit, index) => (cells[index].ok ? fit : { ...fit, outcome: cells[index] }));
  return { ...calibration, fits };
}

export function viewMarket(policy: Policy, priced: PricedMarket, joint: number | null): MarketView {
  const { plan, calibration, cells } = priced;
  const admission = admit(survivorsOf(priced).fits, policy.admission);
  const all = calibration.fits.flatMap(({ outcome, ...cell }, index): Candidate[] => {
    const prices = cells[index];
    return outcome.ok && prices.ok ? [{ index, cell, fit: outcome.value, prices: prices.value }] : [];
  });
  const field = { policy, admission, candidates: all.filter(({ cell }) => !cell.scenario) };
  const admitted = fittedStanding(field, []);
  const { name: underlying, date } = plan;
  const referenceCell = admitted.reference === null ? null : findReferenceCell(policy, calibration.fits);
  const assessment: MarketAssessment = {
    ...{ underlying, date, spot: plan.members.length > 1 ? 1 : plan.curves.spot, admission, referenceCell },
    standings: [],
  };
  const known = new Map<string, TradeStandings>();
  const standingsFor = (product: string, contract: Contract | null): TradeStandings => {
    const isModelFree = !contract || isVanilla(contract);
    const names = isModelFree ? [] : [product, ...(contract.start > 0 ? [FORWARD_START] : [])];
    const applies = policy.exclusions.map(({ products }) => products.some((each) => names.includes(each)));
    const horizon = isModelFree || policy.basis === 'fitted' ? null : horizonOf(contract);
    return remembered(known, `${applies} ${horizon}`, () => {
      const exclusions = policy.exclusions.filter((_, at) => applies[at]);
      const fitted = fittedStanding(field, exclusions);
      const judged = policy.basis === 'fitted' ? fitted : marketStanding(field, exclusions, horizon);
      return { fitted, judged, index: assessment.standings.push(judged.cells) - 1 };
    });
  };
  const spreadMoves = all.find(({ prices }) => prices.anchored?.spreadMoves.length)?.prices.anchored?.spreadMoves ?? [];
  return {
    ...priced,
    assessment,
    joint,
    admitted,
    standingsFor,
    spreadMoves,
    wings: wingCellsOf(calibration, all),
    correlationCells: correlationCellsOf(calibration, all),
    vega: vegaCellsOf(policy, priced),
  };
}

function wingCellsOf({ fits }: RunCalibration, cells: readonly Candidate[]): MarketView['wings'] {
  const own = cells.filter(({ cell }) => cell.model === localVolModel.id);
  const central = own.find(({ cell }) => !cell.scenario)?.prices;
  const variants = own.filter(({ cell }) => variesWings(cell)).map(({ prices }) => prices);
  if (!central || variants.length === 0) return null;
  return { central, variants, isWhole: variants.length === fits.filter(variesWings).length };
}

function correlationCellsOf({ fits }: RunCalibration, cells: readonly Candidate[]): MarketView['correlationCells'] {
  const first = fits.findIndex(correlationVariedIn);
  const central = first < 0 ? undefined : cells.find(({ index }) => index === fitIndexOf(fits, first))?.prices;
  const scenarios = CORRELATION_SCENARIOS.flatMap(({ low, high }) => [low, high]);
  const variants = scenarios.map((scenario) => cells.find(({ cell }) => cell.scenario === scenario)?.prices ?? null);
  return central ? { central, variants } : null;
}

function vegaCellsOf({ basis }: Policy, market: PricedMarket): MarketView['vega'] {
  const { calibration, cells, vegaCell } = market;
  const cell = vegaCellOf(calibration);
  const base = cell === null ? null : cells[cell];
  if (cell === null || !base?.ok || !vegaCell) return null;
  const rises = membersOf(market).map(({ calibration: own, plan: { curves } }) => {
    const riseAt = basis === 'fitted' ? volRises(vegaBumpOf(own, cell)) : () => 1;
    // What is bumped is the vol of the part of the spot that is at risk.
    return (years: number) => (riseAt(years) ?? Number.NaN) * (1 - cashAfter(curves, years) / forwardAt(curves, years));
  });
  const riseAt = (years: number): number | null => mean(rises.map((rise) => rise(years))) || null;
  if (basis === 'fitted') return { base: base.value, bumped: vegaCell, riseAt };
  const { anchored } = base.value;
  return anchored && vegaCell.anchored && { base: anchored, bumped: vegaCell.anchored, riseAt };
}
