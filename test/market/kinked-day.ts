/** A flat 20% surface but for one quote, the one-year at the money; and a last row that has expired. */
export function kinkedCsv(peak) {
  const row = (expiry, strike, vol) => `2025-01-15,100,${expiry},${strike},${vol},0.03,0.01`;
  const rows = ['2025-01-22', '2025-07-15', '2026-01-15'].flatMap((expiry) =>
    [90, 95, 100, 105, 110].map((strike) => row(expiry, strike, expiry > '2026' && strike === 100 ? peak : 0.2)),
  );
  return ['date,spot,expiry,strike,implied_vol,rate,dividend_yield', ...rows, row('2025-01-10', 100, 0.2)].join('\n');
}
