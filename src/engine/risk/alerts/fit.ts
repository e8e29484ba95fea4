import { formatCount, formatSome, formatVolPoints } from '../../../common/format.ts';
import type { Alert } from '../assessment.ts';
import { cellLabel, modelLabel } from '../labels.ts';
import { type AlertContext, marketAlert } from './rule.ts';

export function poorFit(context: AlertContext): Alert[] {
  const limit = context.inputs.policy.alerts.poorFit;
  return context.markets.flatMap((market) => {
    const { underlying, admission } = market.assessment;
    const fitted = admission.models.flatMap(({ model, error }) => (error === null ? [] : [{ model, error }]));
    const [best] = fitted.sort((a, b) => a.error - b.error);
    if (!best || best.error <= limit) return [];
    const message =
      `Even the best model, ${modelLabel(best.model)}, misses the ${underlying} quotes by ` +
      `${formatVolPoints(best.error)}, above the limit of ${formatVolPoints(limit)}; look for bad quotes, or narrow ` +
      'the region.';
    return [marketAlert(context, market, { kind: 'poor-fit', severity: 'warning', message }, 100 * best.error)];
  });
}

export function fewModels(context: AlertContext): Alert[] {
  return context.markets.flatMap((market) => {
    const { underlying, admission } = market.assessment;
    const names = admission.models.filter(({ admitted }) => admitted).map(({ model }) => modelLabel(model));
    if (names.length === 0 || names.length >= context.inputs.policy.alerts.fewestModels) return [];
    const message =
      `Only ${formatSome(names)} ${names.length === 1 ? 'is' : 'are'} admitted on ${underlying}, so its ranges ` +
      'understate model risk; add models to the grid.';
    return [marketAlert(context, market, { kind: 'few-models', severity: 'warning', message })];
  });
}

export function failedCells(context: AlertContext): Alert[] {
  return context.markets.flatMap((market) => {
    const failed = market.calibration.fits.flatMap((cell, index) => {
      const outcome = market.cells[index];
      return outcome.ok ? [] : [{ label: cellLabel(cell), reason: outcome.reason }];
    });
    // With no cell left, the unpriced trades say so.
    if (failed.length === 0 || market.admitted.counted.length === 0) return [];
    const message =
      `The ranges on ${market.assessment.underlying} leave out ${formatCount(failed.length, 'cell')} that failed ` +
      `(${formatSome(failed.map(({ label }) => label))}). ${failed[0].reason}`;
    return [marketAlert(context, market, { kind: 'failed-cells', severity: 'warning', message })];
  });
}

export function noReferenceCell(context: AlertContext): Alert[] {
  const { referenceCell } = context.inputs.policy;
  return context.markets.flatMap((market) => {
    if (referenceCell === null || market.admitted.reference !== null || market.admitted.counted.length === 0) return [];
    const message =
      `The reference cell, ${cellLabel(referenceCell)}, is not among the admitted cells of ` +
      `${market.assessment.underlying}, so their median is the independent price; check its fit, or name another.`;
    return [marketAlert(context, market, { kind: 'no-reference-cell', severity: 'warning', message })];
  });
}
