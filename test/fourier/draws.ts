import { valueAt } from '../../src/engine/calibration/search-space.ts';
import { models } from '../../src/engine/models/index.ts';

/** Over each parameter's typical range, or over all that calibration may reach, with the ends well represented. */
export function drawParameters(modelId, random, range: 'typical' | 'bounds') {
  const share = () => (range === 'bounds' ? Math.max(1.2 * random.uniform() - 0.1, 0) : random.uniform());
  return Object.fromEntries(
    models.get(modelId).parameters.map((each) => [each.name, valueAt(each, each[range], share())]),
  );
}

/** One week to ten years. */
export const drawYears = (random) => (1 / 52) * 520 ** random.uniform();
