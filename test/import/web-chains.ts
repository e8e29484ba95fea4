import { csvFile } from './invented-market.ts';
import { ask, bid, DATE, OPTIONS, SIDES, SPOT, YIELD } from './invented-quotes.ts';
import { ALL, ofExpiry, spell, TERMS } from './spellings.ts';

const twoWay = (price) => [bid(price), ask(price)];

/** The invented market as web pages, their interfaces and textbooks give it. */
export const WEB_CASES = {
  'expiries with no year under headings that have one': [
    csvFile([
      ['Exp. Date', 'Bid', 'Ask', 'Strike', 'Bid', 'Ask'],
      ...TERMS.flatMap(({ expiry }) => [
        [spell(expiry, 'DD MON YYYY')],
        ...ofExpiry(expiry).map((o) => [spell(expiry, 'MON DD'), ...twoWay(o.call), o.strike, ...twoWay(o.put)]),
      ]),
    ]),
    ALL,
  ],
  'a type and a trade time on each side of the strike': [
    csvFile([
      ['Expiry', 'Type', 'Bid', 'Ask', 'Last Trade', 'Strike', 'Type', 'Bid', 'Ask', 'Last Trade'],
      ...OPTIONS.map((o) => [o.expiry, 'C', ...twoWay(o.call), DATE, o.strike, 'P', ...twoWay(o.put), '2024-03-12']),
    ]),
    ALL,
  ],
  'flattened records': [
    csvFile([
      ['details.contract_type', 'details.expiration_date', 'details.strike_price', 'last_quote.bid', 'last_quote.ask'],
      ...SIDES.map((o) => [o.type, o.expiry, o.strike, ...twoWay(o.price)]),
    ]),
    ALL,
  ],
  'prices whose slope says that they are puts': [
    csvFile([['T', 'K', 'price'], ...OPTIONS.map((o) => [o.years, o.strike, o.put])]),
    ALL,
  ],
  'forwards and a dividend yield, which imply the rate': [
    csvFile([['expiry', 'strike', 'iv', 'forward'], ...OPTIONS.map((o) => [o.expiry, o.strike, o.vol, o.forward])]),
    { date: DATE, spot: SPOT, dividendYield: YIELD },
  ],
};
