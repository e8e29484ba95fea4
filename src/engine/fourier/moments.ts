import { NODES } from './kernel.ts';

/** Far enough above the last order for Miller's recurrence to forget its start. */
const MILLER_ORDER = NODES + 22;
const MILLER_FACTORS = Float64Array.from({ length: MILLER_ORDER + 1 }, (_, n) => 1 / ((2 * n + 1) * (2 * n + 3)));
const INVERSE_ODD_NUMBERS = Float64Array.from({ length: NODES }, (_, n) => 1 / (2 * n + 3));
const bessel = new Float64Array(MILLER_ORDER + 1);

export interface PanelSpan {
  centre: number;
  halfWidth: number;
}

/**
 * For each log moneyness k, the integrals over the span of exp(i k u + i phase x) P_n(x) / pi, where x runs from -1 to
 * 1: real parts, then imaginary ones. They are exact however fast the strike oscillates (Filon's idea).
 */
export function writeMoments(target: Float64Array, logMoneyness: Float64Array, span: PanelSpan, phase: number): void {
  const scale = (2 * span.halfWidth) / Math.PI;
  for (let strike = 0; strike < logMoneyness.length; strike++) {
    const k = logMoneyness[strike];
    fillSphericalBessel(k * span.halfWidth + phase);
    let real = scale * Math.cos(k * span.centre);
    let imaginary = scale * Math.sin(k * span.centre);
    for (let order = 0, at = 2 * NODES * strike; order < NODES; order++, at++) {
      target[at] = real * bessel[order];
      target[at + NODES] = imaginary * bessel[order];
      const turned = -imaginary;
      imaginary = real;
      real = turned;
    }
  }
}

/** j_n(x), by the recurrence in whichever direction is stable. */
function fillSphericalBessel(x: number): void {
  const sine = Math.sin(x);
  const cosine = Math.cos(x);
  if (Math.abs(x) > NODES - 4) {
    const inverse = 1 / x;
    bessel[0] = sine * inverse;
    bessel[1] = (bessel[0] - cosine) * inverse;
    for (let n = 1; n < NODES - 1; n++) bessel[n + 1] = (2 * n + 1) * inverse * bessel[n] - bessel[n - 1];
    return;
  }
  // Downward on j_n (2n + 1)!! / x^n, which neither overflows nor minds x = 0.
  const square = x * x;
  let above = 1;
  let current = 1;
  for (let n = MILLER_ORDER; n > 0; n--) {
    const below = current - square * MILLER_FACTORS[n] * above;
    above = current;
    current = below;
    bessel[n - 1] = below;
  }
  let scale = 1 / (cosine * (current - (square * above) / 3) + sine * x * current);
  for (let n = 0; n < NODES; n++) {
    bessel[n] *= scale;
    scale *= x * INVERSE_ODD_NUMBERS[n];
  }
}
