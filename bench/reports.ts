import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { formatFixed } from '../src/common/format.ts';
import { REPORT_FORMAT_IDS } from '../src/common/report-formats.ts';
import { sampleMarket } from '../src/engine/sample/market.ts';
import type { Service } from '../src/main/api/service.ts';
import { bookToCsv } from '../src/main/import/book/write.ts';
import { cliEntry } from '../test/support/built.ts';
import { mixedBook } from './mixed-book.ts';
import { measureNode } from './process-usage.ts';
import { withScratchService } from './scratch-service.ts';
import { type BenchSection, report } from './section.ts';

const TRADES = 10_000;
/** A report costs the same however many paths are behind it. */
const FEW_PATHS = 200;
const MOST_MEGABYTES = 500;

async function reportLongBook(service: Service): Promise<void> {
  await service.call('sample.load', { days: 1 });
  const bytes = new TextEncoder().encode(bookToCsv(mixedBook(sampleMarket({ days: 1 }), TRADES)));
  const book = { file: { name: 'synthetic.csv', bytes }, options: { synthetic: true } };
  await service.call('runs.validate', { book, overrides: { simulation: { paths: FEW_PATHS } } });
  const { workspaceFile } = service;
  for (const format of REPORT_FORMAT_IDS) {
    const file = join(dirname(workspaceFile), `report.${format}`);
    const usage = await measureNode([cliEntry, 'report', '--out', file, '--workspace', workspaceFile]);
    const size = `${format} of ${formatFixed(statSync(file).size / 1e6, 1)} MB`;
    report(`${size}: ${formatFixed(usage.cpuSeconds, 1)} s of CPU`, `${formatFixed(usage.seconds, 1)} s`);
    const target = { text: `under ${MOST_MEGABYTES} MB`, met: usage.peakMegabytes < MOST_MEGABYTES };
    // Where there is no /proc the peak is not known.
    if (usage.peakMegabytes === 0) continue;
    const peak = `${formatFixed(usage.peakMegabytes, 0)} MB`;
    report('  peak of the command and its engine together', peak, format === 'pdf' ? target : undefined);
  }
}

export const reportsSection: BenchSection = {
  name: 'reports',
  title: 'Reports of 10,000 trades on the default grid, nearly all of them breaches',
  long: true,
  run: () => withScratchService(reportLongBook),
};
