import { z } from 'zod';
import { readPreferences, setPreference } from '../../workflows/workspace/preferences.ts';
import { query } from '../operation.ts';

export const preferenceOperations = {
  'preferences.all': query(z.strictObject({}), readPreferences),
  // The page that sets a preference already shows it, so nothing needs to reload.
  'preferences.set': query(z.strictObject({ key: z.string().max(200), value: z.json() }), setPreference),
};
