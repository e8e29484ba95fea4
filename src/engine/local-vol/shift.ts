import { clamp, interpolateLinearly } from '../math/interpolation.ts';
import type { LocalVolGrid } from './grid.ts';
import { impliedVolsOn } from './pricing.ts';

/** The smile is differenced over this share of a local standard deviation. */
const DIFFERENCE = 0.15;
/** Where the density is thinner than this share of a lognormal's, Dupire's formula cannot be trusted. */
const THINNEST_DENSITY = 0.02;
/** The local vol moves by between these multiples of the shift. */
const RESPONSES = [-2, 4] as const;
/** A shift down leaves at least this share of a local vol. */
const LEAST_SHARE = 0.1;

/**
 * The local vol under which every implied vol is higher by `shift`, for a vega. A parallel shift of the local vol
 * would not do that in a skewed market. Dupire's formula gives the change at each knot, half way through its period.
 */
export function shiftImpliedVols(grid: LocalVolGrid, shift: number): LocalVolGrid {
  if (shift === 0) return grid;
  const requests = grid.periods.map(({ until, logStrikes, vols }, index) => {
    const years = ((grid.periods[index - 1]?.until ?? 0) + until) / 2;
    const widths = vols.map((vol) => DIFFERENCE * vol * Math.sqrt(years));
    return { years, widths, logStrikes: logStrikes.flatMap((at, knot) => [at - widths[knot], at, at + widths[knot]]) };
  });
  const smiles = impliedVolsOn(grid, requests);
  const periods = grid.periods.map((period, index) => {
    const { years, widths } = requests[index];
    const known = period.logStrikes.flatMap((logStrike, knot) => {
      const [below, vol, above] = smiles[index].slice(3 * knot, 3 * knot + 3);
      if (below === null || vol === null || above === null) return [];
      const [slope, bend] = [(above - below) / (2 * widths[knot]), (above - 2 * vol + below) / widths[knot] ** 2];
      const shifted = shiftedLocalVol(period.vols[knot], { years, logStrike, vol, slope, bend }, shift);
      return shifted === null
        ? []
        : { logStrike, response: clamp((shifted - period.vols[knot]) / shift, ...RESPONSES) };
    });
    const [logStrikes, responses] = [known.map(({ logStrike }) => logStrike), known.map(({ response }) => response)];
    const vols = period.vols.map((vol, knot) => {
      const response = known.length > 0 ? interpolateLinearly(logStrikes, responses, period.logStrikes[knot]) : 1;
      return Math.max(vol + response * shift, LEAST_SHARE * vol);
    });
    return { ...period, vols };
  });
  return { periods };
}

/** An implied vol, with its first two derivatives in the log strike. */
interface SmileShape {
  years: number;
  logStrike: number;
  vol: number;
  slope: number;
  bend: number;
}

/** Dupire's local variance is the growth of total variance over the density's share of a lognormal's. */
function shiftedLocalVol(localVol: number, point: SmileShape, shift: number): number | null {
  const { vol } = point;
  const [before, after] = [densityShare(point), densityShare({ ...point, vol: vol + shift })];
  if (!(Math.min(before, after) > THINNEST_DENSITY && vol + shift > 0)) return null;
  const growth = (1 + shift / vol) * (localVol * localVol * before + shift * vol);
  return Math.sqrt(Math.max(growth, 0) / after);
}

function densityShare({ years, logStrike, vol, slope, bend }: SmileShape): number {
  return (1 - (logStrike * slope) / vol) ** 2 - (vol * slope * years) ** 2 / 4 + vol * bend * years;
}
