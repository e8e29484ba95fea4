import { expiryFindings } from '../analyses/expiries.ts';
import { meanErrors } from '../analyses/fit.ts';
import { largestStandardErrors } from '../analyses/prices.ts';
import { functionalQuotients } from '../analyses/quotients.ts';
import type { Preset } from '../preset.ts';
import { threePeriodCliquet } from './contracts.ts';

export const calibrationDesign: Preset = {
  id: 'calibration-design',
  label: 'Calibration design',
  paper: 'Detlefsen and Härdle (2006), "Calibration design of implied volatility surfaces"',
  question: 'Do errors and prices jump when an expiry enters or leaves the region?',
  design: {
    calibration: { models: ['heston'], functionals: ['iv-rmse', 'volume'], region: 'dh-design', feller: true },
    simulation: { paths: 1_000_000, sampler: 'pseudo-random', scheme: 'euler' },
    products: [1, 3].map(threePeriodCliquet),
  },
  analyse: (data) => [
    ...expiryFindings(data),
    meanErrors(data),
    ...functionalQuotients(data),
    largestStandardErrors(data),
  ],
};
