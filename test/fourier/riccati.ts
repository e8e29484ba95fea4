// An independent price: the Riccati equations by Runge-Kutta, inverted by the trapezoid rule. It shares no formula with
// the product, so a wrong sign or a crossed branch cut there shows here.
const add = (...terms) => terms.reduce(([a, b], [c, d]) => [a + c, b + d]);
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const scale = ([a, b], factor) => [a * factor, b * factor];
const over = (z, [c, d]) => scale(times(z, [c, -d]), 1 / (c * c + d * d));
const exp = ([a, b]) => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)];
const real = (x) => [x, 0];
const ZERO = real(0);

/** ln E[(S/F)^s] = a x^2 + b x + c in the starting state x; these are the rates of (a, b, c). */
function ratesOf({ volatility, jumps }, s) {
  const source = scale(times(s, add(s, real(-1))), 0.5);
  const { kappa = 0, theta = 0, volOfVol = 0, rho = 0 } = volatility;
  const pull = add(scale(s, rho * volOfVol), real(-kappa));
  const sizes = jumps.map((jump) => exp(add(scale(s, jump.logMean), scale(times(s, s), jump.logVol ** 2 / 2))));
  const jumpRate = (b) =>
    add(
      ZERO,
      ...jumps.map(({ intensity, logMean, logVol, varianceMean, logPerVariance }, index) => {
        const size = over(sizes[index], add(real(1), scale(add(b, scale(s, logPerVariance)), -varianceMean)));
        const drift = Math.exp(logMean + logVol ** 2 / 2) / (1 - varianceMean * logPerVariance) - 1;
        return scale(add(size, real(-1), scale(s, -drift)), intensity);
      }),
    );
  if (volatility.kind === 'square-root') {
    return ([, b]) => [
      ZERO,
      add(source, times(pull, b), scale(times(b, b), volOfVol ** 2 / 2)),
      add(scale(b, kappa * theta), jumpRate(b)),
    ];
  }
  const steadyJumps = jumpRate(ZERO);
  return ([a, b]) => [
    add(source, scale(times(pull, a), 2), scale(times(a, a), 2 * volOfVol ** 2)),
    add(scale(a, 2 * kappa * theta), times(pull, b), scale(times(a, b), 2 * volOfVol ** 2)),
    add(scale(b, kappa * theta), scale(add(scale(times(b, b), 0.5), a), volOfVol ** 2), steadyJumps),
  ];
}

export function logTransform(dynamics, years, u) {
  const { v0, vol0, sigma, kappa = 0, volOfVol = 0 } = dynamics.volatility;
  const rates = ratesOf(dynamics, [0.5, u]);
  const stiffness = 2 * (kappa + volOfVol * (u + 1)) * years;
  const steps = 150 + Math.ceil(2 * stiffness);
  const advance = (state, slope, by) => state.map((part, index) => add(part, scale(slope[index], by)));
  let state = [ZERO, ZERO, ZERO];
  for (let step = 0; step < steps; step++) {
    // Short steps first, where the solution turns fastest.
    const dt = (years * ((step + 1) ** 2 - step ** 2)) / steps ** 2;
    const k1 = rates(state);
    const k2 = rates(advance(state, k1, dt / 2));
    const k3 = rates(advance(state, k2, dt / 2));
    const k4 = rates(advance(state, k3, dt));
    state = [k1, k2, k2, k3, k3, k4].reduce((total, slope) => advance(total, slope, dt / 6), state);
  }
  const start = v0 ?? vol0 ?? sigma;
  return add(scale(state[0], start * start), scale(state[1], start), state[2]);
}

/** Undiscounted calls on a forward of 1, by Lewis's formula. */
export function riccatiCalls(dynamics, years, strikes) {
  const step = 0.25;
  const integrals = strikes.map(() => 0);
  for (let node = 0, quiet = 0; quiet < 8; node++) {
    const u = node * step;
    const log = logTransform(dynamics, years, u);
    for (const [index, strike] of strikes.entries()) {
      const [value] = exp(add(log, [0, -u * Math.log(strike)]));
      integrals[index] += ((node === 0 ? step / 2 : step) * value) / (u * u + 0.25);
    }
    quiet = Math.exp(log[0]) / (u + 1) < 1e-11 ? quiet + 1 : 0;
  }
  // The poles at u = +-i/2 leave the trapezoid rule an error that is known in closed form.
  const leak = 1 / Math.expm1(Math.PI / step);
  return strikes.map((strike, index) => 1 - (Math.sqrt(strike) * integrals[index]) / Math.PI + (1 + strike) * leak);
}
