import { remembered } from '../../../common/remembered.ts';
import { pairNamed } from '../../../engine/market/currencies.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { checkDividends, type PaidByExpiry, paidByExpiry } from '../../../engine/market/dividend-checks.ts';
import type { Dividend } from '../../../engine/market/dividends.ts';
import { HISTORY_RULE } from '../../../engine/market/historical-correlation.ts';
import type { CurrencyCurve, FxVols } from '../../../engine/market/joint-market.ts';
import type { DataFinding } from '../../../engine/market/surface.ts';
import type { SourceHash } from '../../../engine/risk/run.ts';
import { subjectOf } from '../../import/market/records/record.ts';
import { selectCurrency } from '../../store/market/currencies.ts';
import { selectDays } from '../../store/market/days.ts';
import { selectRecords } from '../../store/market/records.ts';
import { selectUnderlyingNames } from '../../store/market/series.ts';
import type { Context } from '../context.ts';
import { correlationFinder, type FoundCorrelation, namesTheSame } from './correlations.ts';
import { listUnderlyings } from './days.ts';
import { currencyOf, dividendScheduleOn, findUnderlying, surfaceOn } from './records.ts';

export interface DividendsView {
  underlying: string;
  /** Null where the underlying has no quotes and no day was asked for. */
  date: IsoDate | null;
  /** Of the latest quotes on or before that day. */
  spot: number | null;
  /** Null where no list holds on the day. `since` is null for one that holds from the beginning. */
  list: { since: IsoDate | null; source: SourceHash } | null;
  /** Those after the day. */
  dividends: Dividend[];
  past: Dividend[];
  expiries: PaidByExpiry[];
  findings: DataFinding[];
}

export interface CorrelationsView {
  date: IsoDate | null;
  correlations: FoundCorrelation[];
  /** Of underlyings with quotes, and the currency pairs that they could need: what no file and no history gives. */
  missing: { first: string; second: string }[];
  historyRule: typeof HISTORY_RULE;
}

export interface CurrenciesView {
  date: IsoDate | null;
  /** The source is null for a currency that a user set. */
  underlyings: { underlying: string; currency: string | null; source: SourceHash | null }[];
  curves: (CurrencyCurve & { source: SourceHash })[];
  fxVols: (FxVols & { source: SourceHash })[];
}

function latestDay({ db }: Context, underlying?: string): IsoDate | undefined {
  const dates = selectDays(db, underlying).map(({ date }) => date);
  return dates.sort().at(-1);
}

/** With no date, as of the underlying's latest quotes. */
export function showDividends(context: Context, choice: { underlying: string; date?: IsoDate }): DividendsView {
  const underlying = findUnderlying(context, choice.underlying);
  const date = choice.date ?? latestDay(context, underlying);
  const schedule = dividendScheduleOn(context, underlying, date);
  const { past = [], toCome = [] } = Object.groupBy(schedule?.contents.dividends ?? [], ({ exDate }) =>
    exDate > (date ?? '') ? 'toCome' : 'past',
  );
  const surface = date && surfaceOn(context, underlying, date);
  const ofSurface = surface ? [...past, ...toCome].filter(({ exDate }) => exDate > surface.date) : [];
  return {
    underlying,
    date: date ?? null,
    spot: surface ? surface.spot : null,
    list: schedule ? { since: schedule.since, source: schedule.source } : null,
    dividends: toCome,
    past,
    expiries: surface ? paidByExpiry(surface, ofSurface) : [],
    findings: surface ? checkDividends(surface, ofSurface) : [],
  };
}

/** What a run of the day would use, for every pair or for those of one underlying. */
export function showCorrelations(context: Context, choice: { underlying?: string; date?: IsoDate }): CorrelationsView {
  const only = choice.underlying && findUnderlying(context, choice.underlying);
  const date = choice.date ?? latestDay(context, only) ?? latestDay(context);
  const quoted = listUnderlyings(context).filter((name) => !pairNamed(name));
  const fxHistories = selectUnderlyingNames(context.db).flatMap((name) => pairNamed(name) ?? []);
  const spelt = new Map<string, string>();
  const spell = (name: string): string =>
    remembered(spelt, name, () => quoted.find((own) => namesTheSame(own, name)) ?? name);
  const records = selectRecords(context.db, 'correlations', date);
  const fxPairs = selectRecords(context.db, 'fx-vols', date).map(({ contents }) => contents.pair);
  const fxPairsOf = (name: string): string[] => {
    const own = currencyOf(context, name);
    return fxPairs.filter((pair) => pair.slice(0, 3) === own || pair.slice(3) === own);
  };
  const pairs = [
    ...quoted.flatMap((first, at) =>
      [...quoted.slice(at + 1), ...fxHistories, ...fxPairsOf(first)].map((second) => [first, second]),
    ),
    ...records.map(({ contents }) => [contents.first, contents.second].map(spell)),
  ].filter((pair) => !only || pair.some((name) => name === only));
  const find = correlationFinder(context, date ?? records.at(-1)?.since ?? context.now().slice(0, 10));
  const rows = [...Map.groupBy(pairs, subjectOf).values()].map(([pair]) => {
    const [first, second] = pair[1] === only ? pair.toReversed() : pair;
    return { first, second, found: find(first, second) };
  });
  return {
    date: date ?? null,
    correlations: rows.flatMap(({ found }) => found ?? []),
    missing: rows.flatMap(({ first, second, found }) => (found ? [] : { first, second })),
    historyRule: HISTORY_RULE,
  };
}

export function showCurrencies(context: Context, choice: { date?: IsoDate }): CurrenciesView {
  const { db } = context;
  const date = choice.date ?? latestDay(context);
  const bySubject = (a: { subject: string }, b: { subject: string }): number => a.subject.localeCompare(b.subject);
  const curves = selectRecords(db, 'currency-curves', date).sort(bySubject);
  const fxVols = selectRecords(db, 'fx-vols', date).sort(bySubject);
  return {
    date: date ?? null,
    underlyings: listUnderlyings(context).map((underlying) => ({
      underlying,
      ...(selectCurrency(db, underlying) ?? { currency: null, source: null }),
    })),
    curves: curves.map(({ contents, source }) => ({ ...contents, source })),
    fxVols: fxVols.map(({ contents, source }) => ({ ...contents, source })),
  };
}
