// Where an underlying trades, as far as its name tells.

export interface Listing {
  exchange: string;
  /** A fund counts as a share. Null where only a suffix is known, which an index may carry too. */
  kind: 'index' | 'share' | null;
}

interface Names {
  indices?: string;
  /** Only those that no other well-known security shares. */
  shares?: string;
  /** After a dot, as Reuters and Yahoo write them. */
  suffixes?: string;
  /** Bloomberg's codes and the exchanges' own names, before or after the ticker. */
  venues?: string;
}

const NAMES: Record<string, Names> = {
  'new-york': {
    indices:
      'SPX SPXW XSP SP500 GSPC SPTR SPXT OEX XEO NDX NDXP NASDAQ100 IXIC CCMP RUT RTY DJI DJIA DJX INDU VIX VXN RVX',
    shares:
      'SPY QQQ IWM VOO IVV VTI EEM EFA EWZ FXI GLD SLV GDX USO TLT HYG LQD SMH ARKK XLB XLE XLF XLI XLK XLP XLU XLV XLY ' +
      'AAPL MSFT NVDA AMZN GOOG GOOGL META TSLA AVGO NFLX AMD INTC CSCO ORCL ADBE CRM QCOM IBM PLTR UBER PYPL COIN MSTR ' +
      'JPM BAC WFC GS BRKB XOM CVX JNJ PFE LLY UNH ABBV WMT COST MCD SBUX NKE DIS KO PEP',
    suffixes: 'O OQ N',
    venues: 'US UN UW UQ UP NYSE NASDAQ AMEX NYSEARCA',
  },
  eurex: { indices: 'SX5E OESX STOXX50E STOXX50 EUROSTOXX50 ESTX50 SX7E SXXP STOXX600 SD3E VSTOXX V2X V2TX' },
  xetra: { indices: 'DAX ODAX GDAXI DAX30 DAX40 MDAX TECDAX VDAX V1X', suffixes: 'DE', venues: 'GY GR XETR XETRA ETR' },
  euronext: {
    indices: 'CAC CAC40 FCHI PX1 AEX BEL20 BFX PSI20 N100',
    suffixes: 'PA AS BR LS',
    venues: 'FP NA BB EPA AMS',
  },
  london: { indices: 'UKX FTSE FTSE100 FTSE250 FTMC', suffixes: 'L', venues: 'LN LSE LON' },
  zurich: { indices: 'SMI OSMI SSMI VSMI', suffixes: 'S SW VX', venues: 'SW SE VX SWX' },
  tokyo: { indices: 'N225 NKY NK225 NK225E NIKKEI NIKKEI225 TOPIX TOPX TPX', suffixes: 'T', venues: 'JP JT TYO' },
  'hong-kong': { indices: 'HSI HANGSENG HSCEI HSCE HSTECH VHSI', venues: 'HK HKG HKEX' },
};

function exchangeWith(list: keyof Names, word: string): string | undefined {
  return Object.keys(NAMES).find((exchange) => NAMES[exchange][list]?.split(' ').includes(word));
}

function listingOfTicker(ticker: string): Listing | null {
  const key = ticker.replace(/[^A-Z\d]/g, '');
  const [ofIndex, ofShare] = [exchangeWith('indices', key), exchangeWith('shares', key)];
  if (ofIndex) return { exchange: ofIndex, kind: 'index' };
  return ofShare ? { exchange: ofShare, kind: 'share' } : null;
}

/** Null for a name that is not well known and has no known venue, and for AAPL.MX, which is another listing. */
export function listingOf(underlying: string): Listing | null {
  const [, name, security] = /^(.*?)(?:\s+(INDEX|EQUITY))?$/s.exec(underlying.trim().toUpperCase()) ?? [];
  const whole = listingOfTicker(name);
  if (whole) return whole;
  const [, first, separator, last] = /^(.+)([.: ])(\w+)$/.exec(name) ?? [];
  if (!separator) return null;
  const afterTicker = exchangeWith('venues', last) ?? (separator === '.' ? exchangeWith('suffixes', last) : undefined);
  const exchange = afterTicker ?? (separator === ' ' ? undefined : exchangeWith('venues', first));
  if (!exchange) return null;
  const known = listingOfTicker(afterTicker ? first : last);
  const kind = security === 'EQUITY' ? 'share' : security === 'INDEX' ? 'index' : null;
  return { exchange, kind: kind ?? (known?.exchange === exchange ? known.kind : null) };
}
