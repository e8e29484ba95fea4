import { loadPreferences, savePreference } from '../../store/preferences.ts';
import type { Context } from '../context.ts';

export function readPreferences(context: Context): Record<string, unknown> {
  return loadPreferences(context.db);
}

export function setPreference(context: Context, { key, value }: { key: string; value: unknown }): void {
  savePreference(context.db, key, value);
}
