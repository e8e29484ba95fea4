import { decimalsFor, formatFixed, formatMoment } from '../../../common/format.ts';
import { type Cell, FULL_PROCEDURE } from '../../../engine/calibration/cell.ts';
import type { AlertKind, GroupTotal, TradeAssessment } from '../../../engine/risk/assessment.ts';
import { rankingSize } from '../../../engine/risk/policy/currencies.ts';
import type { FinishedRun } from '../../../engine/risk/run.ts';
import { hasPrices } from '../../../engine/risk/summary.ts';
import type { Estimate } from '../../../engine/simulation/request.ts';
import { VERDICT_TONES, VERDICTS } from '../../../presentation/risk-glossary.ts';
import { STATUS_LABELS } from '../../../presentation/sign-off-words.ts';
import type { SignOff } from '../../signing/sign-off.ts';
import type { ReportDocument, RowColumn, StyledValue } from '../document/blocks.ts';

/** All that a run's report is made from. */
export interface Subject extends FinishedRun {
  signOff: SignOff;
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

export function frameOf({ header, signOff, createdAt }: Subject): Omit<ReportDocument, 'sections'> {
  return {
    title: 'Independent price verification',
    subtitle: `Book “${clipped(header.bookName, 90)}”  ·  valuation date ${header.date}`,
    reference: `Run ${header.id}  ·  policy version ${header.policyVersion}  ·  written ${formatMoment(createdAt)}`,
    labels: [stampOf(signOff), ...(header.synthetic ? ['Synthetic data'] : [])],
    watermark: signOff.status === 'approved' ? undefined : stampOf(signOff).toUpperCase(),
    createdAt,
  };
}

/** What tells a cell from the others of its model. */
export function calibrationLabel({ functional, procedure }: Cell): string {
  return procedure === FULL_PROCEDURE ? functional : `${functional} ${procedure}`;
}

export function verdictCell({ verdict }: TradeAssessment): StyledValue {
  const key = verdict ?? 'unmarked';
  return { value: VERDICTS[key].label, tone: VERDICT_TONES[key], bold: key === 'breach' };
}

/** One number of decimals for all the prices of a trade, so that they compare at a glance. */
export function priceCell(trade: TradeAssessment, value: number | null | undefined, digits = 5): StyledValue {
  const size = Math.max(Math.abs(trade.valuation?.highOfAll ?? 0), Math.abs(trade.mark ?? 0));
  return { value: value ?? null, decimals: Math.min(decimalsFor(size, digits), digits) };
}

export function moneyEstimateCell({ value, standardError }: Estimate): StyledValue {
  return { value, detail: standardError > 0 ? `± ${formatFixed(standardError, 0)}` : undefined };
}

/** A sum over no priced trade is unknown, not zero. */
export function wherePriced<Row extends GroupTotal>(columns: RowColumn<Row>[]): RowColumn<Row>[] {
  return columns.map((column) => ({ ...column, cell: (total) => (hasPrices(total) ? column.cell(total) : null) }));
}

/** For the front page, which must stay one page. The full text is further on. */
export function clipped(text: string, most: number): string {
  const letters = [...text.replace(/\s+/g, ' ')];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : letters.join('');
}

/** Largest first, at the policy's exchange rates where it has them. */
export function byMoney(
  { inputs }: Subject,
  trades: readonly TradeAssessment[],
  moneyOf: (trade: TradeAssessment) => number | undefined,
): TradeAssessment[] {
  const sizeOf = (trade: TradeAssessment): number =>
    rankingSize(inputs.policy.currencies, [{ amount: moneyOf(trade) ?? 0, currency: trade.currency }]);
  return trades
    .map((trade) => ({ trade, size: sizeOf(trade) }))
    .sort((a, b) => b.size - a.size)
    .map(({ trade }) => trade);
}

/** The first rows of a long list, and a sentence that owns up to the rest. */
export function atMost<Row>(rows: readonly Row[], most: number): { shown: Row[]; rest: string } {
  const rest = ` These are the first ${formatFixed(most, 0)} of ${formatFixed(rows.length, 0)}; the workbook has them all.`;
  return { shown: rows.slice(0, most), rest: rows.length > most ? rest : '' };
}
