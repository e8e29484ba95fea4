/** Offshore yuan has no ISO code. XTS is ISO's code for tests, which the synthetic sample uses. */
const CODES = new Set([...Intl.supportedValuesOf('currency'), 'CNH', 'XTS']);

/** Pence and cents are the same currency in another unit. */
const OTHER_SPELLINGS = new Map(
  Object.entries({ GBX: 'GBP', ZAC: 'ZAR', ILA: 'ILS', RMB: 'CNY', EURO: 'EUR', '€': 'EUR', '£': 'GBP', US$: 'USD' }),
);

/** The ISO code; undefined for anything that is not a currency. */
export function currencyNamed(text: string): string | undefined {
  const code = text.trim().toUpperCase();
  return OTHER_SPELLINGS.get(code) ?? (CODES.has(code) ? code : undefined);
}

/** `EURUSD`, also of EUR/USD, "EURUSD Curncy" and EURUSD=X; undefined for anything else. */
export function pairNamed(text: string): string | undefined {
  const parts = /^(?:FX[-_ :])?([A-Z]{3}) ?[-/._:]? ?([A-Z]{3})(?:=X?| (?:\w+ )?CURNCY)?$/.exec(
    text.normalize('NFKC').trim().toUpperCase(),
  );
  return parts && parts[1] !== parts[2] && CODES.has(parts[1]) && CODES.has(parts[2]) ? parts[1] + parts[2] : undefined;
}

/** `EURUSD` for `USDEUR`. */
export function inversePair(pair: string): string {
  return pair.slice(3) + pair.slice(0, 3);
}
