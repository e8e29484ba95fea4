// Files of a world with one flat vol and no rates, where Black's formula gives every vanilla.
import { blackPrice } from '../../src/engine/market/black.ts';
import { yearsBetween } from '../../src/engine/market/dates.ts';

const DATE = '2025-01-15';
const MATURITY = '2025-12-19';
export const YEARS = yearsBetween(DATE, MATURITY);

export const callPrice = (strike, vol = 0.2) =>
  blackPrice({ optionType: 'call', forward: 100, strike, years: YEARS, discount: 1, vol });

export function surfaceCsv({ date = DATE, spot = 100, vol = 0.2 } = {}) {
  const rows = ['2025-04-18', MATURITY, '2026-06-19'].flatMap((expiry) =>
    [80, 90, 100, 110, 120].map((strike) => [date, spot, expiry, strike, vol, 0, 0].join()),
  );
  return ['date,spot,expiry,strike,implied_vol,rate,dividend_yield', ...rows].join('\n');
}

const COLUMNS =
  'trade_id,underlying,currency,desk,product,option_type,strike,maturity_date,quantity,mark,barrier,barrier_type';

export const bookCsv = (...rows) => [COLUMNS, ...rows].join('\n');

export const FAIR_CALL = `Fair,IDX,EUR,Flow,european,call,100,${MATURITY},100,${callPrice(100).toFixed(4)},,`;
/** Marked two vol points too high. */
export const DEAR_CALL = `Dear,IDX,EUR,Flow,european,call,100,${MATURITY},100,${callPrice(100, 0.22)},,`;
export const KNOCK_OUT = `Barrier,IDX,EUR,Exotics,barrier,call,100,${MATURITY},-100,,90,down-and-out`;
export const BAD_ROW = `Bad,IDX,EUR,Flow,european,call,,${MATURITY},100,5,,`;

export const QUICK = {
  calibration: { models: ['black-scholes', 'merton'], functionals: ['ai'] },
  simulation: { paths: 4000 },
};
export const QUICK_FLAGS = ['--models', 'black-scholes,merton', '--functionals', 'ai', '--paths', '4000'];
