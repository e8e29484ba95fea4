import { csv, csvFile, file } from './invented-market.ts';
import { DATE, forwardOf, OPTIONS, RATE, SPOT, STRIKES, YIELD } from './invented-quotes.ts';
import { ALL, CARRY, ofExpiry, percent, SHARES, spell, TERMS, transposed, volsAt } from './spellings.ts';

const WITH_STRIKE_ROW = [
  ['Expiry', 'Imp Fwd', ...SHARES.map((share) => `${share}%`)],
  ['', '', ...STRIKES],
  ...TERMS.map(({ expiry, years }) => [spell(expiry, 'DD MON YYYY'), forwardOf(years), ...volsAt(years, percent)]),
];

const BY_DATES = [['', ...STRIKES], ...TERMS.map(({ expiry, years }) => [expiry, ...volsAt(years)])];
const cornerless = ([header, ...rows]) => [header.slice(1), ...rows];

/** The invented market as matrices and as a row a day. */
export const GRID_CASES = {
  'a matrix with no corner': [csvFile(cornerless(BY_DATES)), ALL],
  'a matrix with no corner and dates across, as R writes it': [
    file(
      'vols.txt',
      cornerless(transposed(BY_DATES))
        .map((row, at) => row.map((cell, column) => (at && column ? cell : `"${cell}"`)).join(' '))
        .join('\n'),
    ),
    ALL,
  ],
  'a matrix with forwards and a row of strikes': [csvFile(WITH_STRIKE_ROW, 'surface_13_03_2024.csv'), { rate: RATE }],
  'that matrix on its side': [csvFile(transposed(WITH_STRIKE_ROW), 'surface_13_03_2024.csv'), { rate: RATE }],
  'a pasted matrix of strikes by dates': [
    file(
      'Pasted cells',
      csv(
        transposed([
          ['', ...STRIKES],
          ...TERMS.map(({ expiry, years }) => [expiry, ...volsAt(years, (vol) => `${percent(vol)}%`)]),
        ]),
        '\t',
      ),
    ),
    ALL,
  ],
  'a matrix with its expiries on the right': [
    csvFile([[...STRIKES, 'Expiry'], ...TERMS.map(({ expiry, years }) => [...volsAt(years), expiry])]),
    ALL,
  ],
  'a matrix of bare days and bare moneyness': [
    csvFile([['', ...SHARES], ...TERMS.map(({ days, years }) => [days, ...volsAt(years)])]),
    ALL,
  ],
  'a matrix of bare strikes and bare years': [
    csvFile(transposed([['K\\T', ...STRIKES], ...TERMS.map(({ years }) => [years, ...volsAt(years)])])),
    ALL,
  ],
  'a matrix of offsets from the money': [
    csvFile([
      ['Spot: 5000', `Date: ${DATE}`, 'Rate: 4%', 'Dividend yield: 1.5%'],
      [],
      ['Term', ...SHARES.map((share) => (share === 100 ? 'ATM' : `${share - 100}%`))],
      ...TERMS.map(({ days, years }) => [`${days} days`, ...volsAt(years, percent)]),
    ]),
  ],
  'a matrix with its date and spot in each row': [
    csvFile([
      ['Date', 'Spot', 'Expiry', ...STRIKES],
      ...TERMS.map(({ expiry, years }) => [DATE, SPOT, expiry, ...volsAt(years)]),
    ]),
    CARRY,
  ],
  'a matrix of call prices': [
    csvFile([['Expiry', ...STRIKES], ...TERMS.map(({ expiry }) => [expiry, ...ofExpiry(expiry).map((o) => o.call)])]),
    { ...ALL, quotes: 'call-prices' },
  ],
  'a row a day': [
    csvFile([
      [
        'Dates',
        'PX_LAST',
        ...OPTIONS.map((o) => `${o.days}DAY_IMPVOL_${((100 * o.strike) / SPOT).toFixed(1)}%MNY_DF`),
        'USD 1Y',
      ],
      [DATE, SPOT, ...OPTIONS.map((o) => percent(o.vol)), 100 * RATE],
    ]),
    { dividendYield: YIELD },
  ],
  'a row a day under two header rows': [
    csvFile([
      ['', '', ...OPTIONS.map((o) => (o.strike === STRIKES[0] ? `${o.days}D` : ''))],
      ['Date', 'Spot', ...OPTIONS.map((o) => `${(100 * o.strike) / SPOT}%`)],
      [DATE, SPOT, ...OPTIONS.map((o) => o.vol)],
    ]),
    CARRY,
  ],
};
