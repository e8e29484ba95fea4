import { extname, resolve } from 'node:path';
import { REPORT_FORMAT_IDS, type ReportFormat } from '../../../../common/report-formats.ts';
import { InputError } from '../../../../engine/errors.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { writeWhole } from '../../disk.ts';
import type { Cli } from '../action.ts';
import { checkOutputPath } from '../output/output-file.ts';

export type WrittenReport = Omit<OperationOutput<'reports.render'>, 'name' | 'bytes'> & {
  file: string;
  format: ReportFormat;
};

/** Call it before long work. Returns the format: `chosen`, or the extension. */
export function checkReportPath(cli: Cli, path: string, chosen?: ReportFormat): ReportFormat {
  const format = chosen ?? REPORT_FORMAT_IDS.find((id) => `.${id}` === extname(path).toLowerCase());
  if (!format) {
    const endings = REPORT_FORMAT_IDS.map((id) => `.${id}`).join(', ');
    throw new InputError(`Cannot tell the report's format from the name ${path}. End it in one of ${endings}.`);
  }
  checkOutputPath(cli, path);
  return format;
}

export async function writeReport(cli: Cli, run: string, path: string, chosen?: ReportFormat): Promise<WrittenReport> {
  const format = checkReportPath(cli, path, chosen);
  const file = resolve(path);
  const { name: _name, bytes, ...receipt } = await cli.call('reports.render', { run, format });
  writeWhole(file, bytes);
  return { file, format, ...receipt };
}
