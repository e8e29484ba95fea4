/** Well-known volatility indices under their usual names, and the names that their underlyings go by. */
const USUAL = [
  { indices: ['VIX'], underlyings: ['SPX', 'SP500', 'GSPC'] },
  { indices: ['VXN'], underlyings: ['NDX'] },
  { indices: ['RVX'], underlyings: ['RUT'] },
  { indices: ['VSTOXX', 'V2X', 'V2TX'], underlyings: ['SX5E', 'STOXX50E', 'EUROSTOXX50'] },
  { indices: ['VDAX', 'V1X'], underlyings: ['DAX', 'GDAXI'] },
  { indices: ['VSMI'], underlyings: ['SMI'] },
  { indices: ['VHSI'], underlyings: ['HSI'] },
];

export function usualVolatilityIndices(underlying: string): string[] {
  const name = underlying.toUpperCase().replace(/[^A-Z\d]/g, '');
  return USUAL.find(({ underlyings }) => underlyings.includes(name))?.indices ?? [];
}

/** Of a well-known equity index or volatility index. */
export function isWellKnownIndex(name: string): boolean {
  return usualVolatilityIndices(name).length > 0 || volatilityIndexNamedIn(name) === name.toUpperCase();
}

/** The well-known index that is a word of `text`, if any. */
export function volatilityIndexNamedIn(text: string): string | undefined {
  const words = text.toUpperCase().split(/[^A-Z\d]+/);
  return USUAL.flatMap(({ indices }) => indices).find((index) => words.includes(index));
}
