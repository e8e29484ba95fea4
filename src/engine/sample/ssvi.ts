// The SSVI smile of Gatheral and Jacquier (2014). It is none of our models, so no cell can fit the sample exactly.

export interface SsviShape {
  rho: number;
  /** With eta (1 + |rho|) at most 2 and a rising at-the-money variance, the surface has no static arbitrage. */
  eta: number;
}

const DECAY = 0.45;

function steepness(atmVariance: number, { eta }: SsviShape): number {
  return eta / (atmVariance ** DECAY * (1 + atmVariance) ** (1 - DECAY));
}

/** Variances are total: vol squared times years. `logMoneyness` is ln(strike / forward). */
export function ssviVariance(logMoneyness: number, atmVariance: number, shape: SsviShape): number {
  const { rho } = shape;
  const scaled = steepness(atmVariance, shape) * logMoneyness;
  return (atmVariance / 2) * (1 + rho * scaled + Math.sqrt((scaled + rho) ** 2 + 1 - rho * rho));
}

/** The total variance of a variance swap on that smile, in closed form. */
export function ssviSwapVariance(atmVariance: number, shape: SsviShape): number {
  const { rho } = shape;
  const slope = atmVariance * steepness(atmVariance, shape);
  const bend = ((1 - rho * rho) * slope) / 4;
  const scale = 1 + (slope / 2) * (rho - bend / 2);
  return ((slope * (bend - rho)) ** 2 + 2 * scale * (slope * bend + atmVariance)) / (2 * scale * scale);
}
