// An expiry is fitted before those after it, and variance once added cannot be taken back. So each is told what the
// later ones need of it.
import { interpolateLinearly } from '../math/interpolation.ts';
import { positionOf } from './knots.ts';
import { type QuotedSmile, totalVarianceOf, type VolTarget } from './targets.ts';

/** The likely error of a borrowed vol, as a share of it. */
const GUIDE_ERROR = 0.03;
/** In knot positions, between the points borrowed from one expiry. */
const POINT_SPACING = 0.1;
/** Only expiries up to this many times later lend their shape. */
const FURTHEST_LENDER = 2;
const VOTERS = 3;
/** One later expiry weighs less than the expiry being fitted, and two weigh more. */
const VOTE = 0.7;
/** A ceiling leaves the later expiry this share of the growth in variance that it has at the money. */
const LEAST_GROWTH = 0.25;
/** A ceiling more than this multiple of the quote under it will not bind. */
const HEADROOM = 1.05;

/**
 * Beyond its own quotes, an expiry borrows the shape of later ones that are quoted further out. Otherwise a weekly
 * with few strikes would leave the monthly after it days in which to build a whole wing.
 */
export function guidesOf(smile: QuotedSmile, later: readonly QuotedSmile[]): VolTarget[] {
  const lenders = later.filter(({ years }) => years <= FURTHEST_LENDER * smile.years);
  return [-1, 1].flatMap((side) => {
    const guides: VolTarget[] = [];
    const end = side < 0 ? 0 : smile.targets.length - 1;
    let edge = { logStrike: smile.targets[end].logStrike, vol: smile.steadyVols[end] };
    for (const lender of lenders) {
      const shrink = Math.sqrt(totalVarianceOf(smile) / totalVarianceOf(lender));
      const logStrikes = lender.targets.map(({ logStrike }) => shrink * logStrike);
      const scale = edge.vol / interpolateLinearly(logStrikes, lender.steadyVols, edge.logStrike);
      const outwards = side < 0 ? [...logStrikes.keys()].reverse() : [...logStrikes.keys()];
      for (const at of outwards) {
        const gap =
          positionOf(logStrikes[at], totalVarianceOf(smile)) - positionOf(edge.logStrike, totalVarianceOf(smile));
        if (side * gap < POINT_SPACING) continue;
        edge = { logStrike: logStrikes[at], vol: scale * lender.steadyVols[at] };
        const tolerance = Math.hypot(GUIDE_ERROR * edge.vol, lender.targets[at].tolerance);
        guides.push({ ...edge, tolerance, kind: 'guide', weight: 1 });
      }
    }
    return guides;
  });
}

/**
 * Total variance may not exceed a later expiry's at the same strike. A quote's ceiling is as firm as the quote, so a
 * contradiction is settled by the number of expiries on each side, and not by how densely they are quoted.
 */
export function ceilingsOf(smile: QuotedSmile, later: readonly QuotedSmile[]): VolTarget[] {
  const voters = later.slice(0, VOTERS).map((next) => {
    const growth = Math.max(1 - totalVarianceOf(smile) / totalVarianceOf(next), 0);
    const stretch = Math.sqrt(((1 - LEAST_GROWTH * growth) * next.years) / smile.years);
    return {
      logStrikes: next.targets.map(({ logStrike }) => logStrike),
      vols: next.targets.map(({ tolerance }, at) => stretch * (next.steadyVols[at] + tolerance / 2)),
      tolerances: next.targets.map(({ tolerance }) => stretch * tolerance),
    };
  });
  const ballots = smile.targets.map(({ logStrike, vol }) => {
    const ceilings = voters
      .filter(({ logStrikes }) => logStrike >= logStrikes[0] && logStrike <= logStrikes[logStrikes.length - 1])
      .map(({ logStrikes, vols }) => interpolateLinearly(logStrikes, vols, logStrike));
    return { lowest: Math.min(...ceilings), against: ceilings.filter((ceiling) => ceiling < vol).length };
  });
  const votes = greatestOfEachRun(ballots.map(({ against }) => against));
  const overQuotes = smile.targets.flatMap(({ logStrike, vol, tolerance }, at): VolTarget[] => {
    const [{ lowest }, weight] = [ballots[at], VOTE * Math.max(votes[at], 1)];
    return lowest > HEADROOM * vol ? [] : [{ logStrike, vol: lowest, tolerance, kind: 'ceiling', weight }];
  });
  const [low, high] = [smile.targets[0].logStrike, smile.targets[smile.targets.length - 1].logStrike];
  const beyondQuotes = voters.flatMap(({ logStrikes, vols, tolerances }) => {
    let position = Number.NEGATIVE_INFINITY;
    return logStrikes.flatMap((logStrike, at): VolTarget[] => {
      const here = positionOf(logStrike, totalVarianceOf(smile));
      if ((logStrike >= low && logStrike <= high) || here - position < POINT_SPACING) return [];
      position = here;
      return [{ logStrike, vol: vols[at], tolerance: tolerances[at], kind: 'ceiling', weight: VOTE }];
    });
  });
  return [...overQuotes, ...beyondQuotes];
}

/** Neighbouring quotes that are all too high have one fault, and stand or fall together. */
function greatestOfEachRun(counts: readonly number[]): number[] {
  const greatest = [...counts];
  const spread = (from: number, to: number): void => {
    if (greatest[to] > 0) greatest[to] = Math.max(greatest[to], greatest[from]);
  };
  for (let at = 1; at < counts.length; at++) spread(at - 1, at);
  for (let at = counts.length - 1; at > 0; at--) spread(at, at - 1);
  return greatest;
}
