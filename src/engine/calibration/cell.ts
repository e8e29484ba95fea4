/** One column of the grid. */
export interface Cell {
  model: string;
  functional: string;
  procedure: string;
}

export const FULL_PROCEDURE = 'full';

export function cellKey({ model, functional, procedure }: Cell): string {
  return `${model}/${functional}/${procedure}`;
}
