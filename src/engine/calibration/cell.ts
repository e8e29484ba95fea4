import type { Wings } from '../local-vol/wings.ts';

/** One column of the grid. */
export interface Cell {
  model: string;
  functional: string;
  procedure: string;
  /** Names a variant of the cell that has none. */
  scenario?: string;
}

export const FULL_PROCEDURE = 'full';

/** The functional of a derived model, which reprices the surface and minimises nothing. */
export const EXACT_FUNCTIONAL = 'exact';

/** The variants of local volatility, by the extrapolation that each takes beyond the quotes. */
export const WING_SCENARIOS: Record<string, Wings> = { 'low-wings': 'low', 'high-wings': 'high' };

/** Between a basket's underlyings, or of a quanto's underlyings with their exchange rates. */
export type CorrelationKind = 'underlyings' | 'currency';

/** The variants that baskets and quantos are also priced in. They are cells of a run, and of no calibration. */
export const CORRELATION_SCENARIOS: readonly { kind: CorrelationKind; low: string; high: string }[] = [
  { kind: 'underlyings', low: 'low-correlation', high: 'high-correlation' },
  { kind: 'currency', low: 'low-fx-correlation', high: 'high-fx-correlation' },
];

export function correlationVariedIn({ scenario }: Pick<Cell, 'scenario'>): CorrelationKind | undefined {
  return CORRELATION_SCENARIOS.find(({ low, high }) => scenario === low || scenario === high)?.kind;
}

export function variesWings({ scenario }: Pick<Cell, 'scenario'>): boolean {
  return scenario !== undefined && scenario in WING_SCENARIOS;
}

export function wingsOf({ scenario }: Cell): Wings {
  return scenario ? WING_SCENARIOS[scenario] : 'central';
}

export function cellKey({ model, functional, procedure, scenario }: Cell): string {
  return `${model}/${functional}/${procedure}${scenario ? `/${scenario}` : ''}`;
}

/** What a grid is made of choices of. */
export type CellChoice = Exclude<keyof Cell, 'scenario'>;
