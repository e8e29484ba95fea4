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
const FEW_PATHS = 1000;

async function reportLongBook(service: Service): Promise<void> {
  await service.call('sample.load', { days: 1 });
  const bytes = new TextEncoder().encode(bookToCsv(mixedBook(sampleMarket({ days: 1 }), TRADES)));
  const book = { file: { name: 'synthetic.csv', bytes }, options: { synthetic: true } };
  await service.call('runs.validate', { book, overrides: { simulation: { paths: FEW_PATHS } } });
  const { workspaceFile } = service;
  for (const format of REPORT_FORMAT_IDS) {
    const file = join(dirname(workspaceFile), `report.${format}`);
    const usage = await measureNode([cliEntry, 'report', '--out', file, '--workspace', workspaceFile]);
    const cost = `${formatFixed(usage.cpuSeconds, 1)} s of CPU, peak ${formatFixed(usage.peakMegabytes, 0)} MB`;
    report(
      `${format} of ${formatFixed(statSync(file).size / 1e6, 1)} MB: ${cost}`,
      `${formatFixed(usage.seconds, 1)} s`,
    );
  }
}

export const reportsSection: BenchSection = {
  name: 'reports',
  title: 'Reports of 10,000 trades in 24 cells, nearly all of them breaches',
  long: true,
  run: () => withScratchService(reportLongBook),
};
