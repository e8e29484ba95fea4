import { looksLikeDate } from '../../table/dates.ts';
import { headerWords } from '../../table/header.ts';
import { placeOf, quoted, type SheetCell } from '../../table/sheet.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import { columnFor, type DataTable, hasAny, mostly, sampleOf, titleWords } from '../table.ts';
import { isSameTicker } from '../underlyings/tickers.ts';
import { datedTable, holdsFigures } from './dated-table.ts';
import type { Layout, LayoutInput } from './layout.ts';
import { tenorColumn } from './tenor-labels.ts';

// Much that stands beside a date is neither a close nor a holiday. Stored as either, it would decide barriers and fixings.

const NAMED_ANYWHERE: [RegExp, string][] = [
  [
    /dividend(?!s? adj)|\b(?:divs?|dvd|dps|distributions?|payouts?|ex date)\b|ausschuttung|分红|股息|派息|除息|股利|配当/,
    'dividends',
  ],
  [/\b(?:splits?(?! adj)|earnings|eps)\b/, 'corporate events'],
  [
    /\b(?:rates?|yields?|sofr|estr|eonia|sonia|[a-z]*ibor|dgs\d+\w*|effr|fedfunds|rendite|taux)\b|zins|利率|金利|利回/,
    'a history of a rate or a yield',
  ],
  [/\b(?:volumes?|volumen|turnover|umsatz|open int\w*)\b|成交[量额]|出来高/, 'traded volumes'],
  [/(?<!total |price )\b(?:returns?|rets?|logret\w*)\b/, 'returns'],
];
/** In a file's name these are too common to mean anything. */
const NAMED_IN_HEADING: [RegExp, string][] = [
  [/\b(?:amount|cash|coupon|betrag|montant|fees?)\b/, 'payments'],
  [/\b(?:change|chg|pct|percent|perf\w*|returns?)\b|%/, 'returns'],
  [/\b(?:vol|volatility(?! index)|variance|rv|hv)\b/, 'vols or volumes'],
  [/\b(?:open|high|low|vwap|forward|fwd|futures?|target price|price target)\b/, 'prices other than closes'],
  [/\b(?:p e|ratio|m(?:ar)?ke?t cap\w*|cds|spreads?|borrow|repo|pn ?l|p l)\b/, 'figures other than prices'],
];

/** Dates with no figures are otherwise holidays. */
const OTHER_DATES = /\b(?:fixings?|observations?|averaging|fomc|meetings?|(?<!non )(?:trading|business) days)\b/;

function named(patterns: readonly [RegExp, string][], words: string): string | undefined {
  return patterns.find(([pattern]) => pattern.test(words))?.[1];
}

/** These say which version of an index or of a close it is. */
const KIND_OF_LEVEL = /(?<=\bprice) return\b|\b(?:total|net|gross) return(?= index)|(?<=\bclose) (?:ex|cum) div\w*/g;

const NAMES_CLOSES =
  /close|closing|last|schluss|收盘|收盤|終値|\b(?:prices?|prc|trdprc|settle\w*|fixings?|nav|preis|prix|cours|cloture|precio|cierre|prezzo|chiusura|fechamento|slotkoers|(?:index|aktien)kurs|spindx)\b|^(?:volatility )?index$/;

function otherContentIn(header: SheetCell): string | undefined {
  return named([...NAMED_ANYWHERE, ...NAMED_IN_HEADING], headerWords(header).replace(KIND_OF_LEVEL, ''));
}

export function otherContentInTitle(table: DataTable): string | undefined {
  return named(NAMED_ANYWHERE, titleWords(table, true));
}

/** "Value", "Mid" and their like may head anything. */
export function namesCloses(header: SheetCell): boolean {
  const field = roleNamed(header)?.field;
  const isPrice = NAMES_CLOSES.test(headerWords(header).replace(KIND_OF_LEVEL, '').trim());
  return !otherContentIn(header) && (field === 'spot' || field === 'last' || isPrice);
}

function tableOf({ sheet, named: table }: LayoutInput): DataTable | null {
  const dated = table ?? datedTable(sheet);
  const hasDates =
    hasAny(dated, 'date', 'day', 'expiry') || sheet.rows[0].some((_, at) => mostly(sampleOf(dated, at), looksLikeDate));
  return hasDates && !hasAny(dated, 'strike', 'moneyness', 'symbol', 'option-type') ? dated : null;
}

/** Why the table is not imported; undefined where nothing says that it holds something else. */
export function otherContentOf(table: DataTable, underlying?: string): string | undefined {
  const { sheet, headerRow } = table;
  const header = sheet.rows[headerRow] ?? [];
  const holds = (what: string, evidence: string): string =>
    `${placeOf(sheet)} holds ${what} (${evidence}), in no form that is read.`;
  if (/holiday|feiertag/.test(`${titleWords(table, true)} ${header.map(headerWords)}`)) return undefined;
  const pair = header.find((cell) => /^(?:(?:ccy|currency|fx) ?)?pair$/.test(headerWords(cell)));
  if (pair) return holds('figures of a currency pair', `column ${quoted(pair)}`);
  const figures = header.filter((_, index) => index !== columnFor(table, 'date')?.index && holdsFigures(table, index));
  if (figures.some((cell) => namesCloses(cell) || isSameTicker(cell, underlying ?? null))) return undefined;
  const words = `${header.map(headerWords).join(' ')} ${titleWords(table, true)}`;
  if (figures.length === 0 && OTHER_DATES.test(words)) return holds('bare dates', 'of fixings, events or trading days');
  const events = header.find((cell) =>
    named(NAMED_ANYWHERE.slice(0, 2), headerWords(cell).replace(/\w+ (?:yield|rate)/, '')),
  );
  const hasMaturities = hasAny(table, 'expiry', 'days', 'months', 'years');
  if (hasMaturities && !events && otherContentInTitle(table) !== 'dividends') return undefined;
  if (hasMaturities && !events) return holds('dividends', 'by its title or name');
  const column = events ?? (figures.length > 0 && figures.every(otherContentIn) ? figures[0] : undefined);
  if (column) return holds(otherContentIn(column) ?? '', `column ${quoted(column)}`);
  const byName = otherContentInTitle(table);
  // Columns of other figures may be the closes of several underlyings.
  const isOneSeries = figures.length <= 1 || figures.every((cell) => tenorColumn(cell, 0));
  return byName && isOneSeries ? holds(byName, 'by its title or name') : undefined;
}

function recognise(input: LayoutInput): DataTable | null {
  const table = tableOf(input);
  return table && otherContentOf(table, input.options.symbol ?? input.options.underlying) ? table : null;
}

export const otherSeries: Layout = {
  id: 'other-series',
  label: 'figures by date that are not imported',
  kind: 'other',
  isMappable: false,
  recognise,
};
