import { csvFile } from './invented-market.ts';
import { ask, bid, DATE, NATIVE_PRICES, NATIVE_VOLS, OPTIONS, RATE, SIDES, SPOT, STRIKES } from './invented-quotes.ts';
import { CARRY, german, letter, ofExpiry, percent, serial, spell, TERMS } from './spellings.ts';

/** The invented market with a row an option or a strike: the files, and the options that they need. */
export const ROW_CASES = {
  'native vols': [csvFile(NATIVE_VOLS)],
  'native bids and asks': [csvFile(NATIVE_PRICES)],
  'vols in some rows and prices in others': [
    csvFile([
      ['date', 'spot', 'expiry', 'strike', 'implied_vol', 'option_type', 'price'],
      ...OPTIONS.map((o, at) => [DATE, SPOT, o.expiry, o.strike, ...(at % 2 ? [o.vol, '', ''] : ['', 'put', o.put])]),
    ]),
    CARRY,
  ],
  'names in camel case, with sizes called vols': [
    csvFile([
      [
        'ticker',
        'tradeDate',
        'expirDate',
        'strike',
        'stockPrice',
        'callBidPrice',
        'callBidVol',
        'callAskPrice',
        'callAskVol',
        'putBidPrice',
        'putAskPrice',
        'putMidIv',
      ],
      ...OPTIONS.map((o) => [
        'IDX',
        DATE,
        o.expiry,
        o.strike,
        SPOT,
        bid(o.call),
        2,
        ask(o.call),
        3,
        bid(o.put),
        ask(o.put),
        2.5,
      ]),
    ]),
  ],
  'a download for each expiry, with trade times and a footer': [
    TERMS.map(({ expiry }) =>
      csvFile(
        [
          ['Strike', 'Moneyness', 'Bid', 'Mid', 'Ask', 'Last', 'IV', 'Type', 'Time'],
          ...SIDES.filter((o) => o.expiry === expiry).map((o, at) => [
            `"${o.strike.toLocaleString('en-US')}.00"`,
            '+1.5%',
            bid(o.price),
            o.price,
            ask(o.price),
            1,
            `${percent(o.vol)}%`,
            o.type,
            `03/0${(at % 8) + 1}/24`,
          ]),
          ['Downloaded as of 03-13-2024 05:10pm'],
        ],
        `idx-options-exp-${expiry}-stacked-03-13-2024.csv`,
      ),
    ),
  ],
  'calls only, on a given carry': [csvFile(NATIVE_PRICES.filter((row) => row[4] !== 'put')), CARRY],
  'bracketed names and a space after each comma': [
    csvFile(
      [
        '[QUOTE_UNIXTIME] [QUOTE_READTIME] [QUOTE_DATE] [UNDERLYING_LAST] [EXPIRE_DATE] [DTE] [C_IV] [C_VOLUME] [C_LAST] [C_SIZE] [C_BID] [C_ASK] [STRIKE] [P_BID] [P_ASK] [P_SIZE] [P_IV] [STRIKE_DISTANCE_PCT]'.split(
          ' ',
        ),
        ...OPTIONS.map((o) => [
          1710360000,
          `${DATE} 16:00`,
          DATE,
          SPOT,
          o.expiry,
          o.days,
          o.vol,
          '',
          0,
          '1 x 2',
          bid(o.call),
          ask(o.call),
          o.strike,
          bid(o.put),
          ask(o.put),
          '3 x 4',
          '',
          0.1,
        ]),
      ],
      'idx_eod_202403.txt',
      ', ',
    ),
  ],
  'a settlement file by contract month, with other products': [
    csvFile(
      [
        [
          'Business Date',
          'Product ID',
          'Call/Put',
          'Expiry Month',
          'Expiry Year',
          'Exercise Price',
          'Version',
          'Daily Settlem. Price',
          'Underlying Closing Price',
          'Open Interest',
        ],
        ...SIDES.flatMap((o) =>
          [
            ['OIDX', 1],
            ['OTHR', 3],
          ].map(([product, scale]) => [
            spell(DATE, 'YYYYMMDD'),
            product,
            letter(o.type),
            Number(spell(o.expiry, 'MM')),
            spell(o.expiry, 'YY'),
            o.strike * scale,
            0,
            o.price * scale,
            SPOT * scale,
            10,
          ]),
        ),
      ],
      'settlement.csv',
      ';',
    ),
    { symbol: 'OIDX' },
  ],
  'German names, dates and figures': [
    csvFile(
      [
        ['Handelstag', 'Kassakurs', 'Fälligkeit', 'Ausübungspreis', 'Optionsart', 'Geld', 'Brief'],
        ...SIDES.map((o) => [
          spell(DATE, 'DD.MM.YYYY'),
          german(SPOT),
          spell(o.expiry, 'DD.MM.YYYY'),
          german(o.strike),
          o.type === 'call' ? 'Kaufoption' : 'Verkaufsoption',
          german(o.price - 0.25),
          german(o.price + 0.25),
        ]),
      ],
      'kurse.csv',
      ';',
    ),
  ],
  'French names with vols in percent': [
    csvFile(
      [
        ['Date', 'Échéance', "Prix d'exercice", 'Volatilité implicite (%)', 'Spot'],
        ...OPTIONS.map((o) => [
          spell(DATE, 'DD/MM/YYYY'),
          spell(o.expiry, 'DD/MM/YYYY'),
          o.strike,
          german(100 * o.vol),
          SPOT,
        ]),
      ],
      'vols.csv',
      ';',
    ),
    CARRY,
  ],
  'everything inside a clearing symbol': [
    csvFile(
      [
        ['Symbol', 'Bid', 'Ask'],
        ...SIDES.map((o) => [
          `IDX   ${spell(o.expiry, 'YYMMDD')}${letter(o.type)}0${o.strike}000`,
          bid(o.price),
          ask(o.price),
        ]),
      ],
      `chain_${DATE}.csv`,
    ),
  ],
  "everything inside a terminal's ticker": [
    csvFile([
      ['Ticker', 'PX_BID', 'PX_ASK'],
      ...SIDES.map((o) => [
        `IDX ${spell(o.expiry, 'MM/DD/YY')} ${letter(o.type)}${o.strike} Index`,
        bid(o.price),
        ask(o.price),
      ]),
    ]),
    { date: DATE },
  ],
  'everything spelled out in a name': [
    csvFile([
      ['instrument_name', 'mark_price'],
      ...SIDES.map((o) => [`IDX-${spell(o.expiry, 'DDMONYY')}-${o.strike}-${letter(o.type)}`, o.price]),
    ]),
    { date: DATE },
  ],
  'type codes in which 1 is the put': [
    csvFile([
      ['date', 'S', 'K', 'T', 'PC', 'Price'],
      ...SIDES.map((o) => [DATE, SPOT, o.strike, o.years, o.type === 'put' ? 1 : 0, o.price]),
    ]),
  ],
  'strikes in thousandths and no spot': [
    csvFile([
      ['date', 'exdate', 'cp_flag', 'strike_price', 'best_bid', 'best_offer'],
      ...SIDES.map((o) => [
        spell(DATE, 'YYYYMMDD'),
        spell(o.expiry, 'YYYYMMDD'),
        letter(o.type),
        1000 * o.strike,
        bid(o.price),
        ask(o.price),
      ]),
    ]),
  ],
  'an exchange file with CE and PE': [
    csvFile([
      ['INSTRUMENT', 'SYMBOL', 'EXPIRY_DT', 'STRIKE_PR', 'OPTION_TYP', 'OPEN', 'CLOSE', 'SETTLE_PR', 'TIMESTAMP'],
      ['FUTIDX', 'IDX', '21-Jun-2024', 0, 'XX', 5030, 5034, 5034, '13-MAR-2024'],
      ...SIDES.map((o) => [
        'OPTIDX',
        'IDX',
        spell(o.expiry, 'DD-MON-YYYY'),
        o.strike,
        `${letter(o.type)}E`,
        0,
        1,
        o.price,
        '13-MAR-2024',
      ]),
    ]),
  ],
  'puts left of the strike, with nothing to say so': [
    csvFile([
      ['Expiry', 'Bid', 'Ask', 'Strike', 'Bid', 'Ask'],
      ...OPTIONS.map((o) => [o.expiry, bid(o.put), ask(o.put), o.strike, bid(o.call), ask(o.call)]),
    ]),
    { date: DATE },
  ],
  'one column of calls and one of puts under a title': [
    csvFile([
      [`Valuation date: ${spell(DATE, 'DD MON YYYY')}`],
      ['Spot', SPOT],
      [],
      ['Maturity', 'Strike', 'Call', 'Put'],
      ...OPTIONS.map((o) => [serial(o.expiry), o.strike, o.call, o.put]),
    ]),
  ],
  'a heading above each expiry': [
    csvFile([
      ['Call Bid', 'Call Ask', 'Strike', 'Put Bid', 'Put Ask'],
      ...TERMS.flatMap(({ expiry }) => [
        [`Expiry ${spell(expiry, 'DD MON YYYY')}`],
        ...ofExpiry(expiry).map((o) => [bid(o.call), ask(o.call), o.strike, bid(o.put), ask(o.put)]),
      ]),
    ]),
    { date: DATE },
  ],
  'an expiry written once for its group': [
    csvFile(NATIVE_VOLS.map((row, at) => (at === 0 || row[3] === STRIKES[0] ? row : row.with(2, '')))),
  ],
  'a file an expiry': [
    TERMS.map(({ expiry }) =>
      csvFile(
        [
          ['CALLS', '', 'PUTS'],
          ['BID', 'ASK', 'STRIKE', 'BID', 'ASK'],
          ...ofExpiry(expiry).map((o) => [bid(o.call), ask(o.call), o.strike, bid(o.put), ask(o.put)]),
        ],
        `chain-${spell(expiry, 'DD-MON-YYYY')}.csv`,
      ),
    ),
    { date: DATE },
  ],
  'bid and ask vols that are not called so': [
    csvFile([
      ['Expiry', 'Days', 'Strike', 'Bid', 'Ask', 'Fwd'],
      ...OPTIONS.map((o) => [o.expiry, o.days, o.strike, o.vol - 0.004, o.vol + 0.004, o.forward]),
    ]),
    { rate: RATE },
  ],
  'moneyness, days and a close that is the spot': [
    csvFile([
      ['AsOf', 'Close', 'Tenor', 'Moneyness', 'Vol'],
      ...OPTIONS.map((o) => [DATE, SPOT, `${o.days}D`, o.strike / SPOT, percent(o.vol)]),
    ]),
    CARRY,
  ],
  'contract months by name': [
    csvFile(NATIVE_VOLS.map((row, at) => (at === 0 ? row : row.with(2, spell(row[2], 'MON-YY'))))),
  ],
  'contract months as figures': [
    csvFile(NATIVE_VOLS.map((row, at) => (at === 0 ? row : row.with(2, spell(row[2], 'YYYYMM'))))),
  ],
};
