import { NumericalError } from '../errors.ts';
import { loadDynamics, PAYOFF } from '../fourier/kernel.ts';
import { inLots, type Panelling, Quadrature, SAFE_PANELLING, WIDE_PANELLING } from '../fourier/quadrature.ts';
import { isLognormal } from '../fourier/vanillas.ts';
import { normalisedTimeValue, normalisedVega } from '../market/black.ts';
import { impliedDeviation } from '../market/implied-vol.ts';
import { atmVolOf } from '../market/surface-vols.ts';
import { clamp } from '../math/interpolation.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { volatilityRuleOf } from '../volatility/index.ts';
import type { MarketQuote } from './sample.ts';

/** Tolerances are on time values in units of sqrt(forward x strike). */
export interface Precision {
  /** As a share of the expiry's smallest time value. */
  relativeTolerance: number;
  loosestTolerance: number;
  maxPanels: number;
  panelling: Panelling;
  /** Whether the tolerance also follows the model's smallest time value. */
  resolvesWings: boolean;
}

export const FULL_PRECISION: Precision = {
  relativeTolerance: 1e-6,
  loosestTolerance: 1e-9,
  maxPanels: 4000,
  panelling: SAFE_PANELLING,
  resolvesWings: true,
};

export const SEARCH_PRECISION: Precision = {
  relativeTolerance: 2e-3,
  loosestTolerance: 2e-6,
  maxPanels: 150,
  panelling: WIDE_PANELLING,
  resolvesWings: false,
};

const TIGHTEST_TOLERANCE = 1e-14;
/** A time value within this many tolerances of zero is noise, and is read as that much for its implied vol. */
const NOISE = 4;
const LEAST_TIME_VALUE = 1e-12;
/** Of the no-arbitrage limit, where the implied vol is infinite. */
const GREATEST_TIME_VALUE = 0.999;

interface ExpiryBatch {
  first: number;
  quadrature: Quadrature;
  /** The Black control's time values. */
  controls: number[];
  tolerance: number;
}

/** Prices one list of quotes under model after model. Results depend on the model alone, never on earlier calls. */
export class QuotePricer {
  readonly quotes: readonly MarketQuote[];
  private readonly precision: Precision;
  private readonly lots: ExpiryBatch[] = [];
  /** By quote: the least time value that the last pricing could resolve. */
  private readonly resolution: Float64Array;

  constructor(smiles: readonly (readonly MarketQuote[])[], precision: Precision) {
    this.quotes = smiles.flat();
    this.precision = precision;
    this.resolution = new Float64Array(this.quotes.length);
    let first = 0;
    for (const quotes of smiles.flatMap(inLots)) {
      this.lots.push(createLot(quotes, first, precision));
      first += quotes.length;
    }
  }

  /**
   * Fills `target`, by quote and then column, with the first model's value less the market's, and each further
   * model's change from the first. Those must be small bumps of it.
   */
  differences(columns: readonly Dynamics[], compares: 'price' | 'vol', target: Float64Array): void {
    if (isLognormal(columns[0])) {
      this.lognormalDifferences(columns, compares, target);
      return;
    }
    loadDynamics(columns);
    for (const lot of this.lots) {
      if (compares === 'vol' && this.precision.resolvesWings) this.integrateFinely(lot, columns.length, target);
      else this.integrate(lot, lot.tolerance, columns.length, target);
    }
    if (compares === 'vol') this.toVolDifferences(columns.length, target);
    else this.toPriceDifferences(columns.length, target);
  }

  /** How many quotes the model prices so near zero that their implied vols are only upper bounds. */
  countUnresolved(dynamics: Dynamics): number {
    if (isLognormal(dynamics)) return 0;
    loadDynamics([dynamics]);
    const timeValues = new Float64Array(this.quotes.length);
    for (const lot of this.lots) this.integrateFinely(lot, 1, timeValues);
    return timeValues.filter((timeValue) => timeValue < LEAST_TIME_VALUE).length;
  }

  /** Integrates again where the model's prices turn out too small for their vols to be trusted. */
  private integrateFinely(lot: ExpiryBatch, width: number, target: Float64Array): void {
    const smallest = this.integrate(lot, lot.tolerance, width, target);
    const needed = Math.max(smallest * this.precision.relativeTolerance, TIGHTEST_TOLERANCE);
    if (needed < lot.tolerance / 10) this.integrate(lot, needed, width, target);
  }

  /** Writes time values and their changes, and returns the smallest. */
  private integrate(
    { first, quadrature, controls }: ExpiryBatch,
    tolerance: number,
    width: number,
    target: Float64Array,
  ): number {
    const integrals = quadrature.integrate(width, { tolerance, maxPanels: this.precision.maxPanels });
    const resolution = Math.max(NOISE * tolerance, LEAST_TIME_VALUE);
    let smallest = Number.POSITIVE_INFINITY;
    for (let strike = 0; strike < controls.length; strike++) {
      const row = (first + strike) * width;
      target[row] = controls[strike] - integrals[strike * width];
      for (let column = 1; column < width; column++) target[row + column] = -integrals[strike * width + column];
      smallest = Math.min(smallest, target[row]);
      this.resolution[first + strike] = resolution;
    }
    return smallest;
  }

  private toPriceDifferences(width: number, target: Float64Array): void {
    for (let index = 0, row = 0; index < this.quotes.length; index++, row += width) {
      const { timeValue, priceScale } = this.quotes[index];
      target[row] -= timeValue;
      for (let column = 0; column < width; column++) target[row + column] *= priceScale;
    }
  }

  private toVolDifferences(width: number, target: Float64Array): void {
    for (let index = 0, row = 0; index < this.quotes.length; index++, row += width) {
      const { logMoneyness, impliedVol, slice } = this.quotes[index];
      const rootYears = Math.sqrt(slice.years);
      const greatest = GREATEST_TIME_VALUE * Math.exp(-Math.abs(logMoneyness) / 2);
      const timeValue = clamp(target[row], this.resolution[index], greatest);
      const deviation = impliedDeviation(logMoneyness, timeValue, impliedVol * rootYears);
      if (Number.isNaN(deviation)) throw new NumericalError('A model price has no implied volatility.');
      const slope =
        width > 1 && timeValue === target[row] ? 1 / (normalisedVega(logMoneyness, deviation) * rootYears) : 0;
      target[row] = deviation / rootYears - impliedVol;
      for (let column = 1; column < width; column++) target[row + column] *= slope;
    }
  }

  private lognormalDifferences(columns: readonly Dynamics[], compares: 'price' | 'vol', target: Float64Array): void {
    const vols = columns.map(
      ({ volatility }) => volatilityRuleOf(volatility).constantLevel?.(volatility) ?? Number.NaN,
    );
    for (const [index, { logMoneyness, impliedVol, timeValue, priceScale, slice }] of this.quotes.entries()) {
      const missAt = (vol: number): number =>
        compares === 'vol'
          ? vol - impliedVol
          : priceScale * (normalisedTimeValue(logMoneyness, vol * Math.sqrt(slice.years)) - timeValue);
      const row = index * vols.length;
      target[row] = missAt(vols[0]);
      for (let column = 1; column < vols.length; column++) target[row + column] = missAt(vols[column]) - target[row];
    }
  }
}

function createLot(quotes: readonly MarketQuote[], first: number, precision: Precision): ExpiryBatch {
  const { slice } = quotes[0];
  const controlVariance = atmVolOf(slice) ** 2 * slice.years;
  const logMoneyness = Float64Array.from(quotes, (quote) => quote.logMoneyness);
  const smallest = Math.min(...quotes.map(({ timeValue }) => timeValue));
  return {
    first,
    quadrature: new Quadrature({
      years: slice.years,
      logMoneyness,
      controlVariance,
      payoff: PAYOFF.vanilla,
      panelling: precision.panelling,
      reusable: true,
    }),
    controls: quotes.map((quote) => normalisedTimeValue(quote.logMoneyness, Math.sqrt(controlVariance))),
    tolerance: clamp(smallest * precision.relativeTolerance, TIGHTEST_TOLERANCE, precision.loosestTolerance),
  };
}
