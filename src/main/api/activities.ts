import type { Activity } from './events.ts';

/** Earlier than this, the rate so far says little about the time left. */
const SECONDS_BEFORE_ESTIMATE = 2;

const WAITING_STEP = 'Waiting for another program to finish with the workspace';

interface Tracked {
  activity: Activity;
  startedAt: number;
  /** The first report: a resumed run starts part of the way through. */
  firstFraction: number | null;
  lockWaits: number;
}

/** The long calls under way, with their progress. */
export class Activities {
  readonly #tracked = new Map<string, Tracked>();

  list(): Activity[] {
    return [...this.#tracked.values()].map(({ activity, lockWaits }) =>
      lockWaits > 0 ? { ...activity, step: WAITING_STEP, secondsLeft: null } : activity,
    );
  }

  start(id: string, operation: string, label: string): void {
    const activity = { id, operation, label, step: 'Starting', fraction: 0, secondsLeft: null };
    this.#tracked.set(id, { activity, startedAt: performance.now(), firstFraction: null, lockWaits: 0 });
  }

  report(id: string, fraction: number, step: string): void {
    const tracked = this.#tracked.get(id);
    if (!tracked) return;
    tracked.firstFraction ??= fraction;
    const seconds = secondsSince(tracked.startedAt);
    const advance = fraction - tracked.firstFraction;
    const secondsLeft = seconds > SECONDS_BEFORE_ESTIMATE && advance > 0 ? (seconds * (1 - fraction)) / advance : null;
    tracked.activity = { ...tracked.activity, fraction, step, secondsLeft };
  }

  /** A call's jobs may wait side by side, so each wait adds one as it starts and takes one away as it ends. */
  countWait(id: string, change: 1 | -1): void {
    const tracked = this.#tracked.get(id);
    if (tracked) tracked.lockWaits += change;
  }

  /** Returns how long it took. */
  finish(id: string): number {
    const startedAt = this.#tracked.get(id)?.startedAt ?? performance.now();
    this.#tracked.delete(id);
    return secondsSince(startedAt);
  }
}

function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}
