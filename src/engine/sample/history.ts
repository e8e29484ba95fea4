import { tradingDaysBetween } from '../market/calendar.ts';
import type { IsoDate } from '../market/dates.ts';
import { createRandom } from '../math/random.ts';
import type { SsviShape } from './ssvi.ts';
import type { Companion } from './underlyings.ts';

/** What sets one synthetic day's quotes. */
export interface DayState {
  date: IsoDate;
  spot: number;
  /** At-the-money forward vol runs from the first to the second as the expiry lengthens. */
  shortVol: number;
  longVol: number;
  shape: SsviShape;
  shortRate: number;
}

const HISTORY_START = '2019-04-30';
export const SAMPLE_DATE = '2026-06-30';

const LAST_SPOT = 5000;
const DAY = 1 / 261;
const DRIFT = 0.08;
const USUAL_VOL = 0.165;
const CALM_SPELL = { from: '2024-08-01', to: '2025-03-14', vol: 0.1 };
/** The day's extra log return, and the factor on the short vol. */
const SHOCKS: Record<IsoDate, { move: number; volFactor: number }> = {
  '2021-10-11': { move: -0.06, volFactor: 1.9 },
  '2025-04-07': { move: -0.045, volFactor: 1.7 },
  '2025-04-08': { move: -0.075, volFactor: 1.7 },
  '2025-04-10': { move: -0.04, volFactor: 1.25 },
};
const SHORT_VOL = { reversion: 8, volOfVol: 0.75, spotCorrelation: -0.75 };
/** Options are dearer than the moves that follow. */
const REALISED_SHARE = 0.9;

/** Every weekday up to the sample's date, with a calm spell and then a shock in the last two years. */
export function simulateHistory(seed: number): DayState[] {
  const random = createRandom(seed);
  const revert = (value: number, target: number, speed: number, vol: number, shock = random.normal()): number =>
    value + speed * (target - value) * DAY + vol * Math.sqrt(DAY) * shock;
  let [logSpot, logVol, longVol, skew, shortRate] = [0, Math.log(USUAL_VOL), 0.19, 0, 0.02];
  const states = tradingDaysBetween(HISTORY_START, SAMPLE_DATE, new Set()).map((date): DayState => {
    const { move, volFactor } = SHOCKS[date] ?? { move: 0, volFactor: 1 };
    const { reversion, volOfVol, spotCorrelation } = SHORT_VOL;
    const spotShock = random.normal();
    const volShock = spotCorrelation * spotShock + Math.sqrt(1 - spotCorrelation ** 2) * random.normal();
    const target = date >= CALM_SPELL.from && date <= CALM_SPELL.to ? CALM_SPELL.vol : USUAL_VOL;
    logSpot += DRIFT * DAY + REALISED_SHARE * Math.exp(logVol) * Math.sqrt(DAY) * spotShock + move;
    logVol = revert(logVol, Math.log(target), reversion, volOfVol, volShock) + Math.log(volFactor);
    const shortVol = Math.exp(logVol);
    longVol = revert(longVol, 0.14 + 0.3 * shortVol, 6, 0.015);
    skew = revert(skew, 4 * (shortVol - USUAL_VOL), 5, 1.2);
    shortRate = revert(shortRate, 0.025, 0.5, 0.005);
    const shape = { rho: -0.7 - 0.08 * Math.tanh(skew), eta: 1.05 + 0.07 * Math.tanh(skew) };
    return { date, spot: Math.exp(logSpot), shortVol, longVol, shape, shortRate };
  });
  const scale = LAST_SPOT / Math.exp(logSpot);
  return states.map((state) => ({ ...state, spot: rounded(state.spot * scale, 2) }));
}

/** The same days of another underlying, whose returns and vols move with those of `main`. */
export function followHistory(main: readonly DayState[], companion: Companion, seed: number): DayState[] {
  const { firstSpot, volFactor, skewFactor, correlation, dividends } = companion;
  const random = createRandom(seed);
  let spot = firstSpot;
  return main.map((state, at): DayState => {
    const before = main[Math.max(at - 1, 0)];
    const ownMove = REALISED_SHARE * before.shortVol * Math.sqrt(DAY * (1 - correlation ** 2)) * random.normal();
    spot *= Math.exp(volFactor * (correlation * Math.log(state.spot / before.spot) + ownMove));
    spot -= dividends.find(({ exDate }) => exDate === state.date)?.amount ?? 0;
    const vols = { shortVol: volFactor * state.shortVol, longVol: volFactor * state.longVol };
    const shape = { rho: skewFactor * state.shape.rho, eta: skewFactor * state.shape.eta };
    return { ...state, spot: rounded(spot, 2), ...vols, shape };
  });
}

/** As a vendor publishes it. It also hides the last bits, in which machines' sines and powers differ. */
export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}
