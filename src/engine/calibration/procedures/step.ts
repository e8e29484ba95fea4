import type { Interval, Model, ModelParameters } from '../../models/model.ts';
import type { Registered } from '../../registry.ts';
import type { Cell } from '../cell.ts';
import type { FitFlag } from '../fit.ts';
import type { Penalty } from '../objective.ts';
import type { CalibrationRequest } from '../request.ts';

/** How one cell is to be searched. */
export interface SearchPlan {
  /** By parameter. Equal ends fix it. */
  bounds: Record<string, Interval>;
  /** A fit to start from, in place of a global search. */
  start: ModelParameters | null;
  penalties: Penalty[];
  optimiser: string;
  flags: FitFlag[];
}

export interface PlanContext {
  cell: Cell;
  model: Model;
  request: CalibrationRequest;
  /** Of the expiries being fitted. */
  longestYears: number;
}

/** A procedure is one step, or several joined by "+" and applied in turn. */
export interface ProcedureStep extends Registered {
  description: string;
  /** Changes the plan. Throws an InputError, which fails the one cell, where its data or the model do not allow it. */
  apply(plan: SearchPlan, context: PlanContext): void;
}
