import { formatFixed } from '../src/common/format.ts';
import { attempt } from '../src/engine/errors.ts';
import { listArbitrage } from '../src/engine/market/arbitrage/arbitrage.ts';
import { smoothSurface } from '../src/engine/market/arbitrage/smoothing.ts';
import { mean } from '../src/engine/math/statistics.ts';
import { hasSharedData } from '../test/support/shared-data.ts';
import { REAL_SETS, type RealSet, readRealSurfaces } from './real-surfaces.ts';
import { type BenchSection, report } from './section.ts';

async function smoothSet(name: RealSet): Promise<void> {
  const days = await readRealSurfaces(name);
  const before = days.filter((day) => listArbitrage(day).length > 0).length;
  const start = process.threadCpuUsage();
  const outcomes = days.map((day) => attempt(() => smoothSurface(day)));
  const { user, system } = process.threadCpuUsage(start);
  const smoothed = outcomes.flatMap((outcome) => (outcome.ok ? outcome.value : []));
  const after = days.length - smoothed.filter(({ surface }) => listArbitrage(surface).length === 0).length;
  const quotes = mean(days.map(({ slices }) => slices.flatMap((slice) => slice.quotes).length));
  const move = 100 * mean(smoothed.map(({ rootMeanSquareMove }) => rootMeanSquareMove));
  const figure = `${before} to ${after} of ${days.length}`;
  report(`${name}: days with arbitrage`, figure, { text: 'none left', met: after === 0 });
  report(
    `  ${formatFixed(quotes, 0)} quotes a day moved ${formatFixed(move, 2)} vol points; CPU a day`,
    `${formatFixed((user + system) / 1000 / days.length, 0)} ms`,
  );
  for (const outcome of outcomes) if (!outcome.ok) console.log(`    ${outcome.reason}`);
}

export const smoothingSection: BenchSection = {
  name: 'smoothing',
  title: 'Arbitrage-free smoothing of every real day',
  long: true,
  async run(): Promise<void> {
    if (!hasSharedData) return report('skipped', 'no real data');
    for (const name of Object.keys(REAL_SETS) as RealSet[]) await smoothSet(name);
  },
};
