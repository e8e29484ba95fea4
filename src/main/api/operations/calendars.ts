import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { changeCalendar, listCalendars, showCalendar } from '../../workflows/market/calendars.ts';
import { command, query } from '../operation.ts';

const underlying = z.string().trim().min(1);
const dates = z.array(isoDateSchema).max(400).default([]);

export const calendarOperations = {
  'calendar.list': query(z.strictObject({}), listCalendars),
  'calendar.show': query(z.strictObject({ underlying, year: z.int().min(1000).max(9999).optional() }), showCalendar),
  'calendar.change': command(
    z.strictObject({
      underlying,
      exchange: z.string().optional(),
      close: dates,
      open: dates,
      restore: dates,
      scope: z.enum(['underlying', 'exchange']).default('underlying'),
      reason: z.string().trim().max(200).default(''),
    }),
    changeCalendar,
  ),
};
