import { resultOf } from '../../engine/errors.ts';
import type { Estimate } from '../../engine/math/statistics.ts';
import { forecastsOf } from '../../engine/risk/outlook/note.ts';
import type { Case, CasePrice, CasesRequest } from '../../engine/simulation/cases.ts';
import { readCases } from '../import/cases.ts';
import type { NamedFile } from '../support/files.ts';
import type { Context } from './context.ts';

/** Of a note, in the case's own model. */
export interface CaseOutlook {
  expectedLife: Estimate;
  lossChance: Estimate;
  /** By observation: that it is called there, and not before. */
  callChances: number[];
}

export type CaseResult = Pick<Case, 'id'> & { outlook?: CaseOutlook } & (
    | CasePrice
    | { value: null; standardError: null; reason: string }
  );

/** Leaves the workspace alone. */
export async function priceCasesFile(
  context: Context,
  { file, ...options }: { file: NamedFile } & Omit<CasesRequest, 'cases'>,
): Promise<{ results: CaseResult[] }> {
  const cases = readCases(file);
  const onProgress = (fraction: number): void => context.progress(fraction, 'Pricing');
  const outcomes = await context.compute('priceCases', { cases, ...options }, { onProgress });
  const results: CaseResult[] = [];
  for (const [index, outcome] of outcomes.entries()) {
    const { id } = cases[index];
    if (outcome.ok) results.push({ id, ...outcome.value, ...(await outlookOf(context, cases[index], options)) });
    else results.push({ id, value: null, standardError: null, reason: outcome.reason });
  }
  return { results };
}

async function outlookOf(
  context: Context,
  { contract, ...rest }: Case,
  options: Omit<CasesRequest, 'cases'>,
): Promise<{ outlook: CaseOutlook } | null> {
  if (contract.kind !== 'autocall') return null;
  const forecasts = forecastsOf(contract);
  const cases = forecasts.map((forecast): Case => ({ ...rest, notional: 1, contract: { ...contract, forecast } }));
  // On the same number of paths, so that the chances add up.
  const settings = { ...options.settings, targetError: null };
  const outcomes = await context.compute('priceCases', { ...options, settings, cases, withGreeks: false });
  const [expectedLife, lossChance, ...calledBy] = outcomes
    .map(resultOf)
    .map(({ value, standardError }) => ({ value, standardError }));
  const uncallable = new Array<number>(contract.observations.length - calledBy.length).fill(0);
  const calls = calledBy.map(({ value }, at) => value - (calledBy[at - 1]?.value ?? 0));
  return { outlook: { expectedLife, lossChance, callChances: [...uncallable, ...calls] } };
}
