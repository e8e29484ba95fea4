import { readFileSync } from 'node:fs';
import { formatFixed } from '../../src/common/format.ts';
import type { StudyDay } from '../../src/engine/studies/day.ts';
import { hasSharedData, marketDataPath } from '../../test/support/shared-data.ts';
import { withCommandLine } from '../process-usage.ts';
import { type BenchOptions, report } from '../section.ts';
import {
  inRelease,
  type Measured,
  reportAgainstQuantLib,
  reportAgainstRelease,
  reportUsage,
  THIS_BUILD,
} from './comparison.ts';

const PERIOD = { from: '2009-04-01', to: '2010-03-17' };
const SMALL = { to: '2009-04-08', paths: 10_000 };
/** Of the release's preset, in each cell on each day. */
const [RELEASE_PATHS, RELEASE_STEPS] = [1_000_000, 750];

function study(build: string, { isSmall }: BenchOptions): Promise<Measured & { cellCount: number }> {
  return withCommandLine(build, async (cli) => {
    await cli.run(['import', marketDataPath('dax-surfaces-2006-2011', 'dax-sheet.csv'), '--underlying', 'DAX']);
    const size = isSmall ? ['--to', SMALL.to, '--paths', `${SMALL.paths}`] : ['--to', PERIOD.to];
    const { output, ...usage } = await cli.run([
      'study',
      'calibration-risk',
      '--underlying',
      'DAX',
      '--from',
      PERIOD.from,
      ...size,
    ]);
    const { days }: { days: StudyDay[] } = JSON.parse(readFileSync(output, 'utf8'));
    const cells = days.flatMap(({ date, cells: own }) => own.map((cell) => ({ ...cell, date })));
    const errors = cells.flatMap(({ date, model, functional, prices }) =>
      (prices ?? []).map(
        ({ product, standardError }) => [`${date} ${model} ${functional} ${product}`, standardError] as const,
      ),
    );
    return { ...usage, errors: { 'all prices': new Map(errors) }, cellCount: cells.length };
  });
}

/** Each build runs its own preset on a year of the DAX. */
export async function studyRow(options: BenchOptions): Promise<void> {
  if (!hasSharedData) return report('skipped', 'no real data');
  const now = await study(THIS_BUILD, options);
  reportUsage(`now, ${formatFixed(now.cellCount, 0)} fits`, now);
  const then = await inRelease((release) => study(release, options));
  if (!then) return;
  const pathSteps = then.cellCount * (options.isSmall ? SMALL.paths : RELEASE_PATHS) * RELEASE_STEPS;
  reportAgainstQuantLib(reportAgainstRelease(now, then, 1 / 4), pathSteps);
}
