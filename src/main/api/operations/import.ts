import { z } from 'zod';
import { marketInputSchema } from '../../import/market/options.ts';
import { importMarket } from '../../workflows/market/import-market.ts';
import { forgetMapping, importChoices, listMappings, previewMarket } from '../../workflows/market/preview-market.ts';
import { activity, command, query } from '../operation.ts';

export const importOperations = {
  'import.market': activity('Import', marketInputSchema, importMarket),
  'import.preview': query(marketInputSchema, previewMarket),
  'import.choices': query(z.strictObject({}), importChoices),
  'import.mappings': query(z.strictObject({}), listMappings),
  'import.deleteMapping': command(z.strictObject({ name: z.string().max(100) }), forgetMapping),
};
