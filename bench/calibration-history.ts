import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { CellFit } from '../src/engine/calibration/fit.ts';
import type { IsoDate } from '../src/engine/market/dates.ts';
import { models } from '../src/engine/models/index.ts';
import type { Service } from '../src/main/api/service.ts';
import { hasSharedData, marketDataPath } from '../test/support/shared-data.ts';
import { withScratchService } from './scratch-service.ts';
import { type BenchSection, report } from './section.ts';

const HISTORIES = [
  { folder: 'dax-surfaces-2006-2011', file: 'dax-sheet.csv', every: 10, options: { dividendYield: 0 } },
  { folder: 'spx-weekly-2011', file: 'Options2011.csv', every: 1, options: {} },
];
/** The days take these in turn, so that every functional meets every kind of market. */
const FUNCTIONAL_PAIRS = [
  ['ap', 'ri'],
  ['rp', 'vega'],
  ['ai', 'aae'],
  ['rmse', 'arpe'],
  ['iv-rmse', 'volume-price'],
  ['volume', 'ape'],
];
const RESEEDED_EVERY = 5;

export const calibrationHistorySection: BenchSection = {
  name: 'calibration-history',
  title: 'Calibration of all eleven models through real histories',
  long: true,
  async run(): Promise<void> {
    if (!hasSharedData) return report('Real histories', 'need ../shared');
    for (const history of HISTORIES) await withScratchService((service) => checkHistory(service, history));
  },
};

async function checkHistory(
  service: Service,
  { folder, file, every, options }: (typeof HISTORIES)[number],
): Promise<void> {
  const files = [{ name: basename(file), bytes: readFileSync(marketDataPath(folder, file)) }];
  await service.call('import.market', { files, options: { underlying: 'INDEX', ...options } });
  const days = (await service.call('calibration.list', {})).days.filter((_, index) => index % every === 0);
  const fitDay = async (date: IsoDate, functionals: string[], seed: number): Promise<CellFit[]> => {
    const overrides = { models: models.ids, functionals, region: 'all', seed };
    return (await service.call('calibration.run', { underlying: 'INDEX', date, overrides })).cells;
  };
  const grids: CellFit[][] = [];
  const gaps: number[] = [];
  for (const [index, { date }] of days.entries()) {
    const functionals = FUNCTIONAL_PAIRS[index % FUNCTIONAL_PAIRS.length];
    const cells = await fitDay(date, functionals, 1);
    grids.push(cells);
    if (index % RESEEDED_EVERY > 0) continue;
    const again = await fitDay(date, functionals, 2);
    gaps.push(...cells.map((cell, at) => errorOf(cell) / errorOf(again[at]) - 1));
  }
  const expectNone = (what: string, count: number): void =>
    report(what, String(count), { text: '0', met: count === 0 });
  report(`${folder}: cells on ${days.length} days`, String(grids.flat().length));
  expectNone('  failed, or with a figure that is not finite', grids.flat().filter((cell) => !isSound(cell)).length);
  expectNone('  worse than a model that they contain', grids.flatMap(worseThanContained).length);
  report('  beaten by over 0.5% under another seed', `${gaps.filter((gap) => gap > 0.005).length} of ${gaps.length}`);
}

function errorOf({ outcome, functional }: CellFit): number {
  return outcome.ok ? outcome.value.errors[functional] : Number.NaN;
}

function isSound({ outcome }: CellFit): boolean {
  return outcome.ok && Object.values({ ...outcome.value.parameters, ...outcome.value.errors }).every(Number.isFinite);
}

function worseThanContained(cells: CellFit[]): CellFit[] {
  return cells.filter((larger) => {
    const contained = models.get(larger.model).contains.map(({ model }) => model);
    const rivals = cells.filter(
      ({ model, functional }) => functional === larger.functional && contained.includes(model),
    );
    return rivals.some((smaller) => errorOf(larger) > errorOf(smaller) * (1 + 1e-6));
  });
}
