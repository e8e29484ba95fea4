import { InputError } from '../errors.ts';
import type { Surface } from '../market/surface.ts';
import { sum } from '../math/statistics.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { dynamicsOf } from '../models/index.ts';
import type { ModelParameters } from '../models/model.ts';
import type { Functional, WeightedQuote } from './functionals/functional.ts';
import { functionals } from './functionals/index.ts';
import { FULL_PRECISION, QuotePricer } from './quote-pricer.ts';
import { type QuoteSample, selectSample } from './sample.ts';
import type { CalibrationSettings } from './settings.ts';

/** A model's error under every functional, by its id. */
export type Scorer = (dynamics: Dynamics) => Record<string, number>;

/** The errors of given parameters on any surface: out of sample, where they were fitted to another. */
export function scoreParameters(
  surface: Surface,
  settings: CalibrationSettings,
  modelId: string,
  parameters: ModelParameters,
): Record<string, number> {
  return createScorer(selectSample(surface, settings))(dynamicsOf(modelId, parameters));
}

export function weighSample(functional: Functional, sample: QuoteSample): WeightedQuote[][] {
  const smiles = functional.weigh(sample);
  if (smiles.length === 0) throw new InputError(`The weighting leaves "${functional.id}" no quote. Widen its density.`);
  return smiles;
}

export function createScorer(sample: QuoteSample): Scorer {
  const weighings = functionals.all.map((functional) => ({
    functional,
    quotes: weighSample(functional, sample).flat(),
  }));
  const used = new Set(weighings.flatMap(({ quotes }) => quotes.map(({ quote }) => quote)));
  const pricer = new QuotePricer(
    sample.surface.map((smile) => smile.filter((quote) => used.has(quote))),
    FULL_PRECISION,
  );
  const rows = new Map(pricer.quotes.map((quote, row) => [quote, row]));
  const misses = { price: new Float64Array(used.size), vol: new Float64Array(used.size) };
  return (dynamics) => {
    pricer.differences([dynamics], 'price', misses.price);
    pricer.differences([dynamics], 'vol', misses.vol);
    const errors = weighings.map(({ functional: { id, compares, power }, quotes }) => {
      const terms = quotes.map(({ quote, weight }) => {
        const miss = Math.abs(misses[compares][rows.get(quote) ?? -1]);
        return weight * (power === 2 ? miss * miss : miss);
      });
      return [id, sum(terms) ** (1 / power)];
    });
    return Object.fromEntries(errors);
  };
}
