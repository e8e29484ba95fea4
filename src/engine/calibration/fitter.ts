import { InputError, messageOf, NumericalError, type Outcome } from '../errors.ts';
import { dynamicsOf, models } from '../models/index.ts';
import type { Model, ModelParameters } from '../models/model.ts';
import type { Cell } from './cell.ts';
import {
  boundFlags,
  convergenceFlags,
  fellerFlags,
  findRival,
  looseFlags,
  looseParameters,
  wingFlags,
} from './diagnostics.ts';
import type { Fit } from './fit.ts';
import { functionals } from './functionals/index.ts';
import { createTarget } from './objective.ts';
import { planFor } from './procedures/index.ts';
import { negativeVolProbability } from './procedures/negative-vol.ts';
import type { SearchPlan } from './procedures/step.ts';
import { FULL_PRECISION, SEARCH_PRECISION } from './quote-pricer.ts';
import type { CalibrationRequest } from './request.ts';
import type { QuoteSample } from './sample.ts';
import { createScorer, type Scorer, weighSample } from './score.ts';
import { type SearchResult, searchModel, type Targets } from './search.ts';
import type { NestedFit } from './starts.ts';
import { thin } from './thinning.ts';

/** Milliseconds from any origin. */
export type Stopwatch = () => number;

/** The cells that share a functional and a procedure, and so each other's fits as starts. */
export type CellFamily = Omit<Cell, 'model'>;

interface Solution extends SearchResult {
  plan: SearchPlan;
  parameters: ModelParameters;
  milliseconds: number;
}

/**
 * Fits one family's models. The models that one contains are fitted first, asked for or not, so a cell's fit is the
 * same in any grid.
 */
export class Fitter {
  private readonly request: CalibrationRequest;
  private readonly sample: QuoteSample;
  private readonly family: CellFamily;
  private readonly now: Stopwatch;
  private readonly targets: Targets;
  private readonly score: Scorer;
  private readonly longestYears: number;
  private readonly solutions = new Map<string, Outcome<Solution>>();

  constructor(request: CalibrationRequest, sample: QuoteSample, family: CellFamily, now: Stopwatch) {
    this.request = request;
    this.sample = sample;
    this.family = family;
    this.now = now;
    const functional = functionals.get(family.functional);
    const smiles = weighSample(functional, sample);
    this.targets = {
      rough: createTarget(functional, thin(smiles), SEARCH_PRECISION),
      exact: createTarget(functional, smiles, FULL_PRECISION),
    };
    this.score = createScorer(sample);
    this.longestYears = smiles[smiles.length - 1][0].quote.slice.years;
  }

  fit(modelId: string): Outcome<Fit> {
    const solution = this.solution(modelId);
    return solution.ok ? outcomeOf(() => this.describe(modelId, solution.value)) : solution;
  }

  private solution(modelId: string): Outcome<Solution> {
    const solution = this.solutions.get(modelId) ?? outcomeOf(() => this.solve(models.get(modelId)));
    this.solutions.set(modelId, solution);
    return solution;
  }

  private solve(model: Model): Solution {
    const { request, sample, longestYears } = this;
    const plan = planFor({ cell: { ...this.family, model: model.id }, model, request, longestYears });
    if (model.borrowedParameter) this.borrowStartingVol(plan, model.borrowedParameter);
    const nested = model.contains.flatMap(({ model: inner, lift }): NestedFit[] => {
      const solution = this.solution(inner);
      return solution.ok ? [{ own: solution.value.parameters, lifted: lift(solution.value.parameters) }] : [];
    });
    const started = this.now();
    const result = searchModel(model, plan, sample, this.targets, nested);
    const parameters = result.space.parametersAt(result.minima[0].point);
    return { ...result, plan, parameters, milliseconds: this.now() - started };
  }

  /** Unless the procedure has fixed it already. */
  private borrowStartingVol(plan: SearchPlan, name: string): void {
    const [lower, upper] = plan.bounds[name];
    if (lower === upper) return;
    const lender = models.get(this.request.settings.sv3Start);
    const solution = this.solution(lender.id);
    if (!solution.ok) throw new NumericalError(`${lender.label} gives no starting volatility. ${solution.reason}`);
    const { v0, sigma } = solution.value.parameters;
    const vol = Math.min(Math.max(sigma ?? Math.sqrt(v0), lower), upper);
    plan.bounds[name] = [vol, vol];
  }

  private describe(modelId: string, solution: Solution): Fit {
    const { space, exact, minima, plan, parameters, evaluations, milliseconds } = solution;
    const { id, power } = this.targets.exact.functional;
    const [best] = minima;
    const dynamics = dynamicsOf(modelId, parameters);
    const curvature = exact.quadratic(best.point);
    const loose = curvature ? looseParameters(space, best.point, curvature, power) : [];
    const rival = findRival(space, minima, loose, power);
    const rivalParameters = rival && space.parametersAt(rival.minimum.point);
    return {
      parameters,
      errors: this.score(dynamics),
      fixed: Object.keys(parameters).filter((name) => !space.free.some((parameter) => parameter.name === name)),
      flags: [
        ...plan.flags,
        ...convergenceFlags(best),
        ...boundFlags(space, best.point),
        ...fellerFlags(dynamics),
        ...looseFlags(loose),
        ...wingFlags(this.targets.exact.pricer.countUnresolved(dynamics)),
        ...(rival ? [rival.flag] : []),
      ],
      negativeVolProbability: negativeVolProbability(dynamics, this.longestYears),
      rival: rivalParameters && {
        parameters: rivalParameters,
        error: this.score(dynamicsOf(modelId, rivalParameters))[id],
      },
      search: {
        optimiser: plan.optimiser,
        seed: this.request.settings.seed,
        start: space.parametersAt(best.start),
        evaluations,
        milliseconds,
        stopReason: best.stopReason,
      },
    };
  }
}

/** A fault of the data or the numerics fails one cell; a fault of the program is not hidden. */
function outcomeOf<Value>(compute: () => Value): Outcome<Value> {
  try {
    return { ok: true, value: compute() };
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return { ok: false, reason: messageOf(error) };
    throw error;
  }
}
