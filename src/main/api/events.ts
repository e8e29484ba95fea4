import type { RunHeader } from '../../engine/risk/run.ts';
import type { Failure } from '../support/failure.ts';

/** Long work under way. */
export interface Activity {
  id: string;
  operation: string;
  label: string;
  step: string;
  fraction: number;
  secondsLeft: number | null;
}

export type ServiceEvent =
  | { type: 'changed' }
  | { type: 'activities'; activities: Activity[] }
  | { type: 'finished'; operation: string; label: string; seconds: number; failure: Failure | null; run?: RunHeader }
  | { type: 'engine-stopped'; message: string };
