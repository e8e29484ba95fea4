// How a front office shortens and decorates a heading: "FO Unit Px" is "unit price".
import { headerKey, headerWords } from '../table/header.ts';
import { type SheetCell, textOf } from '../table/sheet.ts';

const CURRENCY_SUFFIX = / (?:in )?(?:eur|usd|gbp|chf|jpy|inr|hkd|cad|aud|ccy|abs|pts|points)$/;
const PERCENT_WORD = /(?: in)? ?(?:%|\bpct\b|\bpercent\b)(?: of (?:spot|initial|start|notional|nominal|payout))?/;

const ABBREVIATIONS = {
  amount: 'amt',
  autocall: 'ac',
  average: 'avg ave',
  barrier: 'barr bar barrs',
  coupon: 'cpn',
  currency: 'ccy cur curr crncy',
  date: 'dt dte',
  direction: 'dir',
  description: 'desc descr',
  effective: 'eff',
  expiry: 'exp expiration',
  fixing: 'fix fixg fxg',
  floor: 'flr',
  frequency: 'freq frq',
  global: 'glob glb gbl',
  indicator: 'ind',
  initial: 'init ini',
  instrument: 'instr inst',
  level: 'lvl lev lv',
  local: 'loc lcl',
  lower: 'lwr lo',
  market: 'mkt',
  maturity: 'mat mty',
  monitoring: 'mon monit',
  multiplier: 'mult',
  notional: 'notl ntl nom nominal',
  number: 'no nr num nbr nb',
  observation: 'obs observ',
  option: 'opt',
  payment: 'pmt pymt pay',
  performance: 'perf',
  portfolio: 'ptf pf port folio',
  position: 'pos posn',
  price: 'px prc',
  product: 'prod prd',
  quantity: 'qty',
  realised: 'rlzd realized',
  rebate: 'reb',
  reference: 'ref',
  strike: 'strk stk',
  trade: 'trd txn transaction',
  type: 'typ tp',
  underlying: 'undl und ul udl undly underlier underlyer',
  upper: 'upr hi',
};

const IN_FULL = new Map(
  Object.entries(ABBREVIATIONS).flatMap(([word, short]) => short.split(' ').map((each) => [each, word])),
);

/** Whose figure it is, or of when. */
const OWNER =
  /^(?:fo|front office|desk|traders?|trader s|our|bank|house|official|system|sys|eod|cob|eqd?|net|signed|bbg|bloomberg) (?=.)/;
const OWNER_AFTER = / (?:fo|front office|desk|trader|bank)$/;
/** What it belongs to. A "Trade Price" is what was paid and a "Trade Date" is no mark's, so marks keep these. */
const SUBJECT = /^(?:trade|deal|option|contract|product|instrument|booked|booking|leg) (?=.)/;
const EMPTY_SUFFIX = / (?:level|amount|flag|indicator|name|code|y n)$/;

export function saysPercent(heading: string): boolean {
  return PERCENT_WORD.test(headerWords(heading));
}

function withoutUnit(heading: SheetCell): string {
  const words = headerWords(heading);
  // "Deal Ccy" is a currency, and no deal in one.
  if (/(?<! in)[ _]ccy$/i.test(textOf(heading)) && !/\b(?:mt ?m|n?pv|value|price|mark)\b/.test(words)) return words;
  return words.replace(PERCENT_WORD, '').replace(CURRENCY_SUFFIX, '').trim();
}

/** As written, with and without its unit. */
export function exactKeysOf(heading: SheetCell): string[] {
  return [headerKey(heading), headerKey(withoutUnit(heading))];
}

export function inFull(words: string): string {
  return words.replace(/\S+/g, (word) => IN_FULL.get(word) ?? word);
}

/** In full words, and then with less and less of its decoration. */
export function looseWordsOf(heading: SheetCell, keepsSubject = false): string[] {
  const numbered = typeof heading === 'string' ? heading.replace('#', ' number ') : heading;
  const whole = inFull(withoutUnit(numbered));
  const unowned = whole.replace(OWNER, '').replace(OWNER, '').replace(OWNER_AFTER, '');
  const stems = [whole, unowned, ...(keepsSubject ? [] : [unowned.replace(SUBJECT, '')])];
  return [...new Set([...stems, ...stems.map((stem) => stem.replace(EMPTY_SUFFIX, ''))])];
}

/** "Underlying 2" is the second of "underlying". */
export function withoutSerial(heading: string): string | null {
  return /^(.*\D) ?(?:\d|10)$/.exec(headerWords(heading))?.[1].trim() ?? null;
}

const DESCRIPTIVE = new RegExp(
  '\\b(?:counterparty|counterpart|cpty|cpt|ctpy|cparty|client|customer|kontrahent|gegenpartei|contrepartie|broker|issuer|' +
    'comments?|remarks?|notes?|description|status|strategy|sales\\w*|entity|branch|region|location|isin|cusip|lei|uti|' +
    'csa|netting|account|portfolio|book|bemerkung|kommentar|commentaire|folder|source|system|delta|gamma|vega|theta|rho|pnl|p l|premium)\\b',
);

/** It plainly says nothing of a payoff or a mark, so nobody need be told that it is only carried along. */
export function isDescriptive(heading: string): boolean {
  const words = inFull(headerWords(heading));
  return DESCRIPTIVE.test(words) && !/\b(?:side|direction|b s|buy)\b/.test(words);
}
