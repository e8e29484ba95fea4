import type { StudyProductInput } from '../../products/study-product.ts';
import { meanErrors, parameterMoments } from '../analyses/fit.ts';
import type { Preset } from '../preset.ts';
import { knockOut } from './contracts.ts';

const put = knockOut('down', 'put', 1, [1.1, 0.8]);
const call = knockOut('up', 'call', 1, [0.9, 1.2]);

const startingInAYear = (product: StudyProductInput): StudyProductInput => ({
  ...product,
  id: product.id.replace('1y', 'Forward-start'),
  startYears: 1,
  years: 2,
});

export const hedging: Preset = {
  id: 'hedging',
  label: 'Hedging',
  paper: 'Detlefsen (2005), on hedging exotic options, chapters 5 and 6',
  question: 'Which model and which hedge would have replicated barrier options best?',
  design: {
    days: 'weekly',
    pricingDays: 'weekly',
    calibration: {
      models: ['merton', 'heston', 'bates'],
      functionals: ['vega'],
      region: 'detlefsen',
      smooth: true,
      feller: true,
    },
    simulation: { paths: 100_000, sampler: 'pseudo-random', scheme: 'euler' },
    products: [
      put,
      knockOut('down', 'put', 2, [1.2, 0.6]),
      call,
      knockOut('up', 'call', 2, [0.8, 1.4]),
      ...[put, call].map(startingInAYear),
    ],
    hedging: {},
  },
  analyse: (data) => [meanErrors(data), parameterMoments(data)],
};
