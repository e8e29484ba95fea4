import { formatFixed, formatMoment } from '../../../common/format.ts';
import type { AlertKind, TradeAssessment } from '../../../engine/risk/assessment.ts';
import { cellLabel, productFacts } from '../../../engine/risk/labels.ts';
import type { AdjustedBook, AdjustedMark } from '../../../engine/risk/measures/adjusted.ts';
import { conversionOf } from '../../../engine/risk/policy/currencies.ts';
import type { FinishedRun, PriceColumn } from '../../../engine/risk/run.ts';
import { marketOf, rankMarks } from '../../../engine/risk/summary.ts';
import type { CellAdmission } from '../../../engine/risk/verdict/admission.ts';
import { BASIS_WORDS, type PriceKind } from '../../../presentation/basis-words.ts';
import type { ExceptionHistory } from '../../../presentation/over-time/exception-history.ts';
import type { TradeSummary } from '../../../presentation/run-views.ts';
import { summariseTrade } from '../../../presentation/run-views.ts';
import { STATUS_LABELS } from '../../../presentation/sign-off-words.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { styled } from '../../../presentation/tables/column.ts';
import type { RunOutline } from '../../../presentation/tables/totals.ts';
import { namesNearMark } from '../../../presentation/trade-figures.ts';
import { type Decision, effectOf, exceptionsOf } from '../../signing/decision.ts';
import type { SignOff } from '../../signing/sign-off.ts';
import type { ReportDocument } from '../document/blocks.ts';

/** All that a run's report is made from. */
export interface ReportedRun extends FinishedRun {
  signOff: SignOff;
  /** Empty for a run that was altered. */
  exceptionHistories: (ExceptionHistory & { id: string })[];
  /** When the report was asked for. */
  createdAt: string;
}

/** The exceptions list these trade by trade. */
export const ALERTS_ON_VERDICTS: AlertKind[] = ['mark-breach', 'mark-review', 'unpriced'];

/** Only an approval ends a draft. A run that was rejected, superseded or altered says that instead. */
export function stampOf({ status }: SignOff): string {
  if (status === 'prepared') return STATUS_LABELS.draft;
  return status === 'altered' ? 'Altered' : STATUS_LABELS[status];
}

export function frameOf({ header, inputs, signOff, createdAt }: ReportedRun): Omit<ReportDocument, 'sections'> {
  return {
    title: 'Independent price verification',
    subtitle: `Book “${clipped(header.bookName, 90)}”  ·  valuation date ${header.date}  ·  ${BASIS_WORDS[inputs.policy.basis].label.toLowerCase()}`,
    reference: `Run ${header.id}  ·  policy version ${header.policyVersion}  ·  written ${formatMoment(createdAt)}`,
    labels: [stampOf(signOff), ...(header.synthetic ? ['Synthetic data'] : [])],
    watermark: signOff.status === 'approved' ? undefined : stampOf(signOff).toUpperCase(),
    createdAt,
  };
}

/** For the front page, which must stay one page. The full text is further on. */
export function clipped(text: string, most: number): string {
  const letters = [...text.replace(/\s+/g, ' ')];
  if (letters.length <= most) return letters.join('');
  const kept = letters.slice(0, most - 1).join('');
  // At the end of a word, unless the last word is most of the text.
  return `${kept.replace(/ \S{0,15}$/, (cut) => (cut.length < most / 4 ? '' : cut))}…`;
}

/** A trade as the report's lists need it. */
export interface ReportedTrade extends TradeSummary {
  /** Its place in the assessment's trades, and in the columns of prices. */
  index: number;
  /** It is a breach, or unchecked and above the policy's amount. */
  needsDecision: boolean;
  decision: Decision | null;
  /** The decision's new mark, judged again. */
  adjustment: AdjustedMark | null;
}

const tradesByRun = new WeakMap<ReportedRun, ReportedTrade[]>();

/** In the book's order. Most sections ask for them, so they are made once. */
export function tradesOf(run: ReportedRun): ReportedTrade[] {
  const known = tradesByRun.get(run);
  if (known) return known;
  const decisions = decisionsOf(run);
  const needed = new Set(exceptionsOf(run.assessment, run.inputs.policy));
  const adjustments = new Map(effectIn(run).adjustments.map((adjustment) => [adjustment.id, adjustment]));
  const trades = run.assessment.trades.map((trade, index) => ({
    ...summariseTrade(trade, run.inputs.policy, productFacts),
    index,
    needsDecision: needed.has(trade),
    decision: decisions.get(trade.id) ?? null,
    adjustment: adjustments.get(trade.id) ?? null,
  }));
  tradesByRun.set(run, trades);
  return trades;
}

/** By cell: how each counts for a trade. Empty for one that is unpriced. */
export function standingsOf({ assessment }: ReportedRun, trade: TradeSummary): CellAdmission[] {
  return marketOf(assessment, trade)?.standings[trade.standing ?? -1] ?? [];
}

/** The cells that price near a trade's mark, each with its standing unless it counts in full. */
export function cellsNearMark(
  { results, assessment }: ReportedRun,
  { underlying, valuation, check }: TradeAssessment,
): string[] {
  const standings =
    valuation && marketOf(assessment, { underlying, joint: valuation.joint })?.standings[valuation.standing];
  if (!standings || !check) return [];
  return namesNearMark(
    check.justifyingCells.map((cell) => ({ ...standings[cell], label: cellLabel(results.cells[cell]) })),
  );
}

const effectsByRun = new WeakMap<ReportedRun, AdjustedBook>();

/** It passes over the whole book, and several sections ask for it. */
export function effectIn(run: ReportedRun): AdjustedBook {
  const effect = effectsByRun.get(run) ?? effectOf(run.assessment, run.inputs.policy, run.signOff.decisions);
  effectsByRun.set(run, effect);
  return effect;
}

export function outlineOf({ inputs, assessment }: ReportedRun): RunOutline {
  return { policy: inputs.policy, joints: assessment.joints };
}

/** By cell. Empty for the anchored prices of a run that has none. */
export function priceColumnsOf({ results }: ReportedRun, kind: PriceKind): PriceColumn[] {
  return kind === 'fitted' ? results.prices : (results.anchored ?? []);
}

export function decisionsOf({ signOff }: ReportedRun): Map<string, Decision> {
  return new Map(signOff.decisions.map((decision) => [decision.tradeId, decision]));
}

export function isOutside({ verdict }: TradeSummary): boolean {
  return verdict === 'breach' || verdict === 'review';
}

/** Breaches and reviews, worst first. */
export function marksOutside(run: ReportedRun): ReportedTrade[] {
  return rankMarks(tradesOf(run).filter(isOutside), run.inputs.policy.currencies);
}

/** At the policy's exchange rates, where it has them. */
export function widestFirst({ inputs }: ReportedRun, trades: readonly ReportedTrade[]): ReportedTrade[] {
  const sizeOf = ({ range, currency }: ReportedTrade): number =>
    (range ?? 0) * conversionOf(inputs.policy.currencies, currency).rate;
  return trades.toSorted((a, b) => sizeOf(b) - sizeOf(a));
}

/** For lists that have one line a row. */
export function withoutDetails<Row>(columns: Column<Row>[]): Column<Row>[] {
  return columns.map((column) => ({ ...column, cell: (row) => ({ ...styled(column.cell(row)), detail: null }) }));
}

/** The first rows of a long list, and a sentence that owns up to the rest. */
export function atMost<Row>(rows: readonly Row[], most: number): { shown: Row[]; rest: string } {
  const rest = ` These are the first ${formatFixed(most, 0)} of ${formatFixed(rows.length, 0)}; the workbook has them all.`;
  return { shown: rows.slice(0, most), rest: rows.length > most ? rest : '' };
}
