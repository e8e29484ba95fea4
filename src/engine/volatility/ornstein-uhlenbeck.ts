import { normalCdf } from '../math/normal.ts';
import type { MovableLevel, Pace, VolatilityRule } from './rule.ts';
import { decayIntegral, endWeight, type Scheme, type Stepper, TYPICAL_LIFE, typicalLevel } from './stepper.ts';

/** ds = kappa (theta - s) dt + volOfVol dZ, with corr(dW, dZ) = rho. s may turn negative and keeps its sign. */
export interface OrnsteinUhlenbeckVolatility {
  kind: 'ornstein-uhlenbeck';
  vol0: number;
  kappa: number;
  theta: number;
  volOfVol: number;
  rho: number;
}

export const ornsteinUhlenbeck: VolatilityRule<OrnsteinUhlenbeckVolatility> = {
  stepper,
  pace(model): Pace {
    const { vol0, kappa, volOfVol } = model;
    const noise = (volOfVol ** 2 * decayIntegral(2 * kappa, TYPICAL_LIFE)) / 2;
    return { roughness: (2 * volOfVol) ** 2 / (typicalLevel(vol0, model) ** 2 + noise), reversion: kappa };
  },
  transformFields: ({ vol0, kappa, theta, volOfVol, rho }) => [2, vol0, kappa, theta, volOfVol, rho],
  level(model, level): MovableLevel<OrnsteinUhlenbeckVolatility> {
    const name = level === 'long-run' ? 'theta' : 'vol0';
    return { present: model[name], least: -Infinity, at: (moved) => ({ ...model, [name]: moved }) };
  },
  diffusion: ({ vol0, rho, volOfVol }) => ({ variance: vol0 ** 2, covariance: rho * volOfVol * vol0 }),
  fromSpot: null,
  /** Ender, equations 13 and 14. */
  negativeProbability({ vol0, kappa, theta, volOfVol }, years): number {
    const mean = theta + (vol0 - theta) * Math.exp(-kappa * years);
    if (volOfVol === 0) return Number(mean < 0);
    return normalCdf(-mean / (volOfVol * Math.sqrt(decayIntegral(2 * kappa, years))));
  },
};

/** The log spot moves by (slope s + level) Z + curvature Z^2, and by a normal of its own. */
interface SpotStep {
  loadingSlope: number;
  loadingLevel: number;
  curvature: number;
  /** From `averageSlope` to `bridgeVariance` of the kernel: the integral of s^2 over the step. */
  integral: number[];
  /** The part of the volatility's noise that the ends of the step do not tell, as a slope and a level. */
  residual: number[];
}

/** The volatility's own step is exact in every scheme. Euler and Milstein hold it at its start for the spot's step. */
function stepper(model: OrnsteinUhlenbeckVolatility, scheme: Scheme): Stepper {
  const { vol0, kappa, theta, volOfVol, rho } = model;
  const spotStep = scheme === 'euler' || scheme === 'milstein' ? fromStart : fromBothEnds;
  return {
    kernel: 'ornstein-uhlenbeck',
    initialState: vol0,
    rho: model.rho,
    varianceSlope: 2 * rho * volOfVol,
    coefficients(years: number): number[] {
      const { loadingSlope, loadingLevel, curvature, integral, residual } = spotStep(model, years);
      const reversion = Math.expm1(-kappa * years);
      const deviation = volOfVol * Math.sqrt(decayIntegral(2 * kappa, years));
      // The drift and the convexity undo ln E[exp(a Z + b Z^2)] = a^2 / (2 (1 - 2 b)) - ln(1 - 2 b) / 2.
      const correlated = [
        Math.log1p(-2 * curvature) / 2,
        loadingSlope,
        loadingLevel,
        curvature,
        1 / (2 - 4 * curvature),
      ];
      return [...correlated, reversion, -theta * reversion, deviation, ...integral, 1 - rho * rho, ...residual];
    },
  };
}

function fromStart({ rho }: OrnsteinUhlenbeckVolatility, years: number): SpotStep {
  const root = Math.sqrt(years);
  return { loadingSlope: rho * root, loadingLevel: 0, curvature: 0, integral: [root, 0, 0, 0, 0], residual: [0, 0] };
}

/** Projects the integral of s dZ on Z and Z^2 - 1, and takes that of s^2 from the bridge between the step's ends. */
function fromBothEnds({ kappa, theta, volOfVol, rho }: OrnsteinUhlenbeckVolatility, years: number): SpotStep {
  const root = Math.sqrt(years);
  const decay = Math.exp(-kappa * years);
  const reach = decayIntegral(kappa, years);
  const spread = decayIntegral(2 * kappa, years);
  const weight = endWeight(kappa, years);
  const twiceKappaYears = 2 * kappa * years;
  const chaos = twiceKappaYears < 1e-5 ? years / 2 : (1 - (years * decay * decay) / spread) / (2 * kappa);
  // Ito's term, -rho^2 / 2 times the integral of s^2, also moves with Z.
  const itoLoading = (rho * rho * volOfVol * Math.sqrt(spread) * weight) / years;
  const unexplained = (rho * kappa * years) / Math.sqrt(12);
  return {
    loadingSlope: (rho * decay * years) / Math.sqrt(spread) - itoLoading * reach,
    loadingLevel: theta * ((rho * (reach - decay * years)) / Math.sqrt(spread) - itoLoading * (years - reach)),
    curvature: rho * volOfVol * chaos - (rho * rho * volOfVol ** 2 * spread * years) / 6,
    integral: [
      (2 * weight) / root,
      weight / root,
      (theta * (years - 2 * weight)) / root,
      years / 12,
      (volOfVol * years) ** 2 / 6,
    ],
    residual: [2 * unexplained, -unexplained * theta * root],
  };
}
