import { remembered } from '../../../common/remembered.ts';
import type { Outcome } from '../../errors.ts';
import type { MarketSurface } from '../../local-vol/market-surface.ts';
import { localVolModel } from '../../models/derived.ts';
import { type Contract, isVanilla } from '../../products/contract.ts';
import { horizonOf } from '../../simulation/anchoring/anchors.ts';
import type { MarketAssessment } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import type { RunCalibration } from '../run.ts';
import { admit } from '../verdict/admission.ts';
import { findReferenceCell } from '../verdict/judge.ts';
import { type Candidate, fittedStanding, marketStanding, type Standing } from '../verdict/standing.ts';
import type { GroupPlan, NoisyColumn, PricedCell } from './plan.ts';
import { vegaBumpOf, volRises } from './vega.ts';

/** One underlying, fitted and simulated. */
export interface PricedMarket {
  plan: GroupPlan;
  calibration: RunCalibration;
  /** What the cells are anchored to. Null where the run asks for no anchored prices. */
  marketSurface: Outcome<MarketSurface> | null;
  cells: Outcome<PricedCell>[];
  /** The cell that `vegaBumpOf` describes. Null where there is none, or it failed. */
  vegaCell: PricedCell | null;
}

/** How the cells count for one trade. */
export interface TradeStandings {
  fitted: Standing;
  /** On the policy's basis. */
  judged: Standing;
  /** Of `judged`, in the assessment's `standings`. */
  index: number;
}

/** What the trades of one underlying share while they are assessed. */
export interface MarketView extends PricedMarket {
  assessment: MarketAssessment;
  /** By their models' fits alone, whatever the trade. */
  admitted: Standing;
  /** `contract` is null for a trade whose value is known. */
  standingsFor(product: string, contract: Contract | null): TradeStandings;
  /** By spread move, and then by trade. */
  spreadMoves: (number | null)[][];
  /** Local volatility under the central extrapolation, and under the others. `isWhole` unless one of those failed. */
  wings: { central: PricedCell; variants: PricedCell[]; isWhole: boolean } | null;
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

export function viewMarket(policy: Policy, priced: PricedMarket): MarketView {
  const { plan, calibration, cells } = priced;
  const admission = admit(survivorsOf(priced).fits, policy.admission);
  const all = calibration.fits.flatMap(({ outcome, ...cell }, index): Candidate[] => {
    const prices = cells[index];
    return outcome.ok && prices.ok ? [{ index, cell, fit: outcome.value, prices: prices.value }] : [];
  });
  const field = { policy, admission, candidates: all.filter(({ cell }) => !cell.scenario) };
  const admitted = fittedStanding(field, []);
  const { underlying, surface } = plan.market;
  const referenceCell = admitted.reference === null ? null : findReferenceCell(policy, calibration.fits);
  const assessment: MarketAssessment = {
    ...{ underlying, date: surface.date, spot: surface.spot, admission, referenceCell },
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
    admitted,
    standingsFor,
    spreadMoves,
    wings: wingCellsOf(calibration, all),
    vega: vegaCellsOf(policy, priced),
  };
}

function wingCellsOf({ fits }: RunCalibration, cells: readonly Candidate[]): MarketView['wings'] {
  const own = cells.filter(({ cell }) => cell.model === localVolModel.id);
  const central = own.find(({ cell }) => !cell.scenario)?.prices;
  const variants = own.filter(({ cell }) => cell.scenario).map(({ prices }) => prices);
  if (!central || variants.length === 0) return null;
  return { central, variants, isWhole: variants.length === fits.filter(({ scenario }) => scenario).length };
}

function vegaCellsOf({ basis }: Policy, { calibration, cells, vegaCell }: PricedMarket): MarketView['vega'] {
  const bump = vegaBumpOf(calibration);
  const base = bump && cells[bump.cell];
  if (!bump || !base?.ok || !vegaCell) return null;
  if (basis === 'fitted') return { base: base.value, bumped: vegaCell, riseAt: volRises(bump) };
  const { anchored } = base.value;
  return anchored && vegaCell.anchored && { base: anchored, bumped: vegaCell.anchored, riseAt: () => 1 };
}
