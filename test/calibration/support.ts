import { calibrate } from '../../src/engine/calibration/calibrate.ts';
import { calibrationSettingsSchema } from '../../src/engine/calibration/settings.ts';
import { europeanPrices } from '../../src/engine/fourier/vanillas.ts';
import { addDays } from '../../src/engine/market/dates.ts';
import { impliedVol } from '../../src/engine/market/implied-vol.ts';
import { dynamicsOf } from '../../src/engine/models/index.ts';

export const DATE = '2024-03-01';
export const HESTON = { v0: 0.05, kappa: 1.8, theta: 0.07, volOfVol: 0.7, rho: -0.65 };
export const JUMPS = { lambda: 0.3, jumpMean: -0.2, jumpVol: 0.15 };

/** `volAt` gets the slice and the strike. */
export function surfaceOf(
  volAt,
  { days = [45, 140, 365, 730], strikes = [80, 88, 94, 100, 106, 112, 120], date = DATE } = {},
) {
  const slices = days.map((count) => {
    const years = count / 365;
    const slice = {
      expiry: addDays(date, count),
      years,
      forward: 100 * Math.exp(0.02 * years),
      discount: Math.exp(-0.03 * years),
    };
    return { ...slice, quotes: strikes.map((strike) => ({ strike, impliedVol: volAt(slice, strike) })) };
  });
  return { date, spot: 100, slices };
}

export function modelSurface(model, parameters, grid = {}) {
  const dynamics = dynamicsOf(model, parameters);
  return surfaceOf((slice, strike) => {
    const option = { optionType: strike > slice.forward ? 'call' : 'put', strike };
    return impliedVol({ ...slice, ...option, price: europeanPrices(dynamics, slice, [option])[0] });
  }, grid);
}

/** A skew that flattens by a power of time, which none of the models can match. */
export const marketLikeVol = ({ years, forward }, strike) => {
  const distance = Math.log(strike / forward) / years ** 0.42;
  return 0.2 + 0.03 * Math.exp(-4 * years) - 0.16 * distance + 0.09 * distance * distance;
};

export const settingsOf = (overrides = {}) =>
  calibrationSettingsSchema.parse({ models: ['heston'], functionals: ['ai'], region: 'all', ...overrides });

export const run = (surface, overrides = {}, inputs = {}) =>
  calibrate({ surface, settings: settingsOf(overrides), volatilityIndex: null, previousFits: [], ...inputs }, () => 0);

export function fitOf({ outcome }) {
  if (!outcome.ok) throw new Error(outcome.reason);
  return outcome.value;
}

export const fitOne = (surface, overrides = {}, inputs = {}) => fitOf(run(surface, overrides, inputs).cells[0]);
export const flagsOf = ({ flags }, kind) =>
  flags.filter((flag) => flag.kind === kind).flatMap((flag) => flag.parameters);
