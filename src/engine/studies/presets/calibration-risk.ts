import { meanErrors, parameterMoments } from '../analyses/fit.ts';
import { largestStandardErrors } from '../analyses/prices.ts';
import { functionalQuotients, modelQuotients } from '../analyses/quotients.ts';
import type { Preset } from '../preset.ts';
import { knockOut, threePeriodCliquet } from './contracts.ts';

const YEARS = [1, 2, 3];

export const calibrationRisk: Preset = {
  id: 'calibration-risk',
  label: 'Calibration risk',
  paper: 'Detlefsen and Härdle (2006), "Calibration risk for exotic options"',
  question: 'How far do exotic prices move with the error functional, and with the model?',
  design: {
    days: 'wednesdays',
    calibration: {
      models: ['heston', 'bates'],
      functionals: ['ap', 'rp', 'ai', 'ri'],
      region: 'dh-risk',
      feller: true,
    },
    simulation: { paths: 1_000_000, sampler: 'pseudo-random', scheme: 'euler' },
    products: [
      ...YEARS.map((years) => knockOut('up', 'call', years, [(10 - years) / 10, (10 + 2 * years) / 10])),
      ...YEARS.map((years) => knockOut('down', 'put', years, [(10 + years) / 10, (10 - 2 * years) / 10])),
      ...YEARS.map(threePeriodCliquet),
    ],
  },
  analyse: (data) => [
    meanErrors(data),
    parameterMoments(data),
    ...functionalQuotients(data),
    ...modelQuotients(data),
    largestStandardErrors(data),
  ],
};
