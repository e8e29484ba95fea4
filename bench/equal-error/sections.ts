import type { BenchSection } from '../section.ts';
import { oneCallRow } from './one-call.ts';
import { studyRow } from './study.ts';
import { phoenixRow } from './trade-panel.ts';
import { deskRow, mixedBookRow, newMarksRow } from './validations.ts';

const rows: BenchSection[] = [
  {
    name: 'validation',
    title: '200 mixed trades, the whole command',
    run: (options) => mixedBookRow(200, 1 / 2, options),
  },
  {
    name: 'validation-large',
    title: '10,000 mixed trades',
    long: true,
    run: (options) => mixedBookRow(10_000, 1 / 3, options),
  },
  {
    name: 'validation-desk',
    title: '1,000 trades on 20 underlyings, 300 of them notes on 30 baskets',
    long: true,
    run: deskRow,
  },
  { name: 'validation-marks', title: 'the 200 trades again, with new marks', run: newMarksRow },
  { name: 'trade-panel', title: 'a five-year Phoenix on three underlyings, in the trade panel', run: phoenixRow },
  { name: 'study-risk', title: 'the calibration-risk study on a year of the DAX', long: true, run: studyRow },
  { name: 'one-call', title: 'a three-year Heston call to 0.1% of its price, on one thread', run: oneCallRow },
];

export const equalErrorSections = rows.map(
  (row): BenchSection => ({ ...row, group: 'equal-error', title: `Time to equal error: ${row.title}` }),
);
