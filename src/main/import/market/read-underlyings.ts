import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { DatedCurve } from '../../../engine/market/curve.ts';
import { QuestionError } from '../table/question.ts';
import { placeOf } from '../table/sheet.ts';
import { namesOf } from './days/days.ts';
import type { Recognised } from './layouts/recognise.ts';
import type { MarketOptions } from './options.ts';
import { askFor, RemedyError } from './questions.ts';
import { readUnderlying, type UnderlyingContents } from './read-underlying.ts';
import type { KnownMarket, KnownUnderlying, MarketContents } from './reading.ts';
import { readRecords } from './records/read-records.ts';
import { type DividendSchedule, subjectOf } from './records/record.ts';
import { focusOn, type Import, OPENING, problemOf } from './under-way.ts';
import { currencyOfQuotes, curvesInCurrency, isOfCurrencies } from './underlyings/currencies.ts';
import { splitByUnderlying, type UnderlyingTables, withTable } from './underlyings/split.ts';

type OwnContents = Pick<MarketContents, 'underlyings' | 'days' | 'series' | 'currencies' | 'rejected' | 'notes'>;

/** The underlyings' quotes, curves, closes and holidays. */
export async function readOwnTables(
  work: Import,
  tables: readonly Recognised[],
  stored: readonly string[],
  given: readonly Recognised[] | undefined,
  allTables: readonly Recognised[],
): Promise<OwnContents> {
  if (tables.length === 0) return { underlyings: [], days: [], series: [], currencies: [], rejected: [], notes: [] };
  const first = focusOn(work, tables.find(({ layout }) => layout.kind === 'quotes') ?? tables[0]);
  const { underlyings, rejected } = splitByUnderlying(tables, work.request.options, stored, work.note);
  const isOfQuantos = allTables.some(({ layout }) => layout.kind === 'fx-vols');
  const settled = isOfQuantos ? underlyings.map((each) => withoutDoubtfulCurves(work, each)) : underlyings;
  const all = await readUnderlyings(work, settled, schedulesFor(work, allTables, underlyings, stored), given);
  focusOn(work, first);
  const names = all.map(({ name }) => {
    if (name) return name;
    throw askFor(
      'underlying',
      'text',
      `${namesOf(tables.map(({ table }) => table.sheet))}: of which underlying is this?`,
    );
  });
  const days = all.flatMap((each, at) => each.days.map((day) => ({ ...day, underlying: names[at] })));
  return {
    underlyings: names,
    days: days.sort((a, b) => a.surface.date.localeCompare(b.surface.date)),
    series: all.flatMap((each, at) => each.series.map((series) => ({ ...series, underlying: names[at] }))),
    currencies: all.flatMap(({ named }, at) => (named ? { ...named, underlying: names[at] } : [])),
    rejected: [{ rejected }, ...all].flatMap((each) => each.rejected),
    notes: all.flatMap(({ notes }) => notes),
  };
}

/** Beside FX vols, a currency's curve may well be a quanto's, so quotes that name no currency do not take it. */
function withoutDoubtfulCurves(work: Import, { name, tables }: UnderlyingTables): UnderlyingTables {
  const isKnown = knownOf(work.request.known, name).currency ?? currencyOfQuotes(tables);
  const doubtful = isKnown || work.request.options.curveName ? [] : tables.filter(isOfCurrencies);
  for (const { table } of doubtful) {
    const message =
      `The currency of ${name ?? 'the quotes'} is not known, so ${placeOf(table.sheet)} is kept only as its own ` +
      "currency's curve. Set the underlying's currency, and if that is the curve's, import the quotes with it again.";
    work.note('curve-currency', 'warning', message);
  }
  return { name, tables: tables.filter((table) => !doubtful.includes(table)) };
}

/** Some quotes need their dividends before they are built: the workspace's, and then those of this import. */
function schedulesFor(
  work: Import,
  tables: readonly Recognised[],
  underlyings: readonly UnderlyingTables[],
  stored: readonly string[],
): DividendSchedule[] {
  const { known } = work.request;
  const currencyOf = (name: string): string | undefined =>
    currencyInForce(
      knownOf(known, name),
      currencyOfQuotes(underlyings.find((each) => each.name === name)?.tables ?? [])?.currency,
    );
  const setting = { imported: underlyings.flatMap(({ name }) => name ?? []), stored, currencyOf };
  const lists = tables.filter(({ layout }) => layout.kind === 'dividends');
  const fresh = readRecords(lists, setting, (table) => focusOn(work, table)).records.flatMap(({ kind, contents }) =>
    kind === 'dividends' ? contents : [],
  );
  const dated = [...(known.storedDividends ?? []), ...fresh.filter(({ date }) => date)];
  return [...dated.sort((a, b) => (a.date ?? '').localeCompare(b.date ?? '')), ...fresh.filter(({ date }) => !date)];
}

export function knownOf(known: KnownMarket, name?: string): KnownUnderlying {
  const own = known.underlyings ? known.underlyings.find((each) => each.name === name) : known;
  return own ?? { curves: [], closes: [], spots: [] };
}

export function currencyInForce({ currency, isCurrencySet }: KnownUnderlying, named?: string): string | undefined {
  return isCurrencySet ? currency : (named ?? currency);
}

/** Quotes with no rates fall back on the underlying's own stored curve, or else on its currency's. */
function withCurrencyCurves(
  own: KnownUnderlying,
  { currencyCurves = [] }: KnownMarket,
  currency?: string,
): KnownUnderlying {
  const { same = [], other = [] } = Object.groupBy(currencyCurves, (curve) =>
    curve.currency === currency ? 'same' : 'other',
  );
  // A curve may have been stored for the underlying before its currency was known.
  const keyOf = ({ date, curve }: DatedCurve): string => JSON.stringify([date, curve]);
  const foreign = new Set(currency && own.curves.length > 0 ? other.map(keyOf) : []);
  const curves = [...same, ...own.curves.filter((curve) => !foreign.has(keyOf(curve)))];
  return { ...own, curves: curves.sort((a, b) => a.date.localeCompare(b.date)) };
}

type NamedContents = UnderlyingContents & { name?: string; named?: ReturnType<typeof currencyOfQuotes> };

async function readUnderlyings(
  work: Import,
  underlyings: readonly UnderlyingTables[],
  schedules: readonly DividendSchedule[],
  given?: readonly Recognised[],
): Promise<NamedContents[]> {
  const { options, known } = work.request;
  const named = underlyings.map(({ tables }) => currencyOfQuotes(tables));
  const currencies = underlyings.map(({ name }, at) => currencyInForce(knownOf(known, name), named[at]?.currency));
  const distinct = [...new Set(currencies.flatMap((currency) => currency ?? []))];
  if (underlyings.length > 1) refuseSharedFigures(options, underlyings, distinct);
  const all: NamedContents[] = [];
  const failures: { name?: string; error: InputError; focus: Import['focus'] }[] = [];
  for (const [at, { name, tables }] of underlyings.entries()) {
    const inCurrency = (curves: readonly Recognised[]): Recognised[] =>
      curvesInCurrency(curves, currencies[at], distinct);
    const offered = tables.filter(({ layout }) => layout.kind === 'curve');
    const curves = inCurrency(offered);
    if (underlyings.length === 1) noteCurvesOfOthers(work, offered, curves);
    try {
      const givenCurves = given && inCurrency(given.map((curve) => withTable(curve, curve.table, name)));
      if (given && givenCurves?.length === 0 && underlyings.length === 1)
        throw new InputError(
          `${placeOf(given[0].table.sheet)} has no curve in ${currencies[at]}, the currency of the quotes.`,
        );
      const contents = await readUnderlying({
        tables: [...tables.filter((table) => !offered.includes(table)), ...curves],
        givenCurves,
        options: { ...options, underlying: name },
        known: {
          ...withCurrencyCurves(knownOf(known, name), known, currencies[at]),
          dividendSchedules: schedules.filter(({ underlying }) => subjectOf([underlying]) === subjectOf([name ?? ''])),
        },
        pause: (share, step) => work.pause(OPENING + ((1 - OPENING) * (at + share)) / underlyings.length, step),
        focusOn: (table) => focusOn(work, table),
      });
      all.push({ ...contents, name, named: named[at] });
    } catch (error) {
      if (!(error instanceof InputError) || underlyings.length === 1) throw error;
      failures.push({ name, error, focus: work.focus });
    }
  }
  // An exchange's file has a few underlyings that hardly trade. What many lack is asked for.
  if (failures.length > all.length / 4) {
    const [{ name, error, focus }] = failures;
    work.focus = focus;
    throw ofUnderlying(error, name);
  }
  for (const { name, error } of failures) {
    work.note('underlying-left-out', 'warning', `All rows of ${name} are left out: ${problemOf(error).text}`);
  }
  return all;
}

function ofUnderlying(error: InputError, name = ''): InputError {
  if (!(error instanceof QuestionError))
    return error instanceof RemedyError ? error : new InputError(`${name}: ${error.message}`);
  const { question } = error;
  if (question.option !== 'spot') return new QuestionError({ ...question, text: `${name}: ${question.text}` });
  return new RemedyError(
    `${name}: ${question.text} Import each underlying on its own, with its spot.`,
    `Give --underlying ${name} --spot NUMBER.`,
  );
}

function noteCurvesOfOthers(work: Import, offered: readonly Recognised[], kept: readonly Recognised[]): void {
  for (const { table, source } of offered) {
    if (kept.some((curve) => curve.source === source)) continue;
    work.note(
      'other-currency',
      'info',
      `${placeOf(table.sheet)} is a curve in another currency, and is kept only as that currency's.`,
    );
  }
}

function refuseSharedFigures(
  options: MarketOptions,
  underlyings: readonly UnderlyingTables[],
  currencies: readonly string[],
): void {
  const shared = {
    spot: options.spot,
    'dividend yield': options.dividendYield,
    'link to a volatility index': options.indexOf,
    rate: currencies.length > 1 ? options.rate : undefined,
  };
  const [what] = Object.entries(shared).find(([, value]) => value !== undefined) ?? [];
  if (!what) return;
  const names = formatSome(underlyings.map(({ name }) => name ?? ''));
  throw new RemedyError(
    `One ${what} cannot serve several underlyings (${names}). Leave it out, or name one underlying.`,
    'The flag for that is --underlying.',
  );
}
