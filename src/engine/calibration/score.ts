import { InputError } from '../errors.ts';
import type { LocalVolGrid } from '../local-vol/grid.ts';
import { impliedVolsOn } from '../local-vol/pricing.ts';
import { normalisedTimeValue } from '../market/black.ts';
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
  const { smiles, errorsOf } = prepareScoring(sample);
  const pricer = new QuotePricer(smiles, FULL_PRECISION);
  const misses = { price: new Float64Array(pricer.quotes.length), vol: new Float64Array(pricer.quotes.length) };
  return (dynamics) => {
    pricer.differences([dynamics], 'price', misses.price);
    pricer.differences([dynamics], 'vol', misses.vol);
    return errorsOf(misses);
  };
}

/** The errors of every model that reprices this local vol's vanillas. */
export function scoreLocalVol(sample: QuoteSample, localVol: LocalVolGrid): Record<string, number> {
  const { smiles, errorsOf } = prepareScoring(sample);
  const quoted = smiles.filter((smile) => smile.length > 0);
  const vols = volsAtQuotes(localVol, quoted);
  const quotes = quoted.flat();
  const price = quotes.map(({ logMoneyness, slice, priceScale, timeValue }, row) => {
    const deviation = (vols[row] ?? 0) * Math.sqrt(slice.years);
    return priceScale * (normalisedTimeValue(logMoneyness, deviation) - timeValue);
  });
  return errorsOf({ price, vol: quotes.map(({ impliedVol }, row) => (vols[row] ?? 0) - impliedVol) });
}

/** In the order of the quotes. No smile may be empty. */
export function volsAtQuotes(localVol: LocalVolGrid, smiles: QuoteSample['smiles']): (number | null)[] {
  return impliedVolsOn(
    localVol,
    smiles.map((smile) => ({ years: smile[0].slice.years, logStrikes: smile.map((quote) => -quote.logMoneyness) })),
  ).flat();
}

/** In the order of the quotes. */
type Misses = Record<Functional['compares'], ArrayLike<number>>;

/** The quotes that some functional weighs, by expiry, and the errors that their misses make. */
function prepareScoring(sample: QuoteSample): {
  smiles: QuoteSample['smiles'];
  errorsOf(misses: Misses): Record<string, number>;
} {
  const weighings = functionals.all.map((functional) => ({
    functional,
    quotes: weighSample(functional, sample).flat(),
  }));
  const used = new Set(weighings.flatMap(({ quotes }) => quotes.map(({ quote }) => quote)));
  const smiles = sample.surface.map((smile) => smile.filter((quote) => used.has(quote)));
  const rows = new Map(smiles.flat().map((quote, row) => [quote, row]));
  const errorsOf = (misses: Misses): Record<string, number> => {
    const errors = weighings.map(({ functional: { id, compares, power }, quotes }) => {
      const terms = quotes.map(({ quote, weight }) => {
        const miss = Math.abs(misses[compares][rows.get(quote) ?? -1]);
        return weight * (power === 2 ? miss * miss : miss);
      });
      return [id, sum(terms) ** (1 / power)];
    });
    return Object.fromEntries(errors);
  };
  return { smiles, errorsOf };
}
