import { dateOfDayNumber } from '../../market/dates.ts';
import { type Basket, basketLevel } from '../../payoff/basket.ts';
import type { TradeHeader } from '../header.ts';
import { namesIn } from '../joint-terms.ts';
import type { MarketSnapshot } from '../resolution.ts';
import { startLevelOf } from './past.ts';
import { startsLater, type TradeTimeline, timelineOf, warn } from './timeline.ts';

/** The days on which all of a basket's exchanges are open. Its spot and closes are for `withPerformance` to give. */
export function jointTimelineOf(trade: TradeHeader, snapshots: readonly MarketSnapshot[]): TradeTimeline {
  const date = snapshots.map((each) => each.date).sort()[snapshots.length - 1];
  const names = namesIn(trade.underlying);
  const members = snapshots.map((snapshot, at) =>
    timelineOf({ ...trade, underlying: names[at] }, { ...snapshot, date }),
  );
  const presumedHolidays = [...new Set(members.flatMap((member) => member.presumedHolidays))].sort((a, b) => a - b);
  const holidays = new Set([
    ...snapshots.flatMap((each) => [...each.holidays]),
    ...presumedHolidays.map(dateOfDayNumber),
  ]);
  const timeline = { ...timelineOf(trade, { date, spot: 1, history: [], holidays }), presumedHolidays, members };
  for (const [at, snapshot] of snapshots.entries()) {
    if (snapshot.date === date) continue;
    warn(timeline, 'assumption', `The spot of ${names[at]} is that of ${snapshot.date}, and was taken for ${date}.`);
  }
  return timeline;
}

/** The basket as one spot that starts at 1. `inBook` is empty, or has a start level for each underlying. */
export function withPerformance(
  joint: TradeTimeline,
  terms: Pick<Basket, 'kind' | 'weights'>,
  inBook: readonly number[],
): { timeline: TradeTimeline; basket: Basket } {
  const { members = [] } = joint;
  if (startsLater(joint)) return { timeline: joint, basket: { ...terms, performances: members.map(() => 1) } };
  const startLevels = members.map((member, at) => startLevelOfMember(joint, member, inBook.at(at) ?? null));
  // A close of exactly 60% of the start must touch a barrier at 60%.
  const rounded = (value: number): number => Number(value.toPrecision(14));
  const performancesOn = (day: number): number[] =>
    members.map(({ closeOn }, at) => rounded((closeOn(day) ?? Number.NaN) / startLevels[at]));
  const closeOn = (day: number): number | undefined => {
    const performances = performancesOn(day);
    return performances.some(Number.isNaN) ? undefined : rounded(basketLevel({ ...terms, performances }));
  };
  const basket = { ...terms, performances: performancesOn(joint.today) };
  return { timeline: { ...joint, spot: rounded(basketLevel(basket)), closeOn }, basket };
}

function startLevelOfMember(joint: TradeTimeline, member: TradeTimeline, inBook: number | null): number {
  const own: TradeTimeline = { ...member, start: joint.start, notes: [] };
  const level = startLevelOf(own, inBook);
  joint.notes.push(...own.notes.map((note) => ({ ...note, message: `${member.trade.underlying}: ${note.message}` })));
  return level;
}
