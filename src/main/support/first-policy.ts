/** The starting values of release 0.1.0, in the shape in which it stored them. They never change. */
export const FIRST_POLICY = {
  calibration: {
    models: ['heston', 'bates', 'schoebel-zhu', 'schoebel-zhu-jumps', 'svj-cj', 'merton'],
    functionals: ['ap', 'rp', 'ai', 'ri'],
    procedures: ['full'],
    region: 'default',
    regionLimits: {},
    smooth: false,
    feller: false,
    quoteSet: 'out-of-the-money',
    volumeRegion: 'widening',
    volumeDensity: { years: [], moneyness: [] },
    optimiser: 'multistart',
    cooling: 0.5,
    seed: 1,
    bounds: {},
    previousDayPenalty: 0,
    additivePenalty: 1000,
    scaledPenalty: 5,
    sv3Start: 'heston',
  },
  simulation: {
    paths: 100_000,
    seed: 1,
    scheme: 'auto',
    stepsPerYear: null,
    targetError: null,
    antithetic: true,
    controlVariates: true,
  },
  admission: { error: 0.015, multipleOfBest: 2 },
  referenceCell: null,
  standardErrors: 3,
  thresholds: { tolerance: 0.02, toleranceFloor: 0.0005, toleranceAmount: null, margin: 0.05, marginAmount: null },
  rules: [],
  alerts: {
    poorFit: 0.015,
    fewestModels: 2,
    markAge: 1,
    surfaceAge: 3,
    barrierDistance: 0.02,
    leanSignificance: 0.05,
    priceJump: 0.1,
    parameterJump: 0.5,
  },
  prudence: {
    confidence: 0.9,
    aggregationFactor: 0.5,
    fairValue: 'mark',
    netting: 'underlying-product',
    method: 'method1',
  },
  currencies: { reporting: null, rates: {} },
};

/** What a history of the policy says of its first version, which nobody chose. */
export const BUILT_IN_VERSION = { version: 1, createdBy: 'Plumbline', note: 'Starting values' };

/** Of a policy as it was stored, before any upgrade. Every later release names its basis. */
export function isOfFirstRelease(stored: object): boolean {
  return !('basis' in stored);
}
