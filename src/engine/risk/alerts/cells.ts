// Too few cells, or not the one that the policy names.

import { formatCount, formatSome } from '../../../common/format.ts';
import { remembered } from '../../../common/remembered.ts';
import type { Alert } from '../assessment.ts';
import { cellInWords, modelLabel } from '../labels.ts';
import type { Policy } from '../policy/policy.ts';
import { isPassedOver } from '../pricing/passed-over.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import { findReferenceCell } from '../verdict/judge.ts';
import type { Standing } from '../verdict/standing.ts';
import { type AlertContext, type Finding, marketAlert, modelledOn } from './rule.ts';

/** A cell with less of a say hardly widens a range. */
const LEAST_SHARE = 0.5;

type Words = Pick<Finding, 'severity' | 'message' | 'shared'>;

/** Which cells count differs by trade, but many trades share one standing. */
function byStanding(
  context: AlertContext,
  market: MarketView,
  kind: Finding['kind'],
  describe: (standing: Standing) => Words | null,
): Finding[] {
  const known = new Map<Standing, Words | null>();
  return modelledOn(context, market).flatMap(({ assessment: trade, trade: { quantity }, valuation, standings }) => {
    const words = remembered(known, standings.judged, () => describe(standings.judged));
    const stake = valuation.vega === null ? null : Math.abs(quantity * valuation.vega);
    return words ? [{ kind, trade, stake, ...words, shared: `on ${trade.underlying} ${words.shared}` }] : [];
  });
}

/** One that has collapsed into another has no weight. */
function modelsOf({ counted, weights }: Standing): string[] {
  const own = counted.filter(({ share }, at) => share >= LEAST_SHARE && weights[at] > 0);
  return [...new Set(own.map(({ cell }) => modelLabel(cell.model)))];
}

export function fewModels(context: AlertContext): (Alert | Finding)[] {
  const { policy } = context.inputs;
  return context.markets.flatMap((market): (Alert | Finding)[] => {
    const names = modelsOf(market.admitted);
    if (policy.basis === 'market' || names.length === 0 || names.length >= policy.alerts.fewestModels) {
      return byStanding(context, market, 'few-models', (standing) => describeFew(policy, standing));
    }
    const message =
      `Only ${formatSome(names)} ${names.length === 1 ? 'is' : 'are'} admitted on ${market.assessment.underlying}, so ` +
      'its ranges understate model risk; add models to the grid.';
    return [marketAlert(context, market, { kind: 'few-models', severity: 'warning', message })];
  });
}

function describeFew(policy: Policy, standing: Standing): Words | null {
  const names = modelsOf(standing);
  const listed = formatSome(names);
  if (standing.isLastResort) {
    const rest = `no cell that meets the policy, so ${listed} ${names.length === 1 ? 'stands' : 'stand'} in for want of a better; read in the grid why each is left out, and add a model that suits.`;
    return { severity: 'warning', message: `It has ${rest}`, shared: `have ${rest}` };
  }
  if (names.length >= policy.alerts.fewestModels) return null;
  const advice = 'read in the grid why the others are left out, or add models.';
  return {
    severity: 'warning',
    message: `Its range rests on ${listed} alone, and so understates model risk; ${advice}`,
    shared: `have ranges that rest on ${listed} alone, and so understate model risk; ${advice}`,
  };
}

export function failedCells(context: AlertContext): Alert[] {
  return context.markets.flatMap((market) => {
    const failed = market.calibration.fits.flatMap((cell, index) => {
      const outcome = market.cells[index];
      return outcome.ok || isPassedOver(outcome) ? [] : [{ label: cellInWords(cell), reason: outcome.reason }];
    });
    // With no cell left, the unpriced trades say so.
    if (failed.length === 0 || market.admitted.counted.length === 0 || market.plan.trades.length === 0) return [];
    const message =
      `The ranges on ${market.assessment.underlying} leave out ${formatCount(failed.length, 'cell')} that failed ` +
      `(${formatSome(failed.map(({ label }) => label))}). ${failed[0].reason}`;
    return [marketAlert(context, market, { kind: 'failed-cells', severity: 'warning', message })];
  });
}

export function noReferenceCell(context: AlertContext): (Alert | Finding)[] {
  const { policy } = context.inputs;
  if (policy.referenceCell === null) return [];
  const label = cellInWords(policy.referenceCell);
  return context.markets.flatMap((market): (Alert | Finding)[] => {
    if (market.admitted.counted.length === 0) return [];
    const cell = findReferenceCell(policy, market.calibration.fits);
    if (cell === null || (policy.basis === 'fitted' && market.admitted.reference === null)) {
      const message =
        `The reference cell, ${label}, is not among the admitted cells of ${market.assessment.underlying}, so their ` +
        'middle is the independent price; check its fit, or name another.';
      return [marketAlert(context, market, { kind: 'no-reference-cell', severity: 'warning', message })];
    }
    return byStanding(context, market, 'no-reference-cell', ({ reference, cells }) => {
      if (reference !== null) return null;
      const { reason } = cells[cell];
      // What the policy itself rules out is as its owner meant it.
      const isMeant = policy.exclusions.some((exclusion) => exclusion.reason === reason);
      const rest = `priced at the middle of the cells that count, since the reference cell, ${label}, does not count in full.`;
      return { severity: isMeant ? 'info' : 'warning', message: `It is ${rest} ${reason}`, shared: `are ${rest}` };
    });
  });
}
