import { mean, sum } from '../../../engine/math/statistics.ts';
import { isUneven } from '../../../engine/risk/alerts/marks.ts';
import { conversionOf } from '../../../engine/risk/policy/currencies.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import type { DeskLean } from '../../../presentation/over-time/month-end.ts';
import type { TradeRecords } from './run-record.ts';

const SIDES = { flatters: 1, understates: -1 };

/** `days` are earliest first. The policy converts the money and judges the lean. */
export function deskLeans(days: readonly TradeRecords[], policy: Policy): DeskLean[] {
  const marks = days.flatMap((trades, day) =>
    [...trades.values()].flatMap(({ id, desk, difference, lean, currency: own }) => {
      const { currency, rate } = conversionOf(policy.currencies, own);
      const side = lean ? SIDES[lean] : 0;
      return difference === null ? [] : { id, day, desk: desk ?? 'No desk', currency, money: rate * difference, side };
    }),
  );
  const leans = [...Map.groupBy(marks, ({ desk }) => desk)].flatMap(([desk, ofDesk]) => {
    // One day's mark mostly repeats the last, so a trade that counted every day would make any desk lean.
    const sides = [...Map.groupBy(ofDesk, ({ id }) => id).values()].map((own) => sum(own.map(({ side }) => side)));
    const [flattering, understating] = [1, -1].map((sign) => sides.filter((side) => sign * side > 0).length);
    const side = flattering > understating ? 'flatters' : 'understates';
    const lean = isUneven(flattering, flattering + understating, policy.alerts) ? side : null;
    return [...Map.groupBy(ofDesk, ({ currency }) => currency)].map(([currency, own]): DeskLean => {
      const byDay = new Map(
        [...Map.groupBy(own, ({ day }) => day)].map(([day, each]) => [day, sum(each.map(({ money }) => money))]),
      );
      const daily = [...byDay.values()];
      return {
        ...{ desk, currency, closingDifference: byDay.get(days.length - 1) ?? null, meanDifference: mean(daily) },
        ...{ days: daily.length, flatteringDays: daily.filter((money) => money > 0).length },
        ...{ trades: { all: sides.length, flattering, understating }, lean },
      };
    });
  });
  return leans.sort((a, b) => a.desk.localeCompare(b.desk));
}
