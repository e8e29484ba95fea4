// Which cells count for a trade, and how much.
import { formatFixed, formatPercent, formatVolPoints } from '../../../common/format.ts';
import type { Cell } from '../../calibration/cell.ts';
import { clamp } from '../../math/interpolation.ts';
import { sum } from '../../math/statistics.ts';
import { derivedModels } from '../../models/derived.ts';
import { modelsContainedIn } from '../../models/index.ts';
import type { HorizonFit } from '../../simulation/request.ts';
import { modelLabel } from '../labels.ts';
import { type CellTree, treeOf } from '../measures/measures.ts';
import { cellWeights } from '../measures/prudent-value.ts';
import type { Policy } from '../policy/policy.ts';
import type { PricedCell } from '../pricing/plan.ts';
import type { RunFit } from '../run.ts';
import type { Admission, CellAdmission } from './admission.ts';
import { findReferenceCell } from './judge.ts';

/** A cell that was fitted and priced, and is no variant of another. */
export interface Candidate {
  /** In the grid. */
  index: number;
  cell: Cell;
  fit: RunFit;
  prices: PricedCell;
}

export interface Standing {
  /** By cell of the grid. */
  cells: CellAdmission[];
  /** `share` is 1 for a cell that counts in full. */
  counted: (Candidate & { share: number })[];
  /** These three refer to positions in `counted`. */
  tree: CellTree;
  weights: number[];
  reference: number | null;
  /** No cell meets the policy, so those that fit the quotes stand in. */
  isLastResort: boolean;
}

/** What the standings of one underlying's trades have in common. */
export interface CellField {
  policy: Policy;
  admission: Admission;
  candidates: readonly Candidate[];
}

/** A reason to count a cell for less than in full. */
interface Doubt {
  share: number;
  reason: string;
}

/** Beyond noise, in vol: a derived model counts in full up to the first miss, and not at all from the second. */
export const SURFACE_MISS = [0.0015, 0.0025] as const;
/** Of a basket's correlations. A model that stays further off would show that as model risk. */
const CORRELATION_MISS = [0.04, 0.08] as const;
/** The share of its error that a larger model must save: it has collapsed up to the first, and is its own from the second. */
const ERROR_SAVED = [0.001, 0.02] as const;

/** Each cell is in or out, by its model's fit. `exclusions` are the policy's that apply to the trade. */
export function fittedStanding(field: CellField, exclusions: Policy['exclusions']): Standing {
  const doubts = field.candidates.map(({ index, cell, prices }) => {
    const { reason } = field.admission.cells[index];
    if (reason !== null) return { share: 0, reason };
    const ofCorrelation = correlationDoubt(prices);
    return exclusionOf(cell, exclusions) ?? (ofCorrelation.share === 0 ? ofCorrelation : null);
  });
  const { counted, ...rest } = withDoubts(field, doubts);
  const tree = treeOf(counted.map(({ cell }) => cell));
  return { ...rest, counted, tree, weights: cellWeights(tree) };
}

/**
 * A cell's share fades to nothing as it nears any limit, so that no figure jumps when it crosses one. `horizon` is null
 * for a trade whose anchored price needs no weights.
 */
export function marketStanding(field: CellField, exclusions: Policy['exclusions'], horizon: number | null): Standing {
  const { policy, admission, candidates } = field;
  const doubts = candidates.map(({ cell, prices }) => {
    const fit = prices.anchored?.horizons.find((each) => each.horizon === horizon);
    const all = [
      exclusionOf(cell, exclusions),
      fitDoubt(cell, admission, policy),
      correlationDoubt(prices),
      fit && weightsDoubt(fit, policy),
      fit && derivedModels.has(cell.model) ? surfaceDoubt(fit) : null,
    ].filter((doubt): doubt is Doubt => !!doubt && doubt.share < 1);
    const [gravest] = all.sort((a, b) => a.share - b.share);
    return gravest ? { share: all.reduce((product, { share }) => product * share, 1), reason: gravest.reason } : null;
  });
  const { counted: all, cells, reference, isLastResort } = withDoubts(field, doubts);
  const distinct = all.flatMap((own, at) => {
    const { share, into } = distinctnessOf(own, all);
    // The policy's own choice of cell stands, though it adds no weight.
    if (share > 0 || at === reference) return [{ own, share }];
    cells[own.index] = {
      admitted: false,
      reason: `It has collapsed into ${modelLabel(into)}, and does not count twice.`,
    };
    return [];
  });
  const equalWeights = cellWeights(treeOf(candidates.map(({ cell }) => cell)));
  const weights = distinct.map(
    ({ own, share }) => equalWeights[candidates.findIndex(({ index }) => index === own.index)] * own.share * share,
  );
  const total = sum(weights);
  const counted = distinct.map(({ own }) => own);
  return {
    cells,
    counted,
    tree: treeOf(counted.map(({ cell }) => cell)),
    weights: weights.map((weight) => weight / total),
    reference: reference === null ? null : counted.indexOf(all[reference]),
    isLastResort,
  };
}

/** `doubts` is by candidate. Shares are scaled so that the largest is 1; where all are 0, the admitted cells stand in. */
function withDoubts(field: CellField, doubts: readonly (Doubt | null)[]): Omit<Standing, 'tree' | 'weights'> {
  const { policy, admission, candidates } = field;
  const own = doubts.map((doubt) => doubt?.share ?? 1);
  const best = Math.max(0, ...own);
  const shares = candidates.map(({ index }, at) =>
    best > 0 ? own[at] / best : Number(admission.cells[index].admitted),
  );
  const cells = admission.cells.slice();
  for (const [at, { index }] of candidates.entries()) cells[index] = admissionOf(shares[at], doubts[at]);
  const counted = candidates.map((each, at) => ({ ...each, share: shares[at] })).filter(({ share }) => share > 0);
  const named = findReferenceCell(
    policy,
    counted.map(({ cell }) => cell),
  );
  const reference = named !== null && counted[named].share === 1 ? named : null;
  return { cells, counted, reference, isLastResort: best === 0 && counted.length > 0 };
}

function admissionOf(share: number, doubt: Doubt | null): CellAdmission {
  if (doubt === null) return { admitted: true, reason: null };
  if (share === 1) return { admitted: true, reason: `It counts only for want of a better cell. ${doubt.reason}` };
  if (share === 0) return { admitted: false, reason: doubt.reason };
  return { admitted: false, share, reason: `It counts in part, for ${formatPercent(share, 0)}. ${doubt.reason}` };
}

/** 1 at `full` and beyond it, 0 at `none` and beyond it, and linear between. */
function fading(value: number, full: number, none: number): number {
  if (full === none) return Number(value <= full);
  return clamp((value - none) / (full - none), 0, 1);
}

function exclusionOf({ model }: Cell, exclusions: Policy['exclusions']): Doubt | null {
  const exclusion = exclusions.find(({ models }) => models.includes(model));
  return exclusion ? { share: 0, reason: exclusion.reason } : null;
}

function fitDoubt(cell: Cell, { limit, models }: Admission, policy: Policy): Doubt | null {
  const { error = null, reason = null } = models.find(({ model }) => model === cell.model) ?? {};
  if (reason === null) return null;
  return {
    share: error === null || limit === null ? 0 : fading(error, limit, limit * (1 + policy.admission.fade)),
    reason,
  };
}

function weightsDoubt({ effectiveSample }: HorizonFit, { anchoring: { fullSample, leastSample } }: Policy): Doubt {
  const reason =
    `It needs such uneven weights to reprice the market that only ${formatPercent(effectiveSample, 0)} of its paths ` +
    `are effective; it counts in full from ${formatPercent(fullSample, 0)}.`;
  return { share: fading(-effectiveSample, -fullSample, -leastSample), reason };
}

function correlationDoubt({ correlationMiss = 0 }: PricedCell): Doubt {
  const reason =
    'Its fits to the underlyings are too unlike to move together: the correlation of their returns stays off by ' +
    `${formatFixed(correlationMiss, 2)}.`;
  return { share: fading(correlationMiss, ...CORRELATION_MISS), reason };
}

function surfaceDoubt({ surfaceMiss }: HorizonFit): Doubt | null {
  if (!surfaceMiss) return null;
  const reason = `Its paths cannot reprice the surface: they miss it by ${formatVolPoints(surfaceMiss.value)}.`;
  return { share: fading(surfaceMiss.beyondNoise, ...SURFACE_MISS), reason };
}

/** How far a cell is a model of its own, and not one that it contains under the same functional and procedure. */
function distinctnessOf({ cell, fit }: Candidate, counted: Standing['counted']): { share: number; into: string } {
  const { model, functional, procedure } = cell;
  const contained = modelsContainedIn(model);
  const twins = counted
    .filter((other) => contained.includes(other.cell.model))
    .filter((other) => other.cell.functional === functional && other.cell.procedure === procedure)
    .map((other) => {
      const [own, smaller] = [fit.errors[functional], other.fit.errors[functional]];
      const sameness = fading(own === smaller ? 0 : Math.abs(1 - own / smaller), ...ERROR_SAVED);
      return { share: 1 - other.share * sameness, into: other.cell.model };
    });
  return twins.reduce((one, other) => (other.share < one.share ? other : one), { share: 1, into: model });
}
