import { models } from '../../models/index.ts';
import { percentText } from '../../products/level.ts';
import type { StudyProductInput } from '../../products/study-product.ts';
import { inAndOutOfSample, parameterMoments } from '../analyses/fit.ts';
import { normalisedRisk } from '../analyses/normalised-risk.ts';
import type { Preset } from '../preset.ts';

// The terms of the paper's figures 8 to 11. It shows barriers at half a year only, and does not give their strikes.
const YEARS = [0.5, 1];
const FORWARD_START_YEARS = [1, 1.5];
const STRIKES = [0.9, 1, 1.1];
const KNOCK_OUTS = [
  { barrierType: 'down-and-out', barriers: [0.8, 0.9, 0.95], strikes: STRIKES },
  // A call struck at or above its barrier is worth nothing.
  { barrierType: 'up-and-out', barriers: [1.05, 1.1, 1.2], strikes: [0.9, 1] },
];

type RelativeTerms = StudyProductInput['terms'];

function call(years: number, name: string, product: string, terms: RelativeTerms): StudyProductInput {
  return { id: `${years}y ${name}`, product, years, terms: { optionType: 'call', ...terms } };
}

function struckAt(strikes: readonly number[], { id, terms, ...rest }: StudyProductInput): StudyProductInput[] {
  return strikes.map((strike) => ({
    id: `${id}, strike ${percentText(strike)}`,
    ...rest,
    terms: { ...terms, strike },
  }));
}

function forwardStarts(years: number): StudyProductInput[] {
  return struckAt(STRIKES, { ...call(years, 'forward start', 'forward-start', {}), startYears: years / 2 });
}

function pathDependent(years: number): StudyProductInput[] {
  return [
    ...struckAt(STRIKES, call(years, 'Asian', 'asian', { strikeType: 'fixed', fixings: 'daily' })),
    call(years, 'Asian, floating', 'asian', { strikeType: 'floating', fixings: 'daily' }),
    ...struckAt(STRIKES, call(years, 'lookback', 'lookback', { strikeType: 'fixed' })),
    call(years, 'lookback, floating', 'lookback', { strikeType: 'floating' }),
    ...KNOCK_OUTS.flatMap(({ barrierType, barriers, strikes }) =>
      barriers.flatMap((barrier) =>
        struckAt(strikes, call(years, `${barrierType} ${percentText(barrier)}`, 'barrier', { barrierType, barrier })),
      ),
    ),
  ];
}

export const modelRisk: Preset = {
  id: 'model-risk',
  label: 'Model risk',
  paper: 'Ender, "Model risk in option pricing"',
  question: 'Which models fit, in and out of sample, and which products depend most on the choice?',
  design: {
    pricingDays: 'weekly',
    calibration: { models: [...models.ids], functionals: ['rmse'], region: 'ender', quoteSet: 'calls', feller: true },
    simulation: { paths: 100_000, sampler: 'pseudo-random', scheme: 'ijk' },
    products: [...FORWARD_START_YEARS.flatMap(forwardStarts), ...YEARS.flatMap(pathDependent)],
  },
  analyse: (data) => [inAndOutOfSample(data), ...normalisedRisk(data), parameterMoments(data)],
};
