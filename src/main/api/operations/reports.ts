import { z } from 'zod';
import { REPORT_FORMAT_IDS } from '../../../common/report-formats.ts';
import { reportRun } from '../../workflows/runs/reports.ts';
import { activity } from '../operation.ts';

const requestSchema = z.strictObject({ run: z.string().default('latest'), format: z.enum(REPORT_FORMAT_IDS) });

export const reportOperations = {
  'reports.render': activity('Report', requestSchema, reportRun),
};
