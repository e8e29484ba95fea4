import type { StudyProductInput } from '../../products/study-product.ts';
import { meanErrors } from '../analyses/fit.ts';
import { parameterChanges, parameterSpreads } from '../analyses/parameters.ts';
import { procedureQuotients } from '../analyses/quotients.ts';
import { deviationRisk } from '../analyses/risk.ts';
import type { Preset } from '../preset.ts';

const OPTION_TYPES = ['call', 'put'];
const BARRIER_TYPES = ['down-and-out', 'up-and-out', 'down-and-in', 'up-and-in'];

const oneYear = (id: string, product: string, terms: StudyProductInput['terms']): StudyProductInput => ({
  id,
  product,
  years: 1,
  terms,
});

const cliquet = (globalFloor: number): StudyProductInput =>
  oneYear(`Cliquet, floor ${globalFloor * 100}%`, 'cliquet', {
    periods: 4,
    localFloor: -0.05,
    localCap: 0.05,
    globalFloor,
  });

const barrier = (barrierType: string, optionType: string): StudyProductInput =>
  oneYear(`${barrierType[0].toUpperCase()}${barrierType.slice(1)} ${optionType}`, 'barrier', {
    optionType,
    barrierType,
    strike: 1,
    barrier: barrierType.startsWith('up') ? 1.2 : 0.8,
  });

export const reducedCalibration: Preset = {
  id: 'reduced-calibration',
  label: 'Reduced calibration',
  paper: 'Guillaume and Schoutens (2010), "Model and calibration risks for the Heston model"',
  question: 'What is gained and lost by reading two parameters off a volatility index?',
  design: {
    pricingDays: 'fortnightly',
    calibration: {
      models: ['heston'],
      functionals: ['rmse', 'ape', 'arpe'],
      procedures: ['full', 'window-0.5', 'window-3', 'window-5', 'ewma', 'market-implied'],
      region: 'gs',
      quoteSet: 'calls-and-puts',
      feller: true,
    },
    simulation: { paths: 1_000_000, sampler: 'pseudo-random', scheme: 'milstein' },
    tradingDaysPerYear: 252,
    products: [
      ...OPTION_TYPES.map((optionType) =>
        oneYear(`Asian ${optionType}`, 'asian', { optionType, strike: 1, fixings: 'daily' }),
      ),
      ...OPTION_TYPES.map((optionType) =>
        oneYear(`Lookback ${optionType}`, 'lookback', { optionType, strikeType: 'floating' }),
      ),
      ...[0, -0.05].map(cliquet),
      ...BARRIER_TYPES.flatMap((barrierType) => OPTION_TYPES.map((optionType) => barrier(barrierType, optionType))),
    ],
  },
  analyse: (data) => [
    meanErrors(data),
    ...parameterChanges(data),
    ...parameterSpreads(data),
    ...procedureQuotients(data),
    ...deviationRisk(data),
  ],
};
