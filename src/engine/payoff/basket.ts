/** Several underlyings as one level, taken anew on each observation. The lists are by underlying. */
export interface Basket {
  kind: 'worst-of' | 'best-of' | 'average';
  /** They sum to 1, and only an average reads them. */
  weights: number[];
  /** Today's spots over the start levels. All 1 before a forward start. */
  performances: number[];
}

export function basketLevel({ kind, weights, performances }: Basket): number {
  if (kind === 'average') return performances.reduce((total, each, at) => total + weights[at] * each, 0);
  return kind === 'worst-of' ? Math.min(...performances) : Math.max(...performances);
}
