// The offer of today's defaults to a policy that lacks them, and what they would make of a run.
import { decimalsFor } from '../common/format.ts';
import type { Headline, Verdict } from '../engine/risk/assessment.ts';
import type { PolicyChange } from '../engine/risk/policy/policy.ts';
import type { RunHeader } from '../engine/risk/run.ts';
import { meaningOf, readableSetting } from './policy-words.ts';
import { describeCounts, formatAmounts } from './risk-format.ts';
import { type Column, numberColumn, proseColumn, type StyledValue, textColumn } from './tables/column.ts';
import { VERDICT_COLUMN } from './tables/trades.ts';

export interface PolicyOffer {
  /** The version in force. */
  version: number;
  /** The policy is that of release 0.1.0, and its owner has neither accepted nor declined. */
  isPending: boolean;
  changes: PolicyChange[];
  /** Settings with a new default, `to`, where the owner's own choice, `from`, stays. */
  kept: PolicyChange[];
}

export interface TrialOutcome {
  verdict: Verdict | null;
  low: number | null;
  high: number | null;
}

type OfferSide = 'before' | 'after';

export interface TrialTrade extends Record<OfferSide, TrialOutcome> {
  id: string;
  mark: number | null;
}

export interface PolicyTrial extends Record<OfferSide, Headline> {
  run: Pick<RunHeader, 'id' | 'bookName' | 'date'>;
  /** Those whose verdict would change, worst first. */
  trades: TrialTrade[];
}

export const OFFER_SUMMARY =
  'This workspace keeps its policy from release 0.1.0, and judges marks on prices as fitted. The new defaults judge ' +
  'them on prices anchored to the market.';

export const OFFERED_COLUMNS: Column<PolicyChange>[] = [
  textColumn('Setting', ({ path }) => path),
  proseColumn('Now', ({ path, from }) => readableSetting(path, from)),
  proseColumn('Would be', ({ path, to }) => readableSetting(path, to)),
  proseColumn('Meaning', ({ path }) => meaningOf(path)),
];

export function describeKept({ path, from, to }: PolicyChange): string {
  return `Your own choice of ${path} stays: ${readableSetting(path, from)}. The new default is ${readableSetting(path, to)}.`;
}

export function trialHeading({ run }: PolicyTrial): string {
  return `Run ${run.id}, of ${run.bookName} on ${run.date}, was computed again with the new defaults. Its own choices and overrides were kept, and nothing was stored.`;
}

export interface TrialFigure extends Record<OfferSide, string> {
  name: string;
}

const FIGURES: Record<string, (headline: Headline) => string> = {
  Verdicts: ({ verdicts }) => describeCounts(verdicts),
  'Model risk': ({ reserveLines }) => formatAmounts(reserveLines.modelRisk),
  'Less booked reserve': ({ reserveLines }) => formatAmounts(reserveLines.booked),
  'Price uncertainty': ({ reserveLines }) => formatAmounts(reserveLines.priceUncertainty),
  Reserve: ({ reserve }) => formatAmounts(reserve),
};

export function trialFigures({ before, after }: PolicyTrial): TrialFigure[] {
  return Object.entries(FIGURES).map(([name, textOf]) => ({ name, before: textOf(before), after: textOf(after) }));
}

export const TRIAL_FIGURE_COLUMNS: Column<TrialFigure>[] = [
  textColumn('The book', ({ name }) => name),
  textColumn('As it was run', ({ before }) => before),
  textColumn('With the new defaults', ({ after }) => after),
];

function priceCell({ mark, before }: TrialTrade, value: number | null): StyledValue {
  return { value, decimals: decimalsFor(Math.max(Math.abs(mark ?? 0), Math.abs(before.high ?? 0))) };
}

function outcomeColumns(side: OfferSide, title: string, prefix: string): Column<TrialTrade>[] {
  return [
    { ...VERDICT_COLUMN, title, cell: (trade) => VERDICT_COLUMN.cell(trade[side]) },
    numberColumn(`${prefix} low`, (trade) => priceCell(trade, trade[side].low)),
    numberColumn(`${prefix} high`, (trade) => priceCell(trade, trade[side].high)),
  ];
}

export const TRIAL_TRADE_COLUMNS: Column<TrialTrade>[] = [
  textColumn('Trade', ({ id }) => id),
  numberColumn('Mark', (trade) => priceCell(trade, trade.mark)),
  ...outcomeColumns('before', 'Was', 'Old'),
  ...outcomeColumns('after', 'Would be', 'New'),
];
