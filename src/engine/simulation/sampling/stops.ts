// Writes the times at which a walk stops into the kernel's memory, as the Stop of assembly/records.ts.
import type { Arena } from '../batch/kernel.ts';
import type { TimeSteps } from '../plan/time-steps.ts';

const STOP_WORDS = 7;

export interface LaidOutStops {
  stops: number;
  /** The strides with a date that is read: for each, its step, its first stop and its number of stops. */
  strides: { list: number; count: number };
}

/** A date within a stride is passed over unless it is among `readDates`. Null stands for all. */
export function layOutStops(arena: Arena, { times, stops }: TimeSteps, readDates: Uint8Array | null): LaidOutStops {
  const floats = new Float32Array(STOP_WORDS * stops.closesDate.length);
  const words = new Int32Array(floats.buffer);
  const strides: number[] = [];
  let [stop, date] = [0, 0];
  for (const [step, count] of stops.counts.entries()) {
    const first = stop;
    let isFilledIn = false;
    for (; stop < first + count; stop++) {
      date += stops.closesDate[stop];
      const isWithin = stop < first + count - 1;
      const isRead = !readDates || (stops.closesDate[stop] === 1 && readDates[date] === 1);
      isFilledIn ||= isWithin && isRead;
      const at = STOP_WORDS * stop;
      floats[at] = stops.times[stop];
      floats[at + 1] = stops.times[stop + 1];
      floats[at + 2] = (stops.times[stop + 1] - times[step]) / (times[step + 1] - times[step]);
      floats[at + 3] = stops.growths[stop];
      words[at + 4] = step;
      words[at + 5] = stops.closesDate[stop];
      words[at + 6] = Number(isRead);
    }
    if (isFilledIn) strides.push(step, first, count);
  }
  return {
    stops: arena.copy(floats),
    strides: { list: arena.copy(Int32Array.from(strides)), count: strides.length / 3 },
  };
}
