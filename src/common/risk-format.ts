import type { Changes, GroupTotal, MarketChange, Money, Verdict, VerdictCounts } from '../engine/risk/assessment.ts';
import type { Estimate } from '../engine/simulation/request.ts';
import { formatCount, formatFixed, formatMoney, formatPercent, NO_FIGURE } from './format.ts';
import { VERDICTS } from './risk-glossary.ts';

/** 0.0132 reads "1.32 vol points". */
export function formatVolPoints(vol: number): string {
  return `${formatFixed(vol * 100, 2)} vol points`;
}

/** Amounts in different currencies stand side by side and are never added. */
export function formatAmounts(amounts: readonly Money[]): string {
  return amounts.map(({ amount, currency }) => formatMoney(amount, currency)).join(' · ') || NO_FIGURE;
}

export function formatEstimate(estimate: Estimate | null, format: (value: number) => string): string {
  if (estimate === null) return NO_FIGURE;
  const { value, standardError } = estimate;
  return standardError > 0 ? `${format(value)} ± ${format(standardError)}` : format(value);
}

/** "A, B, C and 4 more". */
export function formatSome(names: readonly string[], most = 3): string {
  const shown = names.length > most ? [...names.slice(0, most), `${formatFixed(names.length - most, 0)} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** A price can jump for no better reason than that the fit gained or lost an expiry. */
function describeRegionChange({ expiriesEntered, expiriesLeft }: MarketChange): string {
  const listed = (expiries: string[], verb: string): string[] => {
    if (expiries.length === 0) return [];
    return [expiries.length === 1 ? `expiry ${expiries[0]} ${verb}` : `${expiries.length} expiries ${verb}`];
  };
  const events = [...listed(expiriesEntered, 'entered'), ...listed(expiriesLeft, 'left')];
  return `${events.join(' and ') || 'no expiry entered or left'} the region`;
}

/** "3 breach, 1 review, 36 pass". */
export function describeCounts(counts: VerdictCounts): string {
  const kinds = Object.keys(VERDICTS) as (keyof VerdictCounts)[];
  return kinds
    .filter((kind) => counts[kind] > 0)
    .map((kind) => `${formatFixed(counts[kind], 0)} ${VERDICTS[kind].label.toLowerCase()}`)
    .join(', ');
}

export function describeMarketMove(change: MarketChange): string {
  const moves = `the spot moved ${formatPercent(change.spotMove, 1)}, the one-year vol ${formatVolPoints(change.volMove)}`;
  return `${moves}, and ${describeRegionChange(change)}`;
}

/** What differs from the last run, a sentence each. `policyVersion` is this run's. */
export function describeChanges(
  changes: Changes,
  policyVersion: number,
  nameOf = (model: string): string => model,
): string[] {
  const listed = (names: string[], text: string): string[] =>
    names.length > 0 ? [`${text}: ${formatSome(names)}.`] : [];
  const word = (verdict: keyof VerdictCounts | null): string => VERDICTS[verdict ?? 'unmarked'].label.toLowerCase();
  const moves = Map.groupBy(changes.verdicts, ({ from, to }) => `from ${word(from)} to ${word(to)}`);
  const verdicts = [...moves].flatMap(([move, trades]) =>
    listed(
      trades.map(({ id }) => id),
      `${formatCount(trades.length, 'trade')} went ${move}`,
    ),
  );
  return [
    ...(verdicts.length > 0 ? verdicts : ['No verdict changed.']),
    ...listed(changes.addedTrades, `${formatCount(changes.addedTrades.length, 'trade')} came in`),
    ...listed(changes.removedTrades, `${formatCount(changes.removedTrades.length, 'trade')} left`),
    ...changes.markets.flatMap((market) => [
      `${market.underlying}: ${describeMarketMove(market)}.`,
      ...listed(market.modelsAdmitted.map(nameOf), `Newly admitted on ${market.underlying}`),
      ...listed(market.modelsDropped.map(nameOf), `No longer admitted on ${market.underlying}`),
    ]),
    ...(changes.policyVersion === policyVersion
      ? []
      : [`The policy went from version ${changes.policyVersion} to ${policyVersion}.`]),
  ];
}

/** By verdict, and within one by the size of the money. */
export function worstFirst<Row extends { verdict: Verdict | null }>(
  rows: readonly Row[],
  moneyOf: (row: Row) => number | null | undefined,
): Row[] {
  const order = Object.keys(VERDICTS);
  const rank = ({ verdict }: Row): number => order.indexOf(verdict ?? 'unmarked');
  const size = (row: Row): number => Math.abs(moneyOf(row) ?? 0);
  return rows.toSorted((a, b) => rank(a) - rank(b) || size(b) - size(a));
}

/** The sums of a group that is wholly unpriced are not zeros, but unknown. */
export function hasPrices({ tradeCount, verdicts }: GroupTotal): boolean {
  return verdicts.unpriced < tradeCount;
}
