// The one job that QuantLib can do as it stands.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatDuration, formatFixed } from '../../src/common/format.ts';
import { resultOf } from '../../src/engine/errors.ts';
import { type BenchOptions, report } from '../section.ts';
import { CALL, cpuSeconds, HESTON, requestOf, TARGET_ERROR } from '../simulation.ts';
import { inRelease, quantLib, THIS_BUILD } from './comparison.ts';
import { RELEASE } from './release.ts';

type Engine = typeof import('../../src/engine/simulation/simulate.ts') &
  typeof import('../../src/engine/simulation/settings.ts');

/** In CPU time on one thread, each build under its own default settings. */
async function secondsToError(build: string, targetError: number): Promise<number> {
  const load = (file: string): Promise<Engine> =>
    import(pathToFileURL(join(build, 'src/engine/simulation', file)).href);
  const [{ simulate }, { simulationSettingsSchema }] = await Promise.all(['simulate.ts', 'settings.ts'].map(load));
  const request = {
    ...requestOf(HESTON, 1, {}, [{ kind: 'european', ...CALL }]),
    settings: simulationSettingsSchema.parse({ paths: 1e8, targetError }),
  };
  // The first run compiles the kernel.
  await simulate(request);
  const start = cpuSeconds();
  const { values, standardErrors } = resultOf((await simulate(request))[0]);
  if (!(standardErrors[0] <= targetError * values[0])) throw new Error('The call did not reach its error.');
  return cpuSeconds() - start;
}

export async function oneCallRow({ isSmall }: BenchOptions): Promise<void> {
  const targetError = isSmall ? 5 * TARGET_ERROR : TARGET_ERROR;
  const now = await secondsToError(THIS_BUILD, targetError);
  report('now', formatDuration(now));
  const then = await inRelease((release) => secondsToError(release, targetError));
  if (then !== null) {
    report(RELEASE.name, formatDuration(then));
    report(`TIME TO EQUAL ERROR, over ${RELEASE.name}’s`, formatFixed(now / then, 3));
  }
  const peer = quantLib();
  if (!peer) return;
  const seconds = peer.secondsToTarget * (TARGET_ERROR / targetError) ** 2;
  report('QuantLib’s plain paths (scaled up)', formatDuration(seconds));
  report('TIME TO EQUAL ERROR, over that', `1 / ${formatFixed(seconds / now, 0)}`);
}
