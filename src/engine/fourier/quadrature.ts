import { NumericalError } from '../errors.ts';
import { type Inversion, kernel, kernelMoments, kernelSums, MAX_STRIKES, NODES, PAYOFF } from './kernel.ts';
import { type PanelSpan, writeMoments } from './moments.ts';

export interface Panelling {
  /** In units of 1 / (the control's standard deviation). */
  firstWidth: number;
  growth: number;
  /** What a panel's last terms, and the bound on all beyond the last panel, are taken to add, as shares of their size. */
  lastTermsShare: number;
  tailShare: number;
}

/** Its shares hold whatever the strike, so the tolerance is a bound. */
export const SAFE_PANELLING: Panelling = { firstWidth: 1, growth: 2.5, lastTermsShare: 0.1, tailShare: 1 };

/** Its shares are the usual ones. It takes about two panels an expiry, and 99 in 100 vols are within 2e-5. */
export const WIDE_PANELLING: Panelling = { firstWidth: 3.5, growth: 5, lastTermsShare: 1e-4, tailShare: 0.01 };

/** About 8 MB: a search that wanders far must not fill the memory. */
const MAX_KEPT_MOMENTS = 1_000_000;

export interface Accuracy {
  /** On the integral: for a vanilla, on its price over sqrt(forward x strike). */
  tolerance: number;
  maxPanels: number;
}

export interface QuadratureSetup {
  years: number;
  /** ln(forward / strike), at most MAX_STRIKES of them. */
  logMoneyness: Float64Array;
  /** The total variance of the Black control. Any value gives the same prices; one near the model's is fastest. */
  controlVariance: number;
  payoff: Inversion;
  panelling: Panelling;
  /** Keep the strikes' moments for the next model. */
  reusable: boolean;
}

interface Panel extends PanelSpan {
  halves: [Panel, Panel] | null;
  momentsByPhase: Map<number, Float64Array> | null;
}

/**
 * Lewis's (2001) integral for all strikes of one expiry, less the same for Black's model:
 * (1 / pi) Re of the integral over u > 0 of exp(i u k) (phi - phi_Black)(u - i/2) / (u^2 + 1/4).
 *
 * Panels widen geometrically until the transform has decayed and are halved where their Legendre series has not
 * converged. They depend on the model and the maturity alone, so one strike never changes another's price.
 */
export class Quadrature {
  private readonly setup: QuadratureSetup;
  private roots: Panel[] = [];
  private keptMoments = 0;
  private panelsLeft = 0;

  constructor(setup: QuadratureSetup) {
    this.setup = setup;
  }

  /**
   * Integrates the models last given to `loadDynamics`. The result, by strike and then column, holds the first model's
   * integral and the others' changes from it, and lasts until the next call.
   */
  integrate(columns: number, { tolerance, maxPanels }: Accuracy): Float64Array {
    const { logMoneyness, controlVariance, payoff, panelling } = this.setup;
    if (this.keptMoments > MAX_KEPT_MOMENTS) this.forgetMoments();
    kernelSums.fill(0, 0, logMoneyness.length * columns);
    this.panelsLeft = maxPanels;
    for (let index = 0; ; index++) {
      const panel = this.root(index);
      this.addPanel(panel, columns, tolerance);
      const end = panel.centre + panel.halfWidth;
      const modulus = Math.exp(Math.max(kernel.logEnvelope(), (-controlVariance * end * end) / 2));
      const tail = payoff === PAYOFF.vanilla ? modulus / end : modulus;
      if (tail * panelling.tailShare < tolerance) return kernelSums;
    }
  }

  private forgetMoments(): void {
    this.roots = [];
    this.keptMoments = 0;
  }

  private root(index: number): Panel {
    if (index === this.roots.length) {
      const { firstWidth, growth } = this.setup.panelling;
      const end = (firstWidth * growth ** index) / Math.sqrt(this.setup.controlVariance);
      this.roots.push(panelBetween(index === 0 ? 0 : end / growth, end));
    }
    return this.roots[index];
  }

  private addPanel(panel: Panel, columns: number, tolerance: number): void {
    const { years, logMoneyness, controlVariance, payoff, panelling } = this.setup;
    const { centre, halfWidth } = panel;
    const error = kernel.expandPanel(years, centre, halfWidth, controlVariance, payoff);
    if (Number.isNaN(error) || this.panelsLeft-- === 0) {
      throw new NumericalError(`The model's transform at ${years.toFixed(4)} years is too rough to integrate.`);
    }
    if (error * panelling.lastTermsShare > tolerance) {
      panel.halves ??= [panelBetween(centre - halfWidth, centre), panelBetween(centre, centre + halfWidth)];
      this.addPanel(panel.halves[0], columns, tolerance);
      this.addPanel(panel.halves[1], columns, tolerance);
      return;
    }
    if (columns > 1) kernel.expandBumps(columns);
    this.loadMoments(panel, kernel.panelPhase());
    kernel.accumulate(logMoneyness.length, columns);
  }

  private loadMoments(panel: Panel, phase: number): void {
    const kept = panel.momentsByPhase?.get(phase);
    if (kept) {
      kernelMoments.set(kept);
      return;
    }
    const { logMoneyness, reusable } = this.setup;
    writeMoments(kernelMoments, logMoneyness, panel, phase);
    if (!reusable) return;
    const moments = kernelMoments.slice(0, 2 * NODES * logMoneyness.length);
    panel.momentsByPhase ??= new Map();
    panel.momentsByPhase.set(phase, moments);
    this.keptMoments += moments.length;
  }
}

function panelBetween(start: number, end: number): Panel {
  return { centre: (start + end) / 2, halfWidth: (end - start) / 2, halves: null, momentsByPhase: null };
}

/** Splits a list of strikes into the lots that one quadrature takes. */
export function inLots<Item>(items: readonly Item[]): Item[][] {
  const lots = Math.ceil(items.length / MAX_STRIKES);
  return Array.from({ length: lots }, (_, lot) => items.slice(lot * MAX_STRIKES, (lot + 1) * MAX_STRIKES));
}
