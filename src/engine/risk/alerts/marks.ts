import { formatMoney, formatNumber, formatSome } from '../../../common/format.ts';
import type { Alert, Money, TradeAssessment } from '../assessment.ts';
import { sumByCurrency } from '../policy/currencies.ts';
import type { Policy } from '../policy/policy.ts';
import type { Position } from '../verdict/assess-trade.ts';
import type { AlertContext, Finding } from './rule.ts';

const BREACHES_LISTED_SINGLY = 10;

/** A desk may not know that a trade is over. */
const ENDED: Partial<Record<TradeAssessment['state'], string>> = {
  matured: ', though the trade has matured',
  'knocked-out': ', though the trade has knocked out',
  touched: ', though its barrier has been touched',
  called: ', though the note has been called',
};

export function marksOutOfRange({ positions }: AlertContext): Finding[] {
  return positions.flatMap(({ assessment: trade, valuation: { low, high } }): Finding[] => {
    const { verdict, check, mark, desk, currency } = trade;
    if (!check || (verdict !== 'breach' && verdict !== 'review')) return [];
    const stake = Math.abs(check.money);
    const band =
      low === high ? `its price of ${formatNumber(low)}` : `the range ${formatNumber(low)} to ${formatNumber(high)}`;
    const effect = check.lean ? ` and ${check.lean} the book by ${formatMoney(stake, currency)}` : '';
    const fact = `mark of ${formatNumber(mark)} is ${check.difference > 0 ? 'above' : 'below'} ${band}${effect}${ENDED[trade.state] ?? ''}`;
    if (verdict === 'review') {
      const message = `The ${fact}. It lies outside by no more than the tolerance and noise; ask the trader to support it.`;
      const shared = 'are marked outside their range but within the tolerance; ask the traders to support the marks.';
      return [{ kind: 'mark-review', severity: 'warning', trade, stake, message, shared }];
    }
    const slip = check.justifications.find(({ kind }) => kind === 'slip');
    const message = `The ${fact}; have it re-marked, or settle it at sign-off.${slip ? ` ${slip.message}` : ''}`;
    const shared = `${desk ? `of ${desk} ` : ''}are marked beyond the tolerance; have them re-marked, or settle each at sign-off.`;
    const listedSingly = BREACHES_LISTED_SINGLY;
    return [{ kind: 'mark-breach', severity: 'critical', trade, stake, message, shared, listedSingly }];
  });
}

/** Two-sided: the chance that a fair coin splits `count` tosses at least as unevenly as `heads` to the rest. */
export function signTest(heads: number, count: number): number {
  let logTerm = -count * Math.LN2;
  let tail = 0;
  for (let fewer = 0; fewer <= Math.min(heads, count - heads); fewer++) {
    tail += Math.exp(logTerm);
    logTerm += Math.log((count - fewer) / (fewer + 1));
  }
  return Math.min(1, 2 * tail);
}

interface Lean {
  /** Such as "desk Exotics". */
  who: string;
  verb: 'flatter' | 'understate';
  /** Of the marks that lean either way. */
  count: number;
  /** Those that lean this way, largest first. */
  marks: (Money & { id: string })[];
}

export function leaningMarks({ inputs, positions }: AlertContext): Alert[] {
  const leaning = positions.filter(({ assessment }) => assessment.check?.lean);
  const leans = (['desk', 'trader'] as const).flatMap((role) =>
    [...Map.groupBy(leaning, ({ trade }) => trade[role])].flatMap(([name, own]) =>
      name === null ? [] : leanOf(`${role} ${name}`, own, inputs.policy.alerts),
    ),
  );
  // A desk of one trader is one cause.
  const causes = Map.groupBy(leans, ({ marks, count }) => JSON.stringify([count, marks]));
  return [...causes.values()].map((same): Alert => {
    const [{ verb, count, marks }] = same;
    const message =
      `For ${formatSome(same.map(({ who }) => who))}, ${marks.length} of the ${count} marks that differ from the ` +
      `independent price ${verb} the book, too many for chance; review how they are set.`;
    const tradeIds = marks.map(({ id }) => id);
    const stake = sumByCurrency(marks);
    return { kind: 'leaning-marks', severity: 'warning', stake, message, underlying: null, tradeIds };
  });
}

/** In a large book a bare majority is already too much for chance, so it also takes a least share. */
export function isUneven(
  flattering: number,
  count: number,
  { leanSignificance, leanShare }: Policy['alerts'],
): boolean {
  return (
    Math.max(flattering, count - flattering) / count >= leanShare && signTest(flattering, count) < leanSignificance
  );
}

function leanOf(who: string, own: readonly Position[], limits: Policy['alerts']): Lean[] {
  const marks = own.map(({ assessment: { id, check, currency } }) => ({ id, amount: check?.money ?? 0, currency }));
  const flattering = marks.filter(({ amount }) => amount > 0).length;
  if (!isUneven(flattering, marks.length, limits)) return [];
  const sign = 2 * flattering > marks.length ? 1 : -1;
  const majority = marks
    .map((mark) => ({ ...mark, amount: sign * mark.amount }))
    .filter(({ amount }) => amount > 0)
    .sort((a, b) => b.amount - a.amount);
  return [{ who, verb: sign > 0 ? 'flatter' : 'understate', count: marks.length, marks: majority }];
}
