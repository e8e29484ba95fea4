import { useCallback, useSyncExternalStore } from 'react';
import type { OperationInput } from '../../main/api/operations/index.ts';
import { call } from './connection.ts';

// Kept in the workspace: the browser host's origin, and with it local storage, changes with the port.
let preferences: Record<string, unknown> = {};
const listeners = new Set<() => void>();

/** The first call to touch the workspace, so it is also the one that fails when the workspace cannot be opened. */
export async function loadPreferences(): Promise<void> {
  preferences = await call('preferences.all', {});
}

export function preference<Value>(key: string): Value | undefined {
  return preferences[key] as Value | undefined;
}

export function setPreference(key: string, value: unknown): void {
  const text = JSON.stringify(value);
  if (text === JSON.stringify(preferences[key])) return;
  const plain: OperationInput<'preferences.set'>['value'] = JSON.parse(text);
  preferences[key] = plain;
  for (const listener of listeners) listener();
  // A layout that could not be kept is not worth an interruption; the host logs the failure.
  call('preferences.set', { key, value: plain }).catch(() => {});
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Like useState, but remembered. */
export function usePreference<Value>(key: string, fallback: Value): [Value, (value: Value) => void] {
  const value = useSyncExternalStore(subscribe, () => preference<Value>(key));
  return [value ?? fallback, useCallback((next: Value) => setPreference(key, next), [key])];
}
