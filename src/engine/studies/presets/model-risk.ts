import { models } from '../../models/index.ts';
import { inAndOutOfSample, parameterMoments } from '../analyses/fit.ts';
import { normalisedRisk } from '../analyses/normalised-risk.ts';
import type { Preset } from '../preset.ts';
import type { StudyProductInput } from '../product.ts';

// The paper shows two maturities and three strikes in its figures, and prints neither: these are ours.
const YEARS = [0.5, 1];
const STRIKES = [0.9, 1, 1.1];
const BARRIERS = { 'down-and-out': [0.75, 0.85, 0.95], 'up-and-out': [1.2, 1.3, 1.4] };

const percent = (level: number): string => `${Math.round(level * 100)}%`;

function calls(years: number): StudyProductInput[] {
  const call = (name: string, product: string, terms: StudyProductInput['terms']): StudyProductInput => ({
    id: `${years}y ${name}`,
    product,
    years,
    terms: { optionType: 'call', ...terms },
  });
  const atEachStrike = (name: string, product: string, terms: StudyProductInput['terms']): StudyProductInput[] =>
    STRIKES.map((strike) => call(`${name}, strike ${percent(strike)}`, product, { ...terms, strike }));
  return [
    ...atEachStrike('forward start', 'forward-start', {}).map((product) => ({ ...product, startYears: years / 2 })),
    ...atEachStrike('Asian', 'asian', { strikeType: 'fixed', fixings: 'daily' }),
    call('Asian, floating', 'asian', { strikeType: 'floating', fixings: 'daily' }),
    ...atEachStrike('lookback', 'lookback', { strikeType: 'fixed' }),
    call('lookback, floating', 'lookback', { strikeType: 'floating' }),
    ...Object.entries(BARRIERS).flatMap(([barrierType, barriers]) =>
      barriers.flatMap((barrier) =>
        atEachStrike(`${barrierType} ${percent(barrier)}`, 'barrier', { barrierType, barrier }),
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
    simulation: { paths: 100_000, scheme: 'ijk' },
    products: YEARS.flatMap(calls),
  },
  analyse: (data) => [inAndOutOfSample(data), ...normalisedRisk(data), parameterMoments(data)],
};
