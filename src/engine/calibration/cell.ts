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

export function wingsOf({ scenario }: Cell): Wings {
  return scenario ? WING_SCENARIOS[scenario] : 'central';
}

export function cellKey({ model, functional, procedure, scenario }: Cell): string {
  return `${model}/${functional}/${procedure}${scenario ? `/${scenario}` : ''}`;
}

/** What a grid is made of choices of. */
export type CellChoice = Exclude<keyof Cell, 'scenario'>;
