import { formatFixed } from '../src/common/format.ts';
import { attempt } from '../src/engine/errors.ts';
import { type LocalVolGrid, localVolAt } from '../src/engine/local-vol/grid.ts';
import { fitMarketSurface } from '../src/engine/local-vol/market-surface.ts';
import { impliedVolAt } from '../src/engine/local-vol/pricing.ts';
import type { Surface } from '../src/engine/market/surface.ts';
import { mean, median, sum } from '../src/engine/math/statistics.ts';
import { backwardValue } from '../test/local-vol/independent.ts';
import { hasSharedData } from '../test/support/shared-data.ts';
import { REAL_SETS, type RealSet, readRealSurfaces } from './real-surfaces.ts';
import { type BenchSection, report } from './section.ts';

const MOST_DAYS = 20;
/** Each with the first of ten days in a row. */
const QUIET_DAYS: [RealSet, string][] = [
  ['DAX 2006 to 2011', '2007-03-07'],
  ['Nikkei 2026', '2026-05-18'],
];

const points = (vol: number): string => formatFixed(100 * vol, 2);

function fitSet(name: RealSet, all: readonly Surface[]): void {
  const days = all.filter((_, at) => at % Math.ceil(all.length / MOST_DAYS) === 0);
  const start = process.threadCpuUsage();
  const outcomes = days.map((day) => attempt(() => fitMarketSurface(day)));
  const { user, system } = process.threadCpuUsage(start);
  const milliseconds = (user + system) / 1000 / days.length;
  const fits = outcomes.flatMap((outcome) => (outcome.ok ? outcome.value.fit : []));
  report(`${name}: days fitted`, `${fits.length} of ${days.length}`, { text: 'all', met: fits.length === days.length });
  for (const outcome of outcomes) if (!outcome.ok) console.log(`    ${outcome.reason}`);
  const quotes = sum(fits.map((fit) => fit.quotes));
  const givenUp = formatFixed((100 * sum(fits.map((fit) => fit.givenUp))) / quotes, 1);
  report(
    `  median miss in vol points; ${givenUp}% of quotes given up`,
    points(median(fits.map((fit) => fit.medianMiss))),
  );
  const shares = fits.flatMap(({ shareInside }) => shareInside ?? []);
  if (shares.length > 0) {
    const least = Math.min(...shares);
    report('  inside bid and ask', `${formatFixed(100 * least, 1)}%`, { text: '95%', met: least >= 0.95 });
  }
  report(`  CPU a day, for ${formatFixed(quotes / fits.length, 0)} quotes`, `${formatFixed(milliseconds, 0)} ms`, {
    text: '1 s',
    met: milliseconds < 1000,
  });
}

function followDays(label: string, days: readonly Surface[]): void {
  const grids = days.map((day) => fitMarketSurface(day).localVol);
  const dailyMove = (figureOf: (grid: LocalVolGrid) => number | null): string => {
    const figures = grids.map((grid) => figureOf(grid) ?? Number.NaN);
    return points(mean(figures.slice(1).map((figure, at) => Math.abs(figure - figures[at]))));
  };
  const knockOut = { years: 1, payoff: (level: number) => Math.max(level - 1, 0), lower: -2, upper: Math.log(1.2) };
  report(
    `${label}: mean daily move, 1-year 100% vol`,
    dailyMove((grid) => impliedVolAt(grid, 1, 0)),
  );
  report(
    '  1-year 60% vol',
    dailyMove((grid) => impliedVolAt(grid, 1, Math.log(0.6))),
  );
  report(
    '  5-year 60% vol',
    dailyMove((grid) => impliedVolAt(grid, 5, Math.log(0.6))),
  );
  report(
    '  1-year 100/120 up-and-out call, % of its price',
    dailyMove((grid) => Math.log(backwardValue((years, logStrike) => localVolAt(grid, years, logStrike), knockOut))),
  );
}

export const marketSurfaceSection: BenchSection = {
  name: 'market-surface',
  title: 'The arbitrage-free surface of real days',
  long: true,
  async run(): Promise<void> {
    if (!hasSharedData) return report('skipped', 'no real data');
    const sets = new Map<RealSet, Surface[]>();
    for (const name of Object.keys(REAL_SETS) as RealSet[]) sets.set(name, await readRealSurfaces(name));
    for (const [name, days] of sets) fitSet(name, days);
    const daysFrom = (name: RealSet, first: string): Surface[] =>
      sets.get(name)?.filter(({ date }) => date >= first) ?? [];
    for (const [name, date] of QUIET_DAYS) followDays(`${name}, ${date}`, daysFrom(name, date).slice(0, 10));
  },
};
