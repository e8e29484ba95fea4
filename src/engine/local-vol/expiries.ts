// What the at-the-money variances of all expiries say before any of them is fitted.
import { clamp, interpolateLinearly } from '../math/interpolation.ts';
import { GIVEN_UP, type QuotedSmile, totalVarianceOf } from './targets.ts';

/** Of the log of the forward vol, across one span. */
const GREATEST_RISE = 0.3;

/**
 * Leaves out the expiries whose whole smile is in calendar arbitrage with a neighbour's. Of two such expiries, the one
 * to go is the further from the term structure of the others.
 */
export function withoutContradictions(smiles: readonly QuotedSmile[]): QuotedSmile[] {
  const at = smiles.findIndex((smile, index) => index > 0 && contradict(smiles[index - 1], smile));
  if (at < 0) return [...smiles];
  const [early, late] = [smiles[at - 1], smiles[at]];
  const others = smiles.filter((smile) => smile !== early && smile !== late);
  const [times, vols] = [others.map(({ years }) => years), others.map(({ atmVol }) => atmVol)];
  const oddness = ({ years, atmVol, targets }: QuotedSmile): number =>
    others.length > 0 ? Math.abs(Math.log(atmVol / interpolateLinearly(times, vols, years))) : -targets.length;
  const culprit = oddness(early) > oddness(late) ? early : late;
  return withoutContradictions(smiles.filter((smile) => smile !== culprit));
}

/** Whether total variance falls, by more than quotes may be missed, at most of the strikes that both quote. */
function contradict(early: QuotedSmile, late: QuotedSmile): boolean {
  if (late.years <= early.years) return true;
  const logStrikes = early.targets.map(({ logStrike }) => logStrike);
  const lowest = early.targets.map(({ tolerance }, at) => early.steadyVols[at] - GIVEN_UP * tolerance);
  const falls = late.targets.flatMap(({ logStrike, tolerance }, at) => {
    if (logStrike < logStrikes[0] || logStrike > logStrikes[logStrikes.length - 1]) return [];
    const floor = interpolateLinearly(logStrikes, lowest, logStrike) * Math.sqrt(early.years / late.years);
    return late.steadyVols[at] + GIVEN_UP * tolerance < floor;
  });
  return totalVarianceOf(late) < totalVarianceOf(early) && falls.filter(Boolean).length > falls.length / 2;
}

/**
 * How fast the log of the forward vol rises in the root of time, in the span up to each expiry. It takes the lesser of
 * the two nearest trends, and none where they disagree, so a smooth term structure is followed and an event is not.
 */
export function forwardVolTrends(smiles: readonly QuotedSmile[]): number[] {
  const spans = smiles.map((smile, at) => {
    const [start, variance] = at > 0 ? [smiles[at - 1].years, totalVarianceOf(smiles[at - 1])] : [0, 0];
    return {
      middle: Math.sqrt((start + smile.years) / 2),
      length: Math.sqrt(smile.years) - Math.sqrt(start),
      logVol: Math.log((totalVarianceOf(smile) - variance) / (smile.years - start)) / 2,
    };
  });
  const trends = spans.slice(1).map((span, at) => (span.logVol - spans[at].logVol) / (span.middle - spans[at].middle));
  return spans.map(({ length }, at) => {
    const first = clamp(at - 1, 0, trends.length - 2);
    const [one, other] = [trends[first], trends[first + 1]];
    if (!(one * other > 0 && Number.isFinite(one * other))) return 0;
    return Math.sign(one) * Math.min(Math.abs(one), Math.abs(other), GREATEST_RISE / length);
  });
}
