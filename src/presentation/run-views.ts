// What screens are sent of a run: a small overview, light rows for every trade, and all of one trade.

import type { Cell } from '../engine/calibration/cell.ts';
import type { Estimate } from '../engine/math/statistics.ts';
import type { HandEdit, RejectedTrade } from '../engine/products/book.ts';
import type { Family } from '../engine/products/product.ts';
import type {
  AlertKind,
  Assessment,
  MarkCheck,
  Spread,
  TradeAssessment,
  TradeFacts,
  Verdict,
} from '../engine/risk/assessment.ts';
import type { Basis, Policy, PolicyChange } from '../engine/risk/policy/policy.ts';
import type { RunHeader } from '../engine/risk/run.ts';
import { judgedRangeOf, markedValueOf, scenariosOf, wholeReserve } from '../engine/risk/summary.ts';
import type { Admission, CellAdmission } from '../engine/risk/verdict/admission.ts';

/** While a run is unfinished its trades have their facts and nothing else. */
export interface TradeSummary extends TradeFacts {
  productLabel: string;
  /** Null for an option. The others' differences mean little as shares of their prices. */
  family: Family | null;
  verdict: Verdict | null;
  /** Why it is unpriced, or why its value is known. */
  message: string | null;
  /** Its verdict, its independent price and its range are those of outside prices. */
  isExternal: boolean;
  /** The median of those that count, whether or not we priced it too. */
  externalPrice: number | null;
  markedValue: number | null;
  independent: number | null;
  independentError: number | null;
  tolerance: number | null;
  margin: number | null;
  low: number | null;
  high: number | null;
  lowOfAll: number | null;
  highOfAll: number | null;
  fittedLow: number | null;
  fittedHigh: number | null;
  /** Null on the fitted basis. */
  spread: Spread | null;
  /** For a basket or a quanto: which of the run's `joints` is its market. */
  joint: number | null;
  /** Which of its market's standings says how the cells count for it. */
  standing: number | null;
  isBeyondQuotes: boolean;
  /** The variants that its range allows for. */
  scenarios: string[];
  /** These seven are money. The reserve is the sum of the first three. */
  modelRisk: number | null;
  priceUncertainty: number | null;
  correlationReserve: number | null;
  difference: number | null;
  outside: number | null;
  range: number | null;
  reserve: number | null;
  differenceFraction: number | null;
  volPoints: number | null;
  lean: MarkCheck['lean'];
  normalisedRange: number | null;
  dispersion: number | null;
  alerts: AlertKind[];
}

export function summariseTrade(
  trade: TradeFacts & Partial<TradeAssessment>,
  { prudence }: Policy,
  productOf: (trade: TradeFacts) => { label: string; family: Family | null },
): TradeSummary {
  const {
    valuation,
    check,
    external,
    alerts = [],
    notes: _notes,
    state: _state,
    unpricedReason: _reason,
    ...facts
  } = trade;
  const judged = judgedRangeOf(trade);
  const { label, family } = productOf(trade);
  return {
    ...facts,
    productLabel: label,
    family,
    verdict: trade.verdict ?? null,
    message: trade.message ?? null,
    isExternal: !valuation && judged !== null,
    externalPrice: external?.range?.price ?? null,
    markedValue: markedValueOf(trade),
    independent: judged?.price ?? null,
    independentError: valuation?.independent.standardError ?? null,
    tolerance: valuation?.tolerance ?? null,
    margin: valuation?.margin ?? null,
    low: judged?.low ?? null,
    high: judged?.high ?? null,
    lowOfAll: valuation?.lowOfAll ?? null,
    highOfAll: valuation?.highOfAll ?? null,
    fittedLow: valuation?.fitted.low ?? null,
    fittedHigh: valuation?.fitted.high ?? null,
    spread: valuation?.spread ?? null,
    joint: valuation?.joint ?? null,
    standing: valuation?.standing ?? null,
    isBeyondQuotes: valuation?.isBeyondQuotes ?? false,
    scenarios: valuation ? scenariosOf(valuation) : [],
    modelRisk: valuation?.reserve[prudence.method] ?? null,
    priceUncertainty: valuation?.reserve.priceUncertainty[prudence.method] ?? null,
    correlationReserve: valuation?.reserve.correlation[prudence.method] ?? null,
    difference: check?.money ?? null,
    outside: check?.outside ?? null,
    range: valuation?.measures.range.value ?? null,
    reserve: valuation ? wholeReserve(valuation.reserve, prudence.method) : null,
    differenceFraction: check?.fraction ?? null,
    volPoints: check?.volPoints ?? null,
    lean: check?.lean ?? null,
    normalisedRange: valuation?.measures.normalisedRange?.value ?? null,
    dispersion: valuation?.measures.dispersion?.value ?? null,
    alerts: [...new Set(alerts.map(({ kind }) => kind))],
  };
}

export interface LabelledCell extends Cell {
  modelLabel: string;
  /** Such as "Heston ap"; the procedure is named unless it is the full one. */
  label: string;
}

export interface RunGrid {
  header: RunHeader;
  basis: Basis;
  cells: LabelledCell[];
  /** By underlying; one that is not calibrated yet is absent. An unfinished run has no standings. */
  admissions: { underlying: string; admission: Admission; standings: CellAdmission[][] }[];
  /** Likewise for the groups of baskets and quantos, once the run has finished. */
  joints: RunGrid['admissions'];
  rows: TradeSummary[];
  /** As fitted, by row and then by cell. Null where there is no price, or none yet. */
  prices: (number | null)[][];
  /** Likewise. Null for a run that has no anchored prices. */
  anchored: (number | null)[][] | null;
}

/** A cell's price of one trade, and how it counts for that trade. */
export interface CellPrice extends LabelledCell, CellAdmission {
  /** As fitted. */
  value: number | null;
  standardError: number | null;
  anchored: Estimate | null;
}

export interface TradeView extends TradeAssessment {
  /** Those that it is priced in, which its own indices of cells refer to. Empty if it is unpriced. */
  cells: CellPrice[];
  /** The columns that the book's file carries along, by heading. */
  details?: Record<string, string>;
}

/** A trade of a stored run, with what it takes to read its reserve. */
export interface RunTrade extends TradeView {
  /** Where its terms are kept, and the day that it was valued on. */
  source: { book: string; version: number; date: string };
  reserveMethod: Policy['prudence']['method'];
}

export interface RunOverview extends Omit<Assessment, 'trades' | 'largestReserves'> {
  header: RunHeader;
  policy: Policy;
  overrides: PolicyChange[];
  cells: LabelledCell[];
  largestReserves: TradeAssessment[];
}

/** The whole of a finished run, for the command line. */
export interface RunStatement extends RunOverview {
  trades: TradeView[];
  rejected: RejectedTrade[];
  /** From reading the book. */
  warnings: string[];
  handEdits: HandEdit[];
}
