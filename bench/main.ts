import { cpus } from 'node:os';
import { bookReadingSection } from './book-reading.ts';
import { calibrationSection } from './calibration.ts';
import { calibrationHistorySection } from './calibration-history.ts';
import { equalErrorSections } from './equal-error/sections.ts';
import { errorCoverageSection } from './error-coverage.ts';
import { importSection } from './import.ts';
import { leverageSection } from './leverage.ts';
import { marketSurfaceSection } from './market-surface.ts';
import { marketVerdictSections } from './market-verdict.ts';
import { reportsSection } from './reports.ts';
import { repricingSection } from './repricing.ts';
import type { BenchSection } from './section.ts';
import { simulationSection } from './simulation.ts';
import { simulationAccuracySection } from './simulation-accuracy.ts';
import { smoothingSection } from './smoothing.ts';
import { studySections } from './studies.ts';

const sections: readonly BenchSection[] = [
  ...equalErrorSections,
  simulationSection,
  simulationAccuracySection,
  errorCoverageSection,
  bookReadingSection,
  calibrationSection,
  calibrationHistorySection,
  importSection,
  ...studySections,
  smoothingSection,
  marketSurfaceSection,
  repricingSection,
  ...marketVerdictSections,
  leverageSection,
  reportsSection,
];

const isSmall = process.argv.includes('--small');
const asked = process.argv.slice(2).filter((word) => word !== '--small');
const names = [...new Set(sections.flatMap(({ name, group }) => (group ? [group, name] : name)))];
const unknown = asked.find((name) => name !== 'all' && !names.includes(name));
if (unknown) {
  console.error(`Unknown section "${unknown}". Choose from: all, ${names.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
if (isSmall) console.log('Small sizes: these figures and verdicts say nothing of the real jobs.');
for (const section of sections) {
  if (asked.length === 0 && section.long) {
    console.log(`\n${section.title}\n  takes minutes: npm run bench -- ${section.name}`);
  } else if (asked.length === 0 || asked.some((name) => ['all', section.name, section.group].includes(name))) {
    console.log(`\n${section.title}`);
    await section.run({ isSmall });
  }
}
