import { formatDuration, formatFixed, formatPercent } from '../src/common/format.ts';
import type { Service } from '../src/main/api/service.ts';
import { readNamedFile } from '../src/main/hosts/disk.ts';
import { hasSharedData, marketDataPath } from '../test/support/shared-data.ts';
import { withScratchService } from './scratch-service.ts';
import { type BenchSection, report, timed } from './section.ts';
import { hedgeInWorld, importWorld } from './studies-world.ts';

interface Target {
  preset: string;
  /** Of the DAX history, and of the synthetic sample that stands in where that is absent. */
  periods: Record<'DAX' | 'SYNTH', { from?: string; to?: string }>;
  changes?: Record<string, unknown>;
  seconds: number;
}

async function loadHistory(service: Service): Promise<keyof Target['periods']> {
  if (!hasSharedData) {
    await service.call('sample.load', {});
    return 'SYNTH';
  }
  const files = [readNamedFile(marketDataPath('dax-surfaces-2006-2011', 'dax-sheet.csv'))];
  await service.call('import.market', { files, options: { underlying: 'DAX' } });
  return 'DAX';
}

/** From the request to the finished tables, through the real API, store and engine on two threads. */
function timedStudy(
  name: string,
  title: string,
  { preset, periods, changes = {}, seconds: limit }: Target,
): BenchSection {
  const run = async (service: Service): Promise<void> => {
    const underlying = await loadHistory(service);
    const request = { preset, underlying, ...periods[underlying], changes: [changes] };
    const { value: days, seconds } = await timed(async () => {
      const { id } = await service.call('studies.run', (await service.call('studies.define', request)).definition);
      return (await service.call('studies.results', { study: id })).days;
    });
    const fits = days.flatMap(({ cells }) => cells).filter(({ failure }) => failure === null).length;
    const target = { text: formatDuration(limit), met: seconds <= limit };
    report(`${underlying}: ${days.length} days, ${fits} calibrations`, `${formatFixed(seconds, 0)} s`, target);
  };
  return { name, title, long: true, run: () => withScratchService(run) };
}

const WORLD_YEARS = 10;
const WORLD_PRODUCTS = [
  { id: 'call', product: 'european', years: 0.23, terms: { optionType: 'call', strike: 1 } },
  {
    id: 'down-and-out call',
    product: 'barrier',
    years: 0.23,
    terms: { optionType: 'call', barrierType: 'down-and-out', strike: 1, barrier: 0.92 },
  },
];

async function hedgeKnownWorld(service: Service): Promise<void> {
  await importWorld(service, WORLD_YEARS, 'daily');
  for (const days of [20, 10, 5, 1]) {
    const changes = { days, hedging: { starts: 20 }, products: WORLD_PRODUCTS, simulation: { paths: 10_000 } };
    for (const { product, hedge, trades, mean, deviation } of await hedgeInWorld(service, changes)) {
      const figures = `${formatPercent(mean, 3)}, ${formatPercent(deviation, 3)}`;
      if (hedge === 'Delta') report(`Every ${days} days, ${trades} x ${product}: mean, deviation`, figures);
    }
  }
}

export const studySections: BenchSection[] = [
  timedStudy('study-heston', 'Heston calibrated to every day of a history', {
    preset: 'calibration-design',
    periods: { DAX: {}, SYNTH: {} },
    changes: { products: [], calibration: { functionals: ['ai'], region: 'all', feller: false } },
    seconds: 60,
  }),
  timedStudy('study-hedging', 'A two-year hedging back-test: three models, six barriers sold weekly', {
    preset: 'hedging',
    periods: { DAX: { from: '2007-01-01', to: '2008-12-31' }, SYNTH: { from: '2024-07-01' } },
    seconds: 300,
  }),
  {
    name: 'study-world',
    title: 'Delta hedging in a simulated Black-Scholes world: errors per notional',
    long: true,
    run: () => withScratchService(hedgeKnownWorld),
  },
];
