import { cpus } from 'node:os';
import { bookReadingSection } from './book-reading.ts';
import { calibrationSection } from './calibration.ts';
import { calibrationHistorySection } from './calibration-history.ts';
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
import { deskValidationSection, largeValidationSection, validationSection } from './validation.ts';

const sections: readonly BenchSection[] = [
  simulationSection,
  simulationAccuracySection,
  bookReadingSection,
  calibrationSection,
  calibrationHistorySection,
  importSection,
  validationSection,
  largeValidationSection,
  deskValidationSection,
  ...studySections,
  smoothingSection,
  marketSurfaceSection,
  repricingSection,
  ...marketVerdictSections,
  leverageSection,
  reportsSection,
];

const asked = process.argv.slice(2);
const names = sections.map((section) => section.name);
const unknown = asked.find((name) => name !== 'all' && !names.includes(name));
if (unknown) {
  console.error(`Unknown section "${unknown}". Choose from: all, ${names.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const section of sections) {
  if (asked.length === 0 && section.long) {
    console.log(`\n${section.title}\n  takes minutes: npm run bench -- ${section.name}`);
  } else if (asked.length === 0 || asked.includes('all') || asked.includes(section.name)) {
    console.log(`\n${section.title}`);
    await section.run();
  }
}
