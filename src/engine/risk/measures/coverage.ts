// How much of a book was checked, and against what.

import { sum } from '../../math/statistics.ts';
import type { Assessment, CheckKind, CoveredTrades, TradeAssessment } from '../assessment.ts';
import { rankingSize, sumConverted } from '../policy/currencies.ts';
import type { Policy } from '../policy/policy.ts';
import { checkKindOf, grossValueOf } from '../summary.ts';

function byKind<Value>(make: (kind: CheckKind) => Value): Record<CheckKind, Value> {
  return { priced: make('priced'), external: make('external'), unchecked: make('unchecked') };
}

export function coverageOf(
  currencies: Policy['currencies'],
  trades: readonly TradeAssessment[],
): Pick<Assessment, 'coverage' | 'covered'> {
  const groups = Map.groupBy(trades, checkKindOf);
  const covered = byKind((kind) => sumTrades(currencies, groups.get(kind) ?? []));
  const values = byKind((kind) => rankingSize(currencies, covered[kind].markedValue));
  const weights = sum(Object.values(values)) > 0 ? values : byKind((kind) => covered[kind].tradeCount);
  const whole = sum(Object.values(weights));
  const coverage = byKind((kind) => (whole > 0 ? weights[kind] / whole : Number(kind === 'unchecked')));
  return { coverage, covered };
}

function sumTrades(currencies: Policy['currencies'], trades: readonly TradeAssessment[]): CoveredTrades {
  const values = trades.flatMap((trade) => {
    const value = grossValueOf(trade);
    return value === null ? [] : [{ amount: value, currency: trade.currency }];
  });
  const differences = trades.flatMap(({ check, currency }) => (check ? [{ amount: check.money, currency }] : []));
  return {
    tradeCount: trades.length,
    unknownCount: trades.length - values.length,
    markedValue: sumConverted(currencies, values),
    difference: sumConverted(currencies, differences),
  };
}
