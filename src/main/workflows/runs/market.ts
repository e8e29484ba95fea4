import { formatCount } from '../../../common/format.ts';
import { tradingDaysBetween } from '../../../engine/market/calendar.ts';
import { addDays, type IsoDate } from '../../../engine/market/dates.ts';
import { checkDividends } from '../../../engine/market/dividend-checks.ts';
import { problemWithDividends } from '../../../engine/market/pure-market.ts';
import type { Surface } from '../../../engine/market/surface.ts';
import type { Book } from '../../../engine/products/book.ts';
import { CLOSURE_SPAN_DAYS } from '../../../engine/products/seasoning/presumed-holidays.ts';
import { firstDatesOf } from '../../../engine/products/trade.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import type { MarketInputs, RunInputs, SourceHash } from '../../../engine/risk/run.ts';
import { tradesOn } from '../../../engine/risk/verdict/trade-facts.ts';
import { distinctSources } from '../../signing/run-hashes.ts';
import { selectHistorySources, selectHolidaySources } from '../../store/market/series-sources.ts';
import { gatherCalibrationRequest } from '../calibration/calibrate.ts';
import type { Context } from '../context.ts';
import { findOutdatedDividends } from '../market/american-days.ts';
import { holidaysOf, listMarketDays, loadMarketDay, spotHistory, volatilityIndexOf } from '../market/days.ts';
import { currencyOf, dividendScheduleOn, dividendsAfter } from '../market/records.ts';
import { gatherCalendar } from './calendar.ts';

/** All that a run takes from the workspace for one of the book's underlyings, or why it cannot be priced. */
export function gatherMarket(
  context: Context,
  { book, date, policy }: { book: Book; date: IsoDate; policy: Policy },
  name: string,
): MarketInputs | RunInputs['missingMarkets'][number] {
  const [latest, before] = listMarketDays(context, name)
    .filter((day) => day.date <= date)
    .reverse();
  const missing = `There is no surface of ${name} for ${date}`;
  if (!latest) return { underlying: name, message: `${missing}: import its quotes.` };
  const age = tradingDaysBetween(latest.date, date, holidaysOf(context, name)).length;
  if (age > policy.alerts.surfaceAge) {
    const stale = `the latest, of ${latest.date}, is ${formatCount(age, 'trading day')} old`;
    return { underlying: name, message: `${missing}, and ${stale}: import its quotes.` };
  }
  const day = loadMarketDay(context, name, latest.date);
  const { underlying, version, synthetic, sources, surface, findings } = day;
  const dividends = dividendsAfter(context, name, surface.date);
  const problem = problemWithDividends(surface, dividends);
  if (problem) return { underlying: name, message: `${underlying} cannot be priced. ${problem}` };
  const isUnchanged =
    before?.spot === surface.spot && sameVols(surface, loadMarketDay(context, name, before.date).surface);
  const [firstNeeded = date] = tradesOn(book, name)
    .flatMap((index) => firstDatesOf(book.trades[index]))
    .sort();
  // A start on a holiday is known for one only by the close before it.
  const firstKept = addDays(firstNeeded, -CLOSURE_SPAN_DAYS);
  const history = spotHistory(context, name).filter((close) => close.date >= firstKept && close.date < surface.date);
  const calendar = gatherCalendar(context, underlying, { book, date: surface.date, since: firstKept, history });
  const market = {
    ...{ underlying, version, synthetic, sources, surface, history },
    findings: [
      ...findOutdatedDividends(context, day),
      ...checkDividends(surface, dividends),
      ...calendar.findings,
      ...findings,
    ],
    unchangedSince: isUnchanged ? before.date : null,
    holidays: calendar.holidays,
    currency: currencyOf(context, name),
    dividends,
    calibration: gatherCalibrationRequest(context, { underlying, surface, settings: policy.calibration }),
  };
  return { ...market, sources: allSourcesOf(context, market) };
}

function sameVols(one: Surface, other: Surface): boolean {
  const vols = ({ slices }: Surface): string =>
    slices.flatMap(({ quotes }) => quotes.map(({ impliedVol }) => impliedVol)).join();
  return vols(one) === vols(other);
}

/** The day's own files first. Earlier days' quote files, which may lend their spots to the history, are left out. */
function allSourcesOf(context: Context, market: MarketInputs): SourceHash[] {
  const { db } = context;
  const { underlying, sources, surface, history, dividends, calibration } = market;
  const schedule = dividends.length > 0 ? dividendScheduleOn(context, underlying, surface.date) : undefined;
  const index = volatilityIndexOf(context, underlying);
  return distinctSources([
    ...sources,
    ...selectHistorySources(db, underlying, history),
    ...selectHolidaySources(db, underlying),
    ...(index ? selectHistorySources(db, index, calibration.volatilityIndex?.history ?? []) : []),
    ...(schedule ? [schedule.source] : []),
  ]);
}
