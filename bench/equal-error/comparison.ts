// One row of the headline: this build beside the first release and QuantLib, all measured in this run.
import { join } from 'node:path';
import { formatDuration, formatFixed } from '../../src/common/format.ts';
import { median } from '../../src/engine/math/statistics.ts';
import type { Usage } from '../process-usage.ts';
import { report } from '../section.ts';
import { measurePeer } from '../simulation.ts';
import { buildRelease, RELEASE } from './release.ts';

export const THIS_BUILD = join(import.meta.dirname, '../..');

/** Standard errors by a name that both builds give the same price. */
export type Errors = Map<string, number>;

export interface Measured extends Usage {
  /** By kind of price. */
  errors: Record<string, Errors>;
}

/** Null, with a line that says why, where there is no build of it. */
export async function inRelease<Value>(measure: (folder: string) => Promise<Value>): Promise<Value | null> {
  const release = buildRelease();
  if (release.ok) return measure(release.value);
  console.log(`  No ratio to ${RELEASE.name}, since commit ${RELEASE.commit} could not be built. ${release.reason}`);
  return null;
}

export function reportUsage(build: string, usage: Usage, most: { seconds?: number; gigabytes?: number } = {}): void {
  const { seconds, cpuSeconds, peakMegabytes } = usage;
  const time = most.seconds && { text: `${most.seconds} s`, met: seconds <= most.seconds };
  report(build, `${formatFixed(seconds, 2)} s`, time || undefined);
  if (peakMegabytes === 0) return;
  report('  processor time, both processes', `${formatFixed(cpuSeconds, 1)} s`);
  const memory = most.gigabytes && { text: `under ${most.gigabytes} GB`, met: peakMegabytes < 1000 * most.gigabytes };
  report('  peak memory, both processes', `${formatFixed(peakMegabytes, 0)} MB`, memory || undefined);
}

/** Over the prices that have an error in the release. One that has lost its price counts as infinitely noisy. */
function medianErrorRatio(now: Errors, then: Errors): number {
  const ratios = [...then].flatMap(([name, error]) => (error > 0 ? (now.get(name) ?? Number.MAX_VALUE) / error : []));
  return median(ratios);
}

/**
 * A larger error is charged as its square on the whole command, and a smaller one earns nothing: both understate the
 * gain. Returns the time so charged. `share` is the target.
 */
export function reportAgainstRelease(now: Measured, then: Measured, share?: number): number {
  reportUsage(RELEASE.name, then);
  const ratios = Object.keys(then.errors).map((kind) => {
    const ratio = medianErrorRatio(now.errors[kind], then.errors[kind]);
    const target = { text: 'at most 1', met: ratio <= 1 };
    report(`median standard error over ${RELEASE.name}’s, ${kind}`, formatFixed(ratio, 2), target);
    return ratio;
  });
  const seconds = now.seconds * Math.max(1, ...ratios) ** 2;
  const ratio = seconds / then.seconds;
  const target = share && { text: formatFixed(share, 2), met: ratio <= share };
  report(`TIME TO EQUAL ERROR, over ${RELEASE.name}’s`, formatFixed(ratio, 3), target || undefined);
  return seconds;
}

let peer: ReturnType<typeof measurePeer> | undefined;

/** Null, with a line that says so, where it is not installed. */
export function quantLib(): ReturnType<typeof measurePeer> {
  if (peer === undefined) peer = measurePeer();
  if (!peer) console.log('  No ratio to QuantLib, which is not installed.');
  return peer;
}

/**
 * QuantLib has no engine for these books. The least that it would need for the release's errors is to walk the
 * release's paths, with no fit and no payoff, at the speed that it shows in this run.
 */
export function reportAgainstQuantLib(seconds: number, pathSteps: number): void {
  const speed = quantLib()?.speed;
  if (!speed) return;
  const least = pathSteps / (2 * speed);
  report(`QuantLib on two cores, for ${RELEASE.name}’s paths alone (scaled up)`, formatDuration(least));
  report('TIME TO EQUAL ERROR, over that', `1 / ${formatFixed(least / seconds, 0)}`);
}
