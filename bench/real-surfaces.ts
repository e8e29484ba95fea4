import { isTableFileName } from '../src/common/market-files.ts';
import type { Surface } from '../src/engine/market/surface.ts';
import { readNamedFiles } from '../src/main/hosts/disk.ts';
import type { MarketOptions } from '../src/main/import/market/options.ts';
import { readMarketFiles } from '../src/main/import/market/read.ts';
import type { NamedFile } from '../src/main/support/files.ts';
import { marketDataPath } from '../test/support/shared-data.ts';

const NIKKEI_COLUMNS = [
  ...['UnderlyingName=root', 'ContractMonth=expiry', 'StrikePrice=strike', 'CallClose=put-price'],
  ...['UnderlyingClose=call-price', 'BaseVolatility=spot'],
];

/** Each real set's path, and what its files lack. */
export const REAL_SETS = {
  'DAX 2006 to 2011': ['dax-surfaces-2006-2011/dax-sheet.csv', {}],
  'DAX 5 July 2002': ['dax-2002-07-05', {}],
  'DAX January 1997': [
    'dax-chains-1997-01',
    { columns: 'day,month,year,option-type,days,strike,price,adjusted-spot,rate,-,spot'.split(',') },
  ],
  'SPX weekly 2011': ['spx-weekly-2011', {}],
  'SPX bid and ask vols 2023': ['spx-vix-2023-02-15/spx_implied_vol_20230215.csv', { rate: 0.045 }],
  'VIX bid and ask vols 2023': ['spx-vix-2023-02-15/vix_implied_vol_20230215.csv', { rate: 0.045, underlying: 'VIX' }],
  'Cboe quote table 2011': ['cboe-quote-table-2011', {}],
  'Cboe quote table 2022': ['cboe-quote-table-2022', {}],
  'Cboe DataShop': ['cboe-datashop-spx', {}],
  yfinance: ['yfinance-spx', {}],
  OptionMetrics: ['optionmetrics-spx-2005-2011', {}],
  'Bloomberg matrix': ['bloomberg-matrix-spx', { rate: 0.04 }],
  NSE: ['nse-nifty', { date: '2026-04-01' }],
  'Nikkei 2026': ['nikkei-chains-2026/daily', { columns: NIKKEI_COLUMNS, expiryRule: 'second-friday' }],
} satisfies Record<string, [string, MarketOptions]>;

export type RealSet = keyof typeof REAL_SETS;

export function realMarketInput(name: RealSet): {
  files: NamedFile[];
  options: MarketOptions & { underlying: string };
} {
  const [path, options] = REAL_SETS[name];
  return {
    files: readNamedFiles([marketDataPath(path)], isTableFileName),
    options: { underlying: 'INDEX', ...options },
  };
}

export async function readRealSurfaces(name: RealSet): Promise<Surface[]> {
  const known = { mappings: [], curves: [], closes: [], spots: [] };
  const request = { ...realMarketInput(name), known };
  const { contents, problem } = await readMarketFiles(request, async () => {});
  if (problem) throw new Error(problem.message);
  return contents.days.map((day) => day.surface);
}
