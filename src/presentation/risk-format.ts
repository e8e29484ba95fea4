import { formatCount, formatFixed, formatMoney, formatSome, NO_FIGURE } from '../common/format.ts';
import type { Estimate } from '../engine/math/statistics.ts';
import type { Changes, Money, VerdictCounts } from '../engine/risk/assessment.ts';
import { describeMarketMove, VERDICTS_WORST_FIRST } from '../engine/risk/summary.ts';
import { VERDICTS } from './risk-glossary.ts';

/** Amounts in different currencies stand side by side and are never added. */
export function formatAmounts(amounts: readonly Money[]): string {
  return amounts.map(({ amount, currency }) => formatMoney(amount, currency)).join(' · ') || NO_FIGURE;
}

export function amountIn(amounts: readonly Money[], wanted: string | null): number | null {
  return amounts.find(({ currency }) => currency === wanted)?.amount ?? null;
}

export function formatEstimate(estimate: Estimate | null, format: (value: number) => string): string {
  if (estimate === null) return NO_FIGURE;
  const { value, standardError } = estimate;
  return standardError > 0 ? `${format(value)} ± ${format(standardError)}` : format(value);
}

/** "3 breach, 1 review, 36 pass". */
export function describeCounts(counts: VerdictCounts): string {
  return VERDICTS_WORST_FIRST.filter((kind) => counts[kind] > 0)
    .map((kind) => `${formatFixed(counts[kind], 0)} ${VERDICTS[kind].label.toLowerCase()}`)
    .join(', ');
}

/** For a run's `pricesFrom`. */
export function describeReuse(runId: string): string {
  return `Prices reused from run ${runId}: the trades’ terms, the market and the policy are the same.`;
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
      ...listed(market.modelsAdmitted.map(nameOf), `Newly counting on ${market.underlying}`),
      ...listed(market.modelsDropped.map(nameOf), `No longer counting on ${market.underlying}`),
    ]),
    ...(changes.policyVersion === policyVersion
      ? []
      : [`The policy went from version ${changes.policyVersion} to ${policyVersion}.`]),
  ];
}
