import type { Case, CasePrice, CasesRequest } from '../../engine/simulation/cases.ts';
import { readCases } from '../import/cases.ts';
import type { NamedFile } from '../support/files.ts';
import type { Context } from './context.ts';

export type CaseResult = Pick<Case, 'id'> & (CasePrice | { value: null; standardError: null; reason: string });

/** Leaves the workspace alone. */
export async function priceCasesFile(
  context: Context,
  { file, ...options }: { file: NamedFile } & Omit<CasesRequest, 'cases'>,
): Promise<{ results: CaseResult[] }> {
  const cases = readCases(file);
  const onProgress = (fraction: number): void => context.progress(fraction, 'Pricing');
  const outcomes = await context.compute('priceCases', { cases, ...options }, { onProgress });
  return {
    results: outcomes.map((outcome, index) => ({
      id: cases[index].id,
      ...(outcome.ok ? outcome.value : { value: null, standardError: null, reason: outcome.reason }),
    })),
  };
}
