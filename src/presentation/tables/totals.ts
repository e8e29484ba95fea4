// A run's sums: the measures by group, and the reserve.

import { formatCount, formatMoney } from '../../common/format.ts';
import type { Estimate } from '../../engine/math/statistics.ts';
import type { Assessment, Exposure, GroupTotal, Reserve, TradeAssessment } from '../../engine/risk/assessment.ts';
import { hasPrices, wholeReserve } from '../../engine/risk/summary.ts';
import type { BarChart } from '../charts/chart.ts';
import { bookedIn, linesOf, type ReserveLines } from '../reserve-lines.ts';
import { GLOSSARY, VERDICTS } from '../risk-glossary.ts';
import type { RunOverview } from '../run-views.ts';
import type { Column, TableCell } from './column.ts';
import { countColumn, grouped, moneyColumn, onlyIn, percentColumn, proseColumn, textColumn } from './column.ts';

const SPLIT_PARTS = ['model', 'functional', 'procedure', 'correlation'] as const;

/** A sum over no priced trade is unknown, not zero. */
export function wherePriced<Row extends GroupTotal>(columns: Column<Row>[]): Column<Row>[] {
  return columns.map((column) => ({ ...column, cell: (total) => (hasPrices(total) ? column.cell(total) : null) }));
}

export const COUNT_COLUMNS: Column<GroupTotal>[] = [
  countColumn('Trades', (total) => total.tradeCount),
  countColumn({ label: 'Priced', hint: 'By us. No other trade is in the sums.' }, (total) => total.pricedCount),
];

export const VALUE_COLUMNS = wherePriced<GroupTotal>([
  moneyColumn(GLOSSARY.independentValue, (total) => total.independentValue),
  moneyColumn(GLOSSARY.difference, (total) => total.difference),
]);

/** What decides a run's columns. */
export type RunOutline = Pick<RunOverview, 'policy' | 'joints'>;

export function totalColumns(nameTitle: string, { policy, joints }: RunOutline): Column<GroupTotal>[] {
  const { standardErrors, calibration } = policy;
  const againstNoise = (estimate: Estimate | null): TableCell =>
    estimate && Math.abs(estimate.value) < standardErrors * estimate.standardError
      ? { ...estimate, tone: 'muted', hint: 'Within Monte Carlo noise of zero.' }
      : estimate;
  const isVaried = {
    model: true,
    functional: true,
    procedure: calibration.procedures.length > 1,
    correlation: joints.length > 0,
  };
  const parts = SPLIT_PARTS.filter((part) => isVaried[part]);
  return [
    textColumn(nameTitle, (total) => total.name),
    textColumn('Currency', (total) => total.currency),
    ...COUNT_COLUMNS,
    countColumn({ ...VERDICTS.breach, label: 'Breaches' }, (total) => total.verdicts.breach),
    ...VALUE_COLUMNS,
    ...wherePriced<GroupTotal>([
      moneyColumn(GLOSSARY.range, ({ measures }) => againstNoise(measures.range)),
      percentColumn(GLOSSARY.normalisedRange, ({ measures }) => againstNoise(measures.normalisedRange), 1),
      percentColumn(GLOSSARY.dispersion, ({ measures }) => againstNoise(measures.dispersion), 1),
      ...grouped<GroupTotal>(
        'Deviation due to',
        parts.map((part) => moneyColumn(GLOSSARY[`${part}Part`], ({ measures }) => againstNoise(measures.split[part]))),
      ),
      ...onlyIn<GroupTotal>('screen', [
        moneyColumn(GLOSSARY.flattering, (total) => total.flattering),
        moneyColumn(GLOSSARY.understating, (total) => total.understating),
        moneyColumn(GLOSSARY.outside, (total) => total.outside),
      ]),
    ]),
  ];
}

/** The same split as bars. The parts of procedure and correlation are left out where they are nil. */
export function spreadSeries(groups: readonly GroupTotal[]): BarChart['series'] {
  return SPLIT_PARTS.flatMap((part) => {
    const values = groups.map(({ measures }) => measures.split[part].value);
    return part === 'model' || part === 'functional' || values.some((value) => value > 0)
      ? { name: GLOSSARY[`${part}Part`].label, values }
      : [];
  });
}

export interface ReserveRow extends Reserve {
  name: string;
  currency: string | null;
  /** What the row holds. */
  contents: string;
  /** Only the whole book, netted, has a booked reserve to deduct. */
  booked?: number;
}

const METHODS = ['method1', 'method2'] as const;

/** A workbook has both methods' lines, unrounded. Elsewhere they are those of the policy's method. */
export function reserveColumns(
  nameTitle: string,
  { policy: { basis, prudence }, joints }: RunOutline,
): Column<ReserveRow>[] {
  const { method, bookedReserves } = prudence;
  const other = method === 'method1' ? 'method2' : 'method1';
  const line = (name: keyof ReserveLines): Column<ReserveRow> =>
    moneyColumn(GLOSSARY[name], (row) => ({
      value: name === 'booked' && row.booked === undefined ? '' : linesOf(row, method, row.booked)[name],
      bold: name === 'reserve',
    }));
  const byOtherMethod = moneyColumn<ReserveRow>(
    {
      label: `By ${GLOSSARY[other].label.toLowerCase()}`,
      hint: `The reserve by the other method. ${GLOSSARY[other].hint}`,
    },
    (row) => wholeReserve(row, other),
  );
  const lines = [
    line('modelRisk'),
    ...(bookedReserves.length > 0 ? [line('booked')] : []),
    ...(basis === 'market' ? [line('priceUncertainty')] : []),
    ...(joints.length > 0 ? [line('correlation')] : []),
    line('reserve'),
    // How much of a booked reserve can be deducted is known for the policy's method only.
    ...(bookedReserves.length > 0 ? [] : [byOtherMethod]),
  ];
  return [
    textColumn(nameTitle, (row) => row.name),
    textColumn('Currency', (row) => row.currency),
    moneyColumn(GLOSSARY.fairValue, (row) => row.fairValue),
    moneyColumn(GLOSSARY.expectedValue, (row) => row.expectedValue),
    moneyColumn(GLOSSARY.prudentValue, (row) => row.prudentValue.value),
    moneyColumn(
      { label: 'Its error', hint: 'One Monte Carlo standard error.' },
      (row) => row.prudentValue.standardError,
    ),
    ...onlyIn(['terminal', 'screen', 'pdf'], lines),
    ...onlyIn<ReserveRow>('screen', [proseColumn('Holds', (row) => row.contents)]),
    ...onlyIn<ReserveRow>('workbook', [
      ...METHODS.map((each) => moneyColumn<ReserveRow>(GLOSSARY[each], (row) => wholeReserve(row, each))),
      ...reservePartColumns<ReserveRow>((row) => row),
      moneyColumn(GLOSSARY.booked, (row) => row.booked),
      moneyColumn(GLOSSARY.reserve, (row) => wholeReserve(row, method) - (row.booked ?? 0)),
    ]),
  ];
}

/** For files that other programs read: the parts of each method's reserve. */
export function reservePartColumns<Row>(reserveOf: (row: Row) => Reserve | undefined): Column<Row>[] {
  return METHODS.flatMap((method, at) => [
    moneyColumn<Row>(`Model risk method ${at + 1}`, (row) => reserveOf(row)?.[method]),
    moneyColumn<Row>(`Price uncertainty method ${at + 1}`, (row) => reserveOf(row)?.priceUncertainty[method]),
    moneyColumn<Row>(`Correlation method ${at + 1}`, (row) => reserveOf(row)?.correlation[method]),
  ]);
}

/** The book in each currency, netted by exposure and less what is booked: the headline's reserve. */
export function nettedReserves({ totals, headline }: Pick<Assessment, 'totals' | 'headline'>): ReserveRow[] {
  return groupReserves(totals, (total) => total.nettedReserve).map((row) => ({
    ...row,
    booked: bookedIn(headline, row.currency),
  }));
}

/** Of the groups that have prices. By default the reserve is the sum of their trades'. */
export function groupReserves<Group extends GroupTotal>(
  groups: readonly Group[],
  reserveOf = (group: Group): Reserve => group.reserve,
): ReserveRow[] {
  return groups.filter(hasPrices).map((group) => ({
    name: group.name,
    currency: group.currency,
    contents: formatCount(group.pricedCount, 'trade'),
    ...reserveOf(group),
  }));
}

export function exposureReserves(exposures: readonly Exposure[]): ReserveRow[] {
  return exposures.map((exposure) => ({
    ...exposure,
    contents: `${formatCount(exposure.tradeCount, 'trade')}, net range ${formatMoney(exposure.range.value)}`,
  }));
}

export function tradeReserves(trades: readonly TradeAssessment[]): ReserveRow[] {
  return trades.flatMap(({ id, currency, quantity, description, valuation }) => {
    const contents = `${Number(quantity) < 0 ? 'Short' : 'Long'} · ${description}`;
    return valuation ? [{ name: id, currency, contents, ...valuation.reserve }] : [];
  });
}
