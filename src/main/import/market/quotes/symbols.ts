import { dateOf, type IsoDate } from '../../../../engine/market/dates.ts';
import type { OptionType } from '../../../../engine/market/surface.ts';
import { fullYear, monthNamed } from '../../table/dates.ts';
import type { SheetCell } from '../../table/sheet.ts';

export interface OptionSymbol {
  root: string;
  expiry: IsoDate;
  optionType: OptionType;
  strike: number;
}

const ROOT = String.raw`(?<root>[A-Z][A-Z\d]{0,11}?)`;
const STRIKE = String.raw`(?<strike>\d+(?:\.\d+)?)`;
const TYPE = '(?<type>[CP])(?:ALL|UT|E)?';
const NAMED_DATE = String.raw`(?<day>\d\d?)[ -]?(?<month>[A-Z]{3})[ -]?(?<year>20\d\d(?=[ -])|\d\d)`;
const NUMERIC_DATE = String.raw`(?<year>\d\d)(?<month>\d\d)(?<day>\d\d)`;

const PATTERNS = [
  // The Options Clearing Corporation's, with the strike in thousandths: SPXW220207C02400000.
  String.raw`^${ROOT} *${NUMERIC_DATE}${TYPE}(?<thousandths>\d{6,9})$`,
  // Brokers' short form of it: .SPXW220207C2400.
  `^[.-]?${ROOT} *${NUMERIC_DATE}${TYPE}${STRIKE}$`,
  // Before 2010 a letter gave month and type, A to L for calls: 11 Jan 1075.00 (SPXW1128A1075-E).
  String.raw`${STRIKE} \(${ROOT}(?<year>\d\d)(?<day>\d\d)(?<letter>[A-X])[\d.]+(?:-\w+)?\)$`,
  // A terminal's ticker, always month first: SPX US 12/20/24 C4500 Index.
  String.raw`^${ROOT}(?: [A-Z]{2})? (?<month>\d\d?)/(?<day>\d\d?)/(?<year>\d\d|\d{4}) ${TYPE} ?${STRIKE}(?: [A-Z]+)?$`,
  // Spelled out: DAX 20DEC24 18000 C, NIFTY07APR2622800CE, DAX 20 Dec 2024 Put 18000.
  `^${ROOT}[ -]?${NAMED_DATE}[ -]?${STRIKE}[ -]?${TYPE}$`,
  `^${ROOT}[ -]?${NAMED_DATE}[ -]?${TYPE}[ -]?${STRIKE}$`,
  // A broker's screen: SPX Jun21'24 4200 CALL.
  String.raw`^${ROOT} (?<month>[A-Z]{3}) ?(?<day>\d\d?) ?'(?<year>\d\d) ${STRIKE} ${TYPE}$`,
].map((pattern) => new RegExp(pattern));

const LONGEST_SYMBOL = 80;
/** A market before the symbol (US.SPY…, O:SPY…, NSE:NIFTY…) or after it (….US, ….U, … US Equity). */
const VENUE = /^(?:[A-Z]{1,6}:|[A-Z]{2}\.(?=[A-Z]))|(?<=[\dCPE])(?:\.[A-Z]{1,5}|(?: [A-Z]{2})? (?:EQUITY|INDEX))$/g;

export function parseOptionSymbol(cell: SheetCell): OptionSymbol | null {
  if (typeof cell !== 'string' || cell.length > LONGEST_SYMBOL) return null;
  const text = cell.toUpperCase().replace(VENUE, '');
  for (const pattern of PATTERNS) {
    const parts = pattern.exec(text)?.groups;
    if (parts) return symbolOf(parts);
  }
  return null;
}

function symbolOf({
  root,
  year,
  month,
  day,
  letter,
  type,
  strike,
  thousandths,
}: Record<string, string>): OptionSymbol | null {
  const code = letter ? letter.charCodeAt(0) - 65 : undefined;
  const monthNumber = code === undefined ? Number(month) || monthNamed(month) : (code % 12) + 1;
  const expiry = monthNumber ? dateOf(fullYear(year), monthNumber, Number(day)) : null;
  const isCall = code === undefined ? type === 'C' : code < 12;
  const level = thousandths ? Number(thousandths) / 1000 : Number(strike);
  return expiry ? { root, expiry, optionType: isCall ? 'call' : 'put', strike: level } : null;
}
