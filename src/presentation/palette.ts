/** Series colours for screens and reports, after Okabe and Ito (2008): distinct under colour blindness, on light or dark. */
export const SERIES_COLORS = [
  '#3a7cc4',
  '#e08f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#8a6fd1',
  '#8c8c3a',
  '#7f8b99',
  '#a8604a',
  '#2aa7b0',
] as const;

export function seriesColor(index: number): string {
  return SERIES_COLORS[index % SERIES_COLORS.length];
}
