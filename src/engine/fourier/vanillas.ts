import { intrinsicValue, normalisedTimeValue } from '../market/black.ts';
import type { OptionType } from '../market/surface.ts';
import { clamp } from '../math/interpolation.ts';
import { normalCdf } from '../math/normal.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { volatilityRuleOf } from '../volatility/index.ts';
import { type Inversion, kernel, loadDynamics, PAYOFF } from './kernel.ts';
import { type Accuracy, inLots, Quadrature, SAFE_PANELLING } from './quadrature.ts';

export interface Expiry {
  forward: number;
  years: number;
  discount: number;
}

export interface Vanilla {
  optionType: OptionType;
  strike: number;
}

const ACCURACY: Accuracy = { tolerance: 1e-11, maxPanels: 20_000 };

/** Present values. Throws a NumericalError for a model so close to having no density that it cannot be inverted. */
export function europeanPrices(dynamics: Dynamics, expiry: Expiry, options: readonly Vanilla[]): number[] {
  const { forward, discount } = expiry;
  const { deviation, corrections } = correctionsToBlack(dynamics, expiry, options, PAYOFF.vanilla);
  return options.map(({ optionType, strike }, index) => {
    const normalised = strike > 0 ? normalisedTimeValue(Math.log(forward / strike), deviation) - corrections[index] : 0;
    const timeValue = normalised > 0 ? Math.min(Math.sqrt(forward * strike) * normalised, forward, strike) : 0;
    return discount * (intrinsicValue(optionType, forward, strike) + timeValue);
  });
}

/** Present values of one unit of cash, paid if the option ends in the money. */
export function digitalPrices(dynamics: Dynamics, expiry: Expiry, options: readonly Vanilla[]): number[] {
  const { forward, discount } = expiry;
  const { deviation, corrections } = correctionsToBlack(dynamics, expiry, options, PAYOFF.digital);
  return options.map(({ optionType, strike }, index) => {
    const above =
      deviation === 0 || strike <= 0
        ? Number(forward > strike)
        : normalCdf(Math.log(forward / strike) / deviation - deviation / 2) +
          Math.sqrt(forward / strike) * corrections[index];
    return discount * clamp(optionType === 'call' ? above : 1 - above, 0, 1);
  });
}

export function isLognormal({ volatility, jumps }: Dynamics): boolean {
  return 'constantLevel' in volatilityRuleOf(volatility) && jumps.length === 0;
}

function correctionsToBlack(
  dynamics: Dynamics,
  { forward, years }: Expiry,
  options: readonly Vanilla[],
  payoff: Inversion,
): { deviation: number; corrections: number[] } {
  loadDynamics([dynamics]);
  const controlVariance = Math.max(kernel.matchingVariance(years), 0);
  const deviation = Math.sqrt(controlVariance);
  if (deviation === 0 || isLognormal(dynamics)) return { deviation, corrections: options.map(() => 0) };
  const corrections: number[] = [];
  for (const lot of inLots(options)) {
    const logMoneyness = Float64Array.from(lot.map(({ strike }) => Math.log(forward / strike)));
    const quadrature = new Quadrature({
      years,
      logMoneyness,
      controlVariance,
      payoff,
      panelling: SAFE_PANELLING,
      reusable: false,
    });
    const integrals = quadrature.integrate(1, ACCURACY);
    for (let index = 0; index < lot.length; index++) corrections.push(integrals[index]);
  }
  return { deviation, corrections };
}
