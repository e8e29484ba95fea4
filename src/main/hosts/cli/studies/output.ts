import { extname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../../engine/errors.ts';
import type { OperationInput } from '../../../api/operations/index.ts';
import { writeWhole } from '../../disk.ts';
import type { Cli } from '../action.ts';
import { listFlag, repeatedFlag } from '../input/flag-values.ts';
import { checkOutputPath } from '../output/output-file.ts';
import { warn } from '../output/terminal.ts';
import { describeResults } from './text.ts';

export interface OutputFlags {
  report?: string[];
  tables?: string[];
  trade?: string;
}

export function addOutputFlags(command: Command): Command {
  return command
    .option('--report <file>', 'also write a .pdf or an .xlsx; may be repeated', repeatedFlag)
    .option('--tables <a,b>', 'print only these tables, by their ids', listFlag)
    .option('--trade <product@date>', "print one hedged trade's Greeks and ledger over its life");
}

/** Call it before long work, so that a mistyped name costs nothing. */
export function exportFormatOf(cli: Cli, path: string): 'pdf' | 'xlsx' {
  const format = extname(path).slice(1).toLowerCase();
  if (format !== 'pdf' && format !== 'xlsx') throw new InputError(`A study exports to .pdf or .xlsx, not to ${path}.`);
  checkOutputPath(cli, path);
  return format;
}

/** `extra` joins the JSON. */
export async function printStudy(
  cli: Cli,
  period: OperationInput<'studies.results'>,
  flags: OutputFlags,
  extra: object = {},
): Promise<void> {
  const choice = { ...period, trade: flags.trade };
  const results = await cli.call('studies.results', choice);
  const { days, notices, tables } = results;
  if (days.length > 0 && days.every(({ cells }) => cells.every(({ failure }) => failure !== null))) {
    throw new InputError(`No cell could be fitted on any day. ${days[0].cells[0].failure}`);
  }
  const ids = tables.map(({ id }) => id);
  const unknown = flags.tables?.find((id) => !ids.includes(id));
  if (unknown) throw new InputError(`The study has no table "${unknown}". It has: ${ids.join(', ')}.`);
  for (const path of flags.report ?? []) {
    const { bytes } = await cli.call('studies.export', { ...choice, format: exportFormatOf(cli, path) });
    writeWhole(path, bytes);
  }
  cli.hideProgress();
  for (const notice of notices) warn(notice);
  const wanted = flags.tables ?? (flags.trade ? ['ledger'] : undefined);
  const { facts: _facts, ...json } = results;
  cli.output({ studyId: results.study.id, ...extra, ...json }, () => describeResults(results, wanted));
}
