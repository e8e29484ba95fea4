// ln E[(S(T) / F)^s] on the line s = 1/2 + iu, where it exists for every martingale, so no moment can explode.
// Throughout: q = s (1 - s), b = kappa - rho volOfVol s, d = sqrt(b^2 + volOfVol^2 q).
import { allocate, Complex } from './complex';
import { expm1At, log1pAt, relativeLog1pAt } from './nearby';

const CONSTANT = 0;
const SQUARE_ROOT = 1;
/** Keeps d from zero; the formulas have finite limits there. */
const LEAST_KAPPA = 1e-12;
/** The sites of nearby.ts. Each jump process has two. */
const DECAY_SITE = 0;
const LOG_SITE = 1;
const FIRST_JUMP_SITE = 2;

/** As ../kernel.ts writes it. The jump processes follow. */
@unmanaged
export class Dynamics {
  kind: f64;
  /** sigma, v0 or vol0. */
  start: f64;
  kappa: f64;
  theta: f64;
  volOfVol: f64;
  rho: f64;
  jumpCount: f64;

  jump(index: i32): Jump {
    return changetype<Jump>(changetype<usize>(this) + offsetof<Dynamics>() + index * offsetof<Jump>());
  }

  sharesRiccatiWith(other: Dynamics): bool {
    return this.kappa === other.kappa && this.volOfVol === other.volOfVol && this.rho === other.rho;
  }
}

@unmanaged
export class Jump {
  intensity: f64;
  logMean: f64;
  logVol: f64;
  varianceMean: f64;
  logPerVariance: f64;
  meanRelativeJump: f64;

  sharesSizesWith(other: Jump): bool {
    return (
      this.logMean === other.logMean &&
      this.logVol === other.logVol &&
      this.varianceMean === other.varianceMean &&
      this.logPerVariance === other.logPerVariance
    );
  }
}

/** Where the transform is taken. */
@unmanaged
export class Points {
  years: f64;
  s: Complex;
  q: Complex;
}

/** The solution of the Riccati equations: all that does not depend on the starting and long-run levels. */
@unmanaged
export class Riccati {
  /** The coefficients of the starting variance, of the long-run variance, of the two volatilities' product, and of 1. */
  ofStart: Complex;
  ofLongRun: Complex;
  ofProduct: Complex;
  ofOne: Complex;
  /** For jumps in a square-root variance. */
  dPlusB: Complex;
  dMinusB: Complex;
  /** (1 - exp(-d T)) / d. */
  horizon: Complex;
}

export function solveRiccati(dynamics: Dynamics, points: Points): Riccati {
  const riccati = changetype<Riccati>(allocate());
  if (dynamics.kind === CONSTANT) {
    riccati.ofStart = points.q.scaled(-points.years / 2);
    return riccati;
  }
  const kappa = max(dynamics.kappa, LEAST_KAPPA);
  const volOfVol = dynamics.volOfVol;
  const b = points.s.affine(-dynamics.rho * volOfVol, kappa);
  const d = b
    .times(b)
    .plus(points.q, volOfVol * volOfVol)
    .sqrt();
  const decayLessOne = expm1At(DECAY_SITE, d.scaled(-points.years));
  riccati.dPlusB = d.plus(b);
  const root = points.q.over(riccati.dPlusB);
  riccati.dMinusB = root.scaled(volOfVol * volOfVol);
  riccati.horizon = decayLessOne.over(d).scaled(-1);
  if (dynamics.kind === SQUARE_ROOT) solveSquareRoot(riccati, points, kappa, root);
  else solveOrnsteinUhlenbeck(riccati, points, kappa, b, d, decayLessOne);
  return riccati;
}

/**
 * Guillaume and Schoutens, section 2.2: the form whose logarithm never crosses the branch cut, rearranged so that
 * nothing is divided by volOfVol.
 */
function solveSquareRoot(riccati: Riccati, points: Points, kappa: f64, root: Complex): void {
  const horizon = riccati.horizon;
  const excess = riccati.dMinusB.times(horizon).scaled(-0.5);
  riccati.ofStart = points.q.times(horizon).over(excess.affine(-2, -2));
  riccati.ofLongRun = root.times(horizon.times(relativeLog1pAt(LOG_SITE, excess)).affine(kappa, -kappa * points.years));
}

/** Schöbel and Zhu (1999), with decaying exponentials in place of their hyperbolic functions, for the same reason. */
function solveOrnsteinUhlenbeck(
  riccati: Riccati,
  points: Points,
  kappa: f64,
  b: Complex,
  d: Complex,
  decayLessOne: Complex,
): void {
  const squaredHorizon = riccati.horizon.times(riccati.horizon);
  const doubledHorizon = riccati.horizon.times(decayLessOne.affine(0.5, 1));
  const excess = riccati.dMinusB.times(doubledHorizon).scaled(-1);
  const denominator = excess.affine(1, 1);
  const weight = points.q.scaled(-0.5).over(denominator);
  const shortfall = denominator.scaled(points.years).minus(doubledHorizon).minus(b.times(squaredHorizon));
  riccati.ofStart = weight.times(doubledHorizon);
  riccati.ofProduct = weight.times(squaredHorizon).scaled(kappa);
  riccati.ofLongRun = weight
    .times(shortfall)
    .over(d.times(d))
    .scaled(kappa * kappa);
  riccati.ofOne = log1pAt(LOG_SITE, excess).plus(riccati.dMinusB, points.years).scaled(-0.5);
}

export function logDiffusionTransform(dynamics: Dynamics, riccati: Riccati): Complex {
  const start = dynamics.start;
  const theta = dynamics.theta;
  if (dynamics.kind === CONSTANT) return riccati.ofStart.scaled(start * start);
  if (dynamics.kind === SQUARE_ROOT) return riccati.ofStart.scaled(start).plus(riccati.ofLongRun, theta);
  return riccati.ofOne
    .plus(riccati.ofStart, start * start)
    .plus(riccati.ofProduct, start * theta)
    .plus(riccati.ofLongRun, theta * theta);
}

/** One compensated jump process's share, per unit of intensity (Duffie, Pan and Singleton 2000, section 4). */
export function logJumpTransform(jump: Jump, index: i32, riccati: Riccati, points: Points): Complex {
  const site = FIRST_JUMP_SITE + 2 * index;
  const s = points.s;
  const years = points.years;
  const sizeLessOne = expm1At(site, s.times(s.affine((jump.logVol * jump.logVol) / 2, jump.logMean)));
  const compensator = -jump.meanRelativeJump * years;
  if (jump.varianceMean === 0) return sizeLessOne.scaled(years).plus(s, compensator);
  const exposure = integratedVarianceJump(jump, site + 1, riccati, points);
  return sizeLessOne.affine(1, 1).times(exposure).affine(1, -years).plus(s, compensator);
}

/** The integral over time of 1 / (c - varianceMean B(t)), where B is the coefficient of the starting variance. */
function integratedVarianceJump(jump: Jump, site: i32, riccati: Riccati, points: Points): Complex {
  const c = points.s.affine(-jump.varianceMean * jump.logPerVariance, 1);
  const load = points.q.scaled(jump.varianceMean).over(c);
  const excess = load.minus(riccati.dMinusB).times(riccati.horizon).scaled(0.5);
  const shortfall = riccati.horizon.times(relativeLog1pAt(site, excess)).affine(1, -points.years);
  return load.times(shortfall).over(riccati.dPlusB.plus(load)).affine(1, points.years).over(c);
}
