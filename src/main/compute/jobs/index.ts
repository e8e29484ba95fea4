import { type JobContext, taskJob } from '../job-context.ts';
import { calibrate, testStability } from './calibrate.ts';
import { priceRun } from './price-run.ts';
import { priceSteps } from './price-steps.ts';
import { readMarketJob } from './read-market.ts';
import { priceRunForStore } from './run-for-store.ts';
import { greeksJob, priceCasesJob, simulateJob } from './simulation.ts';
import { completeStudyDay, fitStudyDay } from './study.ts';
import { tradeGreeksJob } from './trade-greeks.ts';

/** What the engine process can be asked: `(input, context) => Promise<output>`. */
export const jobs = {
  readMarket: readMarketJob,
  calibrate,
  testStability,
  fitSurface: taskJob('fitSurface'),
  mapLeverage: taskJob('mapLeverage'),
  scoreFits: taskJob('scoreOutOfSample'),
  compareSmiles: taskJob('compareSmiles'),
  modelCurves: taskJob('modelCurves'),
  impliedDensity: taskJob('impliedDensity'),
  simulate: simulateJob,
  greeks: greeksJob,
  priceCases: priceCasesJob,
  priceRun,
  priceRunForStore,
  priceSteps,
  tradeGreeks: tradeGreeksJob,
  smooth: taskJob('smoothSurface'),
  renderDocument: taskJob('renderDocument'),
  renderRunReport: taskJob('renderRunReport'),
  fitStudyDay,
  completeStudyDay,
  sampleFiles: taskJob('sampleFiles'),
};

type Jobs = typeof jobs;
export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;
export type JobPart<Name extends JobName> = Parameters<Jobs[Name]>[1] extends JobContext<infer Part> ? Part : never;
