import { formatVolPoints } from '../../../common/format.ts';
import { variesWings } from '../../calibration/cell.ts';
import type { Outcome } from '../../errors.ts';
import { derivedModels } from '../../models/derived.ts';
import type { Policy } from '../policy/policy.ts';
import { isPassedOver } from '../pricing/passed-over.ts';

interface FittedCell {
  model: string;
  scenario?: string;
  outcome: Outcome<{ errors: Record<string, number> }>;
}

export interface ModelAdmission {
  model: string;
  /** Its smallest `ai` error under any functional. Null if none of its cells could be fitted. */
  error: number | null;
  admitted: boolean;
  /** Why it is left out. */
  reason: string | null;
}

export interface CellAdmission {
  /** It counts in full. */
  admitted: boolean;
  /** Given where it counts in part: between 0 and 1. */
  share?: number;
  /** Why it does not count in full, or would not if there were a better cell. */
  reason: string | null;
}

export interface Admission {
  /** The largest error that is admitted. Null if nothing could be fitted. */
  limit: number | null;
  models: ModelAdmission[];
  /** In the order of the fits. */
  cells: CellAdmission[];
}

const VARIANT = 'It is no model of its own: on the market basis its distance from the central cell widens the range.';
const OTHER_CORRELATION = 'It is no model of its own: its distance from the central cell widens the range.';

/** A model is admitted with all its functionals or not at all: their disagreement is the risk being measured. */
export function admit(fits: readonly FittedCell[], rule: Policy['admission']): Admission {
  const central = fits.filter(({ scenario, outcome }) => !scenario && !isPassedOver(outcome));
  const byModel = Map.groupBy(central, (fit) => fit.model);
  // No fitted model could come near one that is read off the surface.
  const best = smallestError(central.filter(({ model }) => !derivedModels.has(model))) ?? smallestError(central);
  const limit = best === null ? null : Math.max(rule.error, rule.multipleOfBest * best);
  const models = [...byModel].map(([model, own]) => admitModel(model, smallestError(own), limit));
  const reasons = new Map(models.map(({ model, reason }) => [model, reason]));
  const cells = fits.map(({ model, scenario, outcome }) => {
    if (scenario && outcome.ok)
      return { admitted: false, reason: variesWings({ scenario }) ? VARIANT : OTHER_CORRELATION };
    const reason = outcome.ok ? (reasons.get(model) ?? null) : outcome.reason;
    return { admitted: reason === null, reason };
  });
  return { limit, models, cells };
}

function smallestError(fits: readonly FittedCell[]): number | null {
  const errors = fits.flatMap(({ outcome }) => (outcome.ok ? [outcome.value.errors.ai] : [])).filter(Number.isFinite);
  return errors.length > 0 ? Math.min(...errors) : null;
}

function admitModel(model: string, error: number | null, limit: number | null): ModelAdmission {
  if (error === null || limit === null) return { model, error, admitted: false, reason: 'It could not be fitted.' };
  if (error <= limit) return { model, error, admitted: true, reason: null };
  const reason = `Its best fit misses by ${formatVolPoints(error)}; the limit is ${formatVolPoints(limit)}.`;
  return { model, error, admitted: false, reason };
}
