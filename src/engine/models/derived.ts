// Models that are not fitted by searching for parameters: they are read off the day's arbitrage-free surface.
import type { LocalVolGrid } from '../local-vol/grid.ts';
import { createRegistry, type Registered } from '../registry.ts';
import type { Dynamics } from './dynamics.ts';
import type { ModelParameters } from './model.ts';
import { squareRootVariance } from './parts.ts';

export interface DerivedModel extends Registered {
  description: string;
  /** The fit whose parameters it takes. Null where it has none. */
  borrows: { model: string; functional: string } | null;
  dynamics(localVol: LocalVolGrid, parameters: ModelParameters): Dynamics;
}

export const localVolModel: DerivedModel = {
  id: 'local-vol',
  label: 'Local vol',
  description: 'The volatility is a function of the time and the spot',
  borrows: null,
  dynamics: (localVol) => ({ volatility: { kind: 'local', localVol }, jumps: [] }),
};

/** `mixing` is the percentage of Heston's volOfVol that is kept: at 0 it would be local volatility. */
function hestonWithLeverage(mixing: number): DerivedModel {
  return {
    id: `heston-lsv-${mixing}`,
    label: `Heston LSV ${mixing}%`,
    description: `Heston with ${mixing}% of its volOfVol, and a leverage that reprices the surface`,
    borrows: { model: 'heston', functional: 'ai' },
    dynamics(localVol, parameters): Dynamics {
      const variance = squareRootVariance({ ...parameters, volOfVol: (parameters.volOfVol * mixing) / 100 });
      return { volatility: { kind: 'local-stochastic', localVol, variance }, jumps: [] };
    },
  };
}

export const derivedModels = createRegistry<DerivedModel>('model', [
  localVolModel,
  ...[25, 50, 75, 100].map(hestonWithLeverage),
]);

/** A model that borrows a stochastic volatility needs a leverage to reprice the surface. */
export function hasLeverage(model: string): boolean {
  return derivedModels.has(model) && derivedModels.get(model).borrows !== null;
}
