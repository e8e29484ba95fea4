import type { Activity } from './events.ts';

/** Earlier than this, the rate so far says little about the time left. */
const SECONDS_BEFORE_ESTIMATE = 2;

interface Tracked {
  activity: Activity;
  startedAt: number;
  /** The first report: a resumed run starts part of the way through. */
  firstFraction: number | null;
}

/** The long calls under way, with their progress. */
export class Activities {
  readonly #tracked = new Map<string, Tracked>();

  list(): Activity[] {
    return [...this.#tracked.values()].map(({ activity }) => activity);
  }

  start(id: string, operation: string, label: string): void {
    const activity = { id, operation, label, step: 'Starting', fraction: 0, secondsLeft: null };
    this.#tracked.set(id, { activity, startedAt: performance.now(), firstFraction: null });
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
