import { attempt, type Outcome } from '../../errors.ts';
import { flatTermStructure } from '../../market/term-structure.ts';
import type { Dynamics } from '../../models/dynamics.ts';
import { fitLeverage } from '../../simulation/leverage/leverage.ts';
import { leverageAt } from '../../simulation/leverage/table.ts';
import { refinementLevelOf } from '../../simulation/plan/refinement.ts';
import { buildTimeSteps, USUAL_STEPS_PER_YEAR } from '../../simulation/plan/time-steps.ts';
import { simulationSettingsSchema } from '../../simulation/settings.ts';
import { fillMap, type MapAxes, type VolMap } from './vol-map.ts';

/** With no carry the spot is the spot over its forward, in which the leverage does not depend on the curves. */
const NO_CARRY = flatTermStructure(1, 0, 0);

/** Fits the leverage as a run would under the default simulation settings. */
export function mapLeverage({ dynamics, axes }: { dynamics: Dynamics; axes: MapAxes }): Outcome<VolMap> {
  return attempt(() => {
    const settings = simulationSettingsSchema.parse({});
    const level = refinementLevelOf([dynamics], settings);
    const steps = buildTimeSteps(dailyDatesOf(axes), NO_CARRY, settings, [level])[level];
    const tables = fitLeverage({ volatility: dynamics.volatility, steps, settings });
    if (!tables) throw new RangeError(`A volatility of the kind "${dynamics.volatility.kind}" has no leverage.`);
    const { times } = steps;
    return fillMap(axes, ({ from, to }, logStrike) => {
      let squares = 0;
      for (let step = 0; step < times.length - 1 && times[step] < to; step++) {
        const overlap = Math.min(times[step + 1], to) - Math.max(times[step], from);
        if (overlap > 0) squares += overlap * leverageAt(tables, step, logStrike) ** 2;
      }
      return Math.sqrt(squares / (to - from));
    });
  });
}

function dailyDatesOf({ periods }: MapAxes): number[] {
  const days = Math.ceil(periods[periods.length - 1].to * USUAL_STEPS_PER_YEAR);
  return Array.from({ length: days + 1 }, (_, day) => day / USUAL_STEPS_PER_YEAR);
}
