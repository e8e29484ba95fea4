import { fitFamily } from '../../../engine/calibration/calibrate.ts';
import type { CellFit } from '../../../engine/calibration/fit.ts';
import type { CellFamily } from '../../../engine/calibration/fitter.ts';
import type { CalibrationRequest } from '../../../engine/calibration/request.ts';

export function calibrateFamily({ request, family }: { request: CalibrationRequest; family: CellFamily }): CellFit[] {
  return fitFamily(request, family, () => performance.now());
}
