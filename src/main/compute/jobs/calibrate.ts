import { collectResult, familiesOf, prepareRequest } from '../../../engine/calibration/calibrate.ts';
import type { Cell } from '../../../engine/calibration/cell.ts';
import { wingsNeededBy } from '../../../engine/calibration/derive.ts';
import type { CellFit } from '../../../engine/calibration/fit.ts';
import type { CalibrationRequest, CalibrationResult } from '../../../engine/calibration/request.ts';
import { STABILITY_SHIFTS, shiftedRequests } from '../../../engine/calibration/stability.ts';
import type { JobContext } from '../job-context.ts';

export interface ShiftedFit {
  shift: number;
  outcome: CellFit['outcome'];
}

/** Each fitted cell is handed over as a part when its family has finished. */
export async function calibrate(asked: CalibrationRequest, context: JobContext<CellFit>): Promise<CalibrationResult> {
  const request = prepareRequest(asked);
  const families = familiesOf(request.settings);
  const allWings = wingsNeededBy(request.settings);
  let finished = 0;
  const advance = (): void => context.progress(++finished / (families.length + allWings.length));
  const fitting = families.map(async (family) => {
    const cells = await context.run('calibrateFamily', { request, family });
    for (const cell of cells) context.part(cell);
    advance();
    return cells;
  });
  const deriving = allWings.map(async (wings) => {
    const surface = await context.run('fitSurface', { quotes: asked.surface, wings });
    advance();
    return [wings, surface] as const;
  });
  const [fits, surfaces] = await Promise.all([Promise.all(fitting), Promise.all(deriving)]);
  return collectResult(request, fits.flat(), new Map(surfaces));
}

export function testStability(
  { request, cell }: { request: CalibrationRequest; cell: Cell },
  context: JobContext,
): Promise<ShiftedFit[]> {
  const family = { functional: cell.functional, procedure: cell.procedure };
  let finished = 0;
  return Promise.all(
    shiftedRequests(request, cell).map(async (shifted, index) => {
      const [{ outcome }] = await context.run('calibrateFamily', { request: shifted, family });
      context.progress(++finished / STABILITY_SHIFTS.length);
      return { shift: STABILITY_SHIFTS[index], outcome };
    }),
  );
}
