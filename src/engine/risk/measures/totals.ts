import { sum } from '../../math/statistics.ts';
import { products } from '../../products/index.ts';
import { namesIn, underlyingText } from '../../products/joint-terms.ts';
import type { BookTotal, Dimension, GroupTotal, Reserve, TradeAssessment, VerdictCounts } from '../assessment.ts';
import { type Conversion, conversionOf } from '../policy/currencies.ts';
import type { Policy } from '../policy/policy.ts';
import type { Position } from '../verdict/assess-trade.ts';
import type { NettedExposure } from './exposures.ts';
import { addScaled, REPLICATE_COUNT, type Replicates } from './jackknife.ts';
import { type MeasureReplicates, measuresOf } from './measures.ts';
import { type ReserveReplicates, reserveOf } from './prudent-value.ts';

/** A trade of the book, priced or not. */
export type Member = Position | { assessment: TradeAssessment };

export function isPosition(member: Member): member is Position {
  return 'valuation' in member;
}

const NOT_GIVEN = 'Not given';

const GROUP_NAMES: Record<Dimension, (trade: TradeAssessment) => string | null> = {
  desk: ({ desk }) => desk,
  trader: ({ trader }) => trader,
  product: ({ product }) => (products.has(product) ? products.get(product).label : 'Other'),
  underlying: ({ underlying }) => underlyingText(namesIn(underlying).sort()),
  currency: ({ currency }) => currency,
  side: ({ quantity }) => (quantity === null ? null : quantity < 0 ? 'Short' : 'Long'),
};

type Convert = (currency: string | null) => Conversion;

export function countVerdicts(trades: readonly Pick<TradeAssessment, 'verdict'>[]): VerdictCounts {
  const counts = { pass: 0, review: 0, breach: 0, unpriced: 0, unmarked: 0 };
  for (const { verdict } of trades) counts[verdict ?? 'unmarked']++;
  return counts;
}

export function groupTotals({ currencies }: Policy, members: readonly Member[]): Record<Dimension, GroupTotal[]> {
  const converted: Convert = (currency) => conversionOf(currencies, currency);
  const by = (dimension: Dimension, convert = converted): GroupTotal[] =>
    totalsBy(members, (trade) => GROUP_NAMES[dimension](trade) || NOT_GIVEN, convert);
  return {
    desk: by('desk'),
    trader: by('trader'),
    product: by('product'),
    underlying: by('underlying'),
    currency: by('currency', (currency) => ({ currency, rate: 1 })),
    side: by('side'),
  };
}

export function bookTotals(
  { currencies }: Policy,
  members: readonly Member[],
  exposures: readonly NettedExposure[],
): BookTotal[] {
  const convert: Convert = (currency) => conversionOf(currencies, currency);
  return totalsBy(members, () => 'Book', convert).map((total) => {
    const own = exposures.filter(({ exposure }) => convert(exposure.currency).currency === total.currency);
    return { ...total, nettedReserve: sumReserves(own, ({ exposure }) => convert(exposure.currency).rate) };
  });
}

function totalsBy(
  members: readonly Member[],
  nameOf: (trade: TradeAssessment) => string,
  convert: Convert,
): GroupTotal[] {
  const currencyOf = ({ assessment }: Member): string | null => convert(assessment.currency).currency;
  const byName = [...Map.groupBy(members, ({ assessment }) => nameOf(assessment))];
  return byName
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .flatMap(([name, named]) =>
      [...Map.groupBy(named, currencyOf)].map(([currency, own]) => ({ name, currency, ...sumMembers(own, convert) })),
    );
}

function sumMembers(members: readonly Member[], convert: Convert): Omit<GroupTotal, 'name' | 'currency'> {
  const positions = members.filter(isPosition);
  const rateOf = ({ assessment }: Position): number => convert(assessment.currency).rate;
  const total = (moneyOf: (position: Position) => number): number =>
    sum(positions.map((position) => rateOf(position) * moneyOf(position)));
  const differenceOf = ({ assessment }: Position): number => assessment.check?.money ?? 0;
  return {
    tradeCount: members.length,
    pricedCount: positions.length,
    verdicts: countVerdicts(members.map(({ assessment }) => assessment)),
    independentValue: total(independentValueOf),
    markedValue: total(({ trade }) => trade.quantity * (trade.mark ?? 0)),
    difference: total(differenceOf),
    flattering: total((position) => Math.max(differenceOf(position), 0)),
    understating: total((position) => Math.min(differenceOf(position), 0)),
    outside: total(({ assessment }) => assessment.check?.outside ?? 0),
    measures: measuresOf(sumMeasures(positions, rateOf)),
    reserve: sumReserves(positions, rateOf),
  };
}

function independentValueOf({ trade, valuation }: Position): number {
  return trade.quantity * valuation.independent.value;
}

// The sums below visit each position once: in a large book, fetching it costs more than the additions.

function sumMeasures(positions: readonly Position[], rateOf: (position: Position) => number): MeasureReplicates {
  const [range, model, functional, procedure, correlation, normalised, dispersion] = Array.from({ length: 7 }, zeros);
  const sizes = positions.map((position) => rateOf(position) * Math.abs(independentValueOf(position)));
  const wholeOf = (name: 'normalisedRange' | 'dispersion'): number =>
    sum(sizes.filter((_, at) => positions[at].measures[name]));
  const [normalisedSize, dispersionSize] = [wholeOf('normalisedRange'), wholeOf('dispersion')];
  for (const [at, position] of positions.entries()) {
    const { measures } = position;
    const rate = rateOf(position);
    addScaled(range, measures.range, rate);
    addScaled(model, measures.model, rate);
    addScaled(functional, measures.functional, rate);
    addScaled(procedure, measures.procedure, rate);
    addScaled(correlation, measures.correlation, rate);
    if (measures.normalisedRange) addScaled(normalised, measures.normalisedRange, sizes[at] / normalisedSize);
    if (measures.dispersion) addScaled(dispersion, measures.dispersion, sizes[at] / dispersionSize);
  }
  return {
    ...{ range, model, functional, procedure, correlation },
    normalisedRange: normalisedSize === 0 ? null : normalised,
    dispersion: dispersionSize === 0 ? null : dispersion,
  };
}

function sumReserves<Item extends { reserve: ReserveReplicates }>(
  items: readonly Item[],
  rateOf: (item: Item) => number,
): Reserve {
  const total: ReserveReplicates = {
    ...{ fairValue: 0, expectedValue: 0, prudentValue: zeros(), method1: 0, method2: 0 },
    priceUncertainty: { method1: 0, method2: 0 },
    correlation: { method1: 0, method2: 0 },
  };
  for (const item of items) {
    const { reserve } = item;
    const rate = rateOf(item);
    total.fairValue += rate * reserve.fairValue;
    total.expectedValue += rate * reserve.expectedValue;
    addScaled(total.prudentValue, reserve.prudentValue, rate);
    addLine(total, reserve, rate);
    addLine(total.priceUncertainty, reserve.priceUncertainty, rate);
    addLine(total.correlation, reserve.correlation, rate);
  }
  return reserveOf(total);
}

function addLine(total: Reserve['correlation'], line: Reserve['correlation'], rate: number): void {
  total.method1 += rate * line.method1;
  total.method2 += rate * line.method2;
}

function zeros(): Replicates {
  return new Array<number>(REPLICATE_COUNT).fill(0);
}
