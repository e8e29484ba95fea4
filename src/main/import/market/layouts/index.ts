import { createRegistry } from '../../../../engine/registry.ts';
import { correlationList, correlationMatrix } from './correlation-tables.ts';
import { curveColumns } from './curve-columns.ts';
import { curveDates } from './curve-dates.ts';
import { curveRows } from './curve-rows.ts';
import { dayRows } from './day-rows.ts';
import { dividendList } from './dividend-list.ts';
import { fxHistory } from './fx-history.ts';
import { fxVolTable } from './fx-vol-table.ts';
import { holidayList } from './holiday-list.ts';
import type { Layout } from './layout.ts';
import { levelHistory } from './level-history.ts';
import { matrix } from './matrix.ts';
import { optionRows, sideBySide } from './option-rows.ts';
import { otherSeries } from './other-series.ts';

/** A sheet has the first layout that recognises it, so the more demanding come first. */
export const layouts = createRegistry<Layout>('layout', [
  correlationMatrix,
  correlationList,
  dividendList,
  fxVolTable,
  fxHistory,
  sideBySide,
  optionRows,
  dayRows,
  matrix,
  curveRows,
  curveDates,
  curveColumns,
  otherSeries,
  levelHistory,
  holidayList,
]);
