import { z } from 'zod';
import { RECORD_WORDS } from '../../../common/market-files.ts';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import type { RecordKind } from '../../import/market/records/record.ts';
import { listMarketDays } from '../../workflows/market/days.ts';
import { removeRecords, setCurrency } from '../../workflows/market/record-edits.ts';
import { showCorrelations, showCurrencies, showDividends } from '../../workflows/market/record-views.ts';
import { showMarketDay, smoothMarketDay } from '../../workflows/market/views.ts';
import { activity, command, query } from '../operation.ts';

const daySchema = z.strictObject({
  underlying: z.string().min(1),
  date: isoDateSchema.optional(),
  version: z.int().min(1).optional(),
});

const name = z.string().trim().min(1).max(100);
const date = isoDateSchema.optional();
const kind = z.enum(Object.keys(RECORD_WORDS) as RecordKind[]);

export const marketOperations = {
  'market.days': query(z.strictObject({}), (context) => listMarketDays(context)),
  'market.day': query(daySchema.extend({ region: z.string().optional() }), showMarketDay),
  'market.smoothing': query(daySchema, smoothMarketDay),
  'market.dividends': query(z.strictObject({ underlying: name, date }), showDividends),
  'market.correlations': query(z.strictObject({ underlying: name.optional(), date }), showCorrelations),
  'market.currencies': query(z.strictObject({ date }), showCurrencies),
  'market.setCurrency': command(
    z.strictObject({ underlying: name, currency: z.string().max(20).nullable() }),
    setCurrency,
  ),
  'market.remove': activity(
    'Removal',
    z.strictObject({ kind, names: z.array(name).min(1).max(2), date }),
    removeRecords,
  ),
};
