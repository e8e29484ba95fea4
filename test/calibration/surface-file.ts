import { marketLikeVol, surfaceOf } from './support.ts';

/** A synthetic surface on each date, in the native layout. */
export function surfaceCsv(...dates) {
  const rows = dates.flatMap((date) =>
    surfaceOf(marketLikeVol, {
      date,
      days: [14, 45, 140, 365, 730],
      strikes: [85, 90, 95, 100, 105, 110, 115],
    }).slices.flatMap(({ expiry, quotes }) =>
      quotes.map(({ strike, impliedVol }) => `${date},100,${expiry},${strike},${impliedVol},0.03,0.01`),
    ),
  );
  return ['date,spot,expiry,strike,implied_vol,rate,dividend_yield', ...rows].join('\n');
}
