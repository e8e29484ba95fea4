import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { LONGEST_QUERY_NOTE } from '../../../presentation/over-time/timeline.ts';
import { explainDayChange } from '../../workflows/over-time/day-change.ts';
import { reportMonthEnd, showMonthEnd } from '../../workflows/over-time/month-end.ts';
import { showTimeline } from '../../workflows/over-time/timeline.ts';
import { writeTraderQuery } from '../../workflows/over-time/trader-query.ts';
import { activity, query } from '../operation.ts';

const run = z.string().max(200).optional();
const tradeSchema = z.strictObject({ run, trade: z.string() });
const changeSchema = z.strictObject({ run, since: run, trades: z.array(z.string()).min(1).optional() });
const note = z.string().trim().max(LONGEST_QUERY_NOTE, `is longer than ${LONGEST_QUERY_NOTE} characters`).default('');

const monthSchema = z.strictObject({
  month: z
    .string()
    .regex(/^\d{4}-(0[1-9]|1[0-2])$/, 'must be a year and a month, such as 2026-06')
    .optional(),
  book: z.string().optional(),
});

export const overTimeOperations = {
  'overTime.timeline': query(tradeSchema.extend({ from: isoDateSchema.optional() }), showTimeline),
  'overTime.change': { ...activity('Splitting the change', changeSchema, explainDayChange), writes: false },
  'overTime.monthEnd': query(monthSchema, showMonthEnd),
  'reports.monthEnd': activity(
    'Month-end report',
    monthSchema.extend({ format: z.enum(['pdf', 'xlsx']) }),
    reportMonthEnd,
  ),
  'reports.query': activity('Query', tradeSchema.extend({ note }), writeTraderQuery),
};
