// An expiry is fitted before those after it, and variance once added cannot be taken back. So each is told what the
// later ones need of it.
import { interpolateLinearly } from '../math/interpolation.ts';
import { positionOf } from './knots.ts';
import type { QuotedSmile, Target } from './targets.ts';

/** The likely error of a borrowed vol, as a share of it. */
const GUIDE_ERROR = 0.03;
/** In knot positions, between the points borrowed from one expiry. */
const POINT_SPACING = 0.1;
/** Only expiries up to this many times later lend their shape. */
const FURTHEST_LENDER = 2;
const VOTERS = 3;
/** One later expiry weighs less than the expiry being fitted, and two weigh more. */
const VOTE = 0.7;

interface Curve {
  logStrikes: number[];
  vols: number[];
}

/** The guides and ceilings for the first of these smiles. */
export function lookAhead([smile, ...later]: readonly QuotedSmile[]): Target[] {
  return [...guidesOf(smile, later), ...later.slice(0, VOTERS).flatMap((next) => ceilingsOf(smile, next))];
}

const varianceOf = ({ atmVol, years }: QuotedSmile): number => atmVol * atmVol * years;

/**
 * Beyond its own quotes, an expiry borrows the shape of later ones that are quoted further out. Otherwise a weekly
 * with few strikes would leave the monthly after it days in which to build a whole wing.
 */
function guidesOf(smile: QuotedSmile, later: readonly QuotedSmile[]): Target[] {
  const lenders = later.filter(({ years }) => years <= FURTHEST_LENDER * smile.years);
  return [-1, 1].flatMap((side) => {
    const guides: Target[] = [];
    const end = side < 0 ? 0 : smile.targets.length - 1;
    let edge = { logStrike: smile.targets[end].logStrike, vol: smile.steadyVols[end] };
    for (const lender of lenders) {
      const shrink = Math.sqrt(varianceOf(smile) / varianceOf(lender));
      const logStrikes = lender.targets.map(({ logStrike }) => shrink * logStrike);
      const curve: Curve = { logStrikes, vols: lender.steadyVols };
      const scale = edge.vol / interpolateLinearly(curve.logStrikes, curve.vols, edge.logStrike);
      const outwards = side < 0 ? [...logStrikes.keys()].reverse() : [...logStrikes.keys()];
      for (const at of outwards) {
        const gap = positionOf(logStrikes[at], varianceOf(smile)) - positionOf(edge.logStrike, varianceOf(smile));
        if (side * gap < POINT_SPACING) continue;
        edge = { logStrike: logStrikes[at], vol: scale * curve.vols[at] };
        const tolerance = Math.hypot(GUIDE_ERROR * edge.vol, lender.targets[at].tolerance);
        guides.push({ ...edge, tolerance, kind: 'guide' });
      }
    }
    return guides;
  });
}

/** Total variance may not exceed a later expiry's at the same strike. */
function ceilingsOf(smile: QuotedSmile, next: QuotedSmile): Target[] {
  const stretch = Math.sqrt(next.years / smile.years);
  const ceilings: Target[] = [];
  let position = Number.NEGATIVE_INFINITY;
  next.targets.forEach(({ logStrike, tolerance }, at) => {
    const here = positionOf(logStrike, varianceOf(smile));
    if (here - position < POINT_SPACING) return;
    position = here;
    const vol = stretch * next.steadyVols[at];
    ceilings.push({ logStrike, vol, tolerance: (stretch * tolerance) / VOTE, kind: 'ceiling' });
  });
  return ceilings;
}
