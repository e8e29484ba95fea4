import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { listMarketDays } from '../../workflows/market/days.ts';
import { showMarketDay, smoothMarketDay } from '../../workflows/market/views.ts';
import { query } from '../operation.ts';

const daySchema = z.strictObject({
  underlying: z.string().min(1),
  date: isoDateSchema.optional(),
  version: z.int().min(1).optional(),
});

export const marketOperations = {
  'market.days': query(z.strictObject({}), (context) => listMarketDays(context)),
  'market.day': query(daySchema.extend({ region: z.string().optional() }), showMarketDay),
  'market.smoothing': query(daySchema, smoothMarketDay),
};
