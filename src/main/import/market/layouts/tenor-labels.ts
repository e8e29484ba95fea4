import { plainLetters } from '../../table/dates.ts';
import { headerWords } from '../../table/header.ts';
import { type SheetCell, textOf } from '../../table/sheet.ts';
import { TENOR_PATTERN } from '../dates/terms.ts';
import { DELTA_IN_HEADER } from '../quotes/deltas.ts';
import { type DataColumn, type DataTable, titleWords } from '../table.ts';

const TENOR = new RegExp(`(?<![\\d.,])${TENOR_PATTERN}`);
/** A number that is no part of a code such as S0045Z. */
const STRIKE = /(?<![a-jl-z\d.,])(\d+(?:[.,]\d+)?%?)(?![a-z\d]*\d)(?![a-ln-oq-z\d])|(?<![a-z])(atm)/;

/** The Federal Reserve's series leave out the unit where it is years. */
const YEARS_IN_CODE = /^(?:dgs|sveny)\d+$/;

const RATE_WORDS =
  /rate|zero|zins|yield|depo|swap|[a-z]ibor|sofr|estr|curncy|\b(?:r|rf|ir|sr|zc|ois|usd|eur|gbp|chf|jpy)(?![a-z])/;

/** Its title or name speaks of interest rates, and not of vols, forwards or dividends. */
export function namesRates(table: DataTable): boolean {
  const words = titleWords(table, true);
  return /curve|rate|yield|zero|swap|\bois\b|sofr|estr|sonia|ibor/.test(words) && !/vol|forward|fwd|div/.test(words);
}

export function namesRate(cell: SheetCell): boolean {
  return RATE_WORDS.test(headerWords(cell));
}

/** What a header such as "3M97.5", "IV 1Y 90%" or "USD 6 mo" says of its column: a vol, or with no strike a rate. */
export function tenorColumn(header: SheetCell, index: number): DataColumn | null {
  const text = plainLetters(textOf(header).slice(0, 100)).replace(YEARS_IN_CODE, '$&y');
  const [delta] = DELTA_IN_HEADER.exec(text) ?? [];
  const tenor = TENOR.exec(delta ? text.replace(delta, ' ') : text);
  if (delta && tenor) return { index, field: 'vol', expiryLabel: `${tenor[1]}${tenor[2]}`, strikeLabel: delta };
  if (!tenor) return /^(?:on|o\/n|overnight)$/.test(text) ? { index, field: 'rate', expiryLabel: text } : null;
  const rest = `${text.slice(0, tenor.index)} ${text.slice(tenor.index + tenor[0].length)}`;
  const expiryLabel = `${tenor[1]}${tenor[2]}`;
  if (
    /\d ?(?:d[cp]?|delta|rr|bf)(?![a-z])|div|fwd|forward|fut|hist|realised|realized|\b(?:rr|bf|fly|delta)\b/.test(rest)
  )
    return null;
  const strike = /\b(?:rate|yield)\b/.test(rest) ? null : STRIKE.exec(rest);
  if (strike) return { index, field: 'vol', expiryLabel, strikeLabel: strike[1] ?? strike[2] };
  return /vol|(?<![a-z])iv/.test(rest) ? null : { index, field: 'rate', expiryLabel };
}
