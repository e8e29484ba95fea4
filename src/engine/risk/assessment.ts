// What screens and reports show of a run. Prices are of one unit; money is quantity x price, in the row's currency.
import type { CorrelationKind } from '../calibration/cell.ts';
import type { IsoDate } from '../market/dates.ts';
import type { Estimate } from '../math/statistics.ts';
import type { KnownTrade, TradeNote, UnpricedReason } from '../products/resolution.ts';
import type { LiveTrade } from '../products/resolve.ts';
import type { Admission, CellAdmission } from './verdict/admission.ts';

export type Verdict = 'pass' | 'review' | 'breach' | 'unpriced';
export type VerdictCounts = Record<Verdict | 'unmarked', number>;
export type Severity = 'critical' | 'warning' | 'info';

/** The currency is null where the book names none. */
export interface Money {
  amount: number;
  currency: string | null;
}

/** A trade's terms as rows and sentences need them. A rejected row has whatever of them could be read. */
export interface TradeFacts {
  id: string;
  underlying: string;
  currency: string | null;
  desk: string | null;
  trader: string | null;
  product: string;
  description: string;
  startDate: IsoDate | null;
  maturityDate: IsoDate | null;
  quantity: number | null;
  mark: number | null;
  markDate: IsoDate | null;
}

/** Standard deviations in money, less what Monte Carlo noise adds to them. Their squares sum to the variance. */
export interface Split {
  /** Between the models' means. */
  model: Estimate;
  /** Between the functionals of one model. */
  functional: Estimate;
  /** Between the procedures of one model and functional. */
  procedure: Estimate;
  /** Between the low and the high correlations, with any price between theirs as likely as another. */
  correlation: Estimate;
}

/** Over the cells that count. On the market basis they are of anchored prices, and `range` is the whole range. */
export interface Measures {
  /** Cont's: the highest value less the lowest, in money. */
  range: Estimate;
  /** Ender's, as a fraction. Null for a note or a swap, and where the price or its vanilla is worth nothing. */
  normalisedRange: Estimate | null;
  /** Guillaume and Schoutens's deviation over mean. Null for a swap, with one cell, or with a mean of zero. */
  dispersion: Estimate | null;
  split: Split;
}

/** In money, signed as the position: a short one has negative values. */
export interface Reserve {
  fairValue: number;
  expectedValue: number;
  prudentValue: Estimate;
  /** The model-risk adjustment, never negative. */
  method1: number;
  method2: number;
  /** What the quotes' bids and asks and the extrapolations add to it. Nothing on the fitted basis. */
  priceUncertainty: Record<'method1' | 'method2', number>;
  /** What the correlations of baskets and quantos add to both. */
  correlation: Record<'method1' | 'method2', number>;
}

export type ReserveAmounts = Omit<Reserve, 'fairValue' | 'expectedValue' | 'prudentValue'>;

/** Widths in price. All but the first make up the range on the market basis. */
export interface Spread {
  /** What anchoring took out of the range as fitted: the cells' misses on the vanillas. */
  fitError: number;
  model: number;
  bidAsk: number;
  extrapolation: number;
  correlation: number;
}

/** One kind of correlation of a basket or a quanto. Where it has several pairs, each figure is their mean. */
export interface CorrelationRisk {
  kind: CorrelationKind;
  given: number;
  low: number;
  high: number;
  /** The independent price at those two. */
  prices: { low: number; high: number };
  /** At which the independent price would be the mark. Null where there is no mark, or no such correlation. */
  implied: number | null;
}

export interface RangeEnd {
  /** The cell that sets it. Null where no model does. */
  cell: number | null;
  /** That cell's parameters that are on a bound: a wider search might move the end. */
  onBound: string[];
}

/** The bid and ask are null where the market gives one price. */
export interface QuotedPrice {
  bid: number | null;
  ask: number | null;
  mid: number;
}

/** A European beside the market. A vol is null where its price has none. */
export interface VanillaQuote {
  /** Null unless its strike and expiry are quoted. */
  quote: QuotedPrice | null;
  surfacePrice: number;
  surfaceVol: number | null;
  markVol: number | null;
  bidVol: number | null;
  askVol: number | null;
}

export interface Valuation {
  independent: Estimate;
  /** On the policy's basis. */
  low: number;
  high: number;
  /** Of every cell that has a price. */
  lowOfAll: number;
  highOfAll: number;
  /** The range widened by its noise: a mark within these passes. */
  passLow: number;
  passHigh: number;
  /** How far beyond those a mark may lie and be no more than a review. */
  tolerance: number;
  /** The widest range, in price, that raises no alert. */
  margin: number;
  /** The price's change for one point of at-the-money volatility. Null where it cannot be told from zero. */
  vega: number | null;
  measures: Measures;
  reserve: Reserve;
  /** The range as fitted, on either basis. */
  fitted: { low: number; high: number };
  /** The measures as fitted. These two are null on the fitted basis, where `measures` are those. */
  fittedMeasures: Measures | null;
  spread: Spread | null;
  ends: Record<'low' | 'high', RangeEnd>;
  /** For a basket or a quanto: which of the assessment's `joints` is its market. */
  joint: number | null;
  /** Which of its market's `standings` says how the cells count for it. */
  standing: number;
  /** Its range allows for the other extrapolations. */
  isBeyondQuotes: boolean;
  /** Those that its range allows for. */
  correlations: CorrelationRisk[];
  /** For a European on the market basis. */
  vanilla: VanillaQuote | null;
}

/** One thing that would make a mark right. `message` is one or more whole sentences. */
export interface Justification {
  kind: 'vol' | 'correlation' | 'barrier' | 'model' | 'slip';
  message: string;
  /** For `vol`: the signed change. */
  volPoints?: number;
  /** For `correlation`: the one that the mark implies. */
  correlation?: number;
  /** For `barrier`: its change, as a signed fraction of its level. Of a double barrier, that of each level outwards. */
  barrierMove?: number;
  /** For `model`: which cell. */
  cell?: number;
  /** For `slip`: the mark that was probably meant. */
  mark?: number;
}

export interface MarkCheck {
  /** Mark less independent price. */
  difference: number;
  /** The same for the position. Above zero, the book is worth less than it says. */
  money: number;
  /** Of the independent price. Null where that is zero, and for a swap. */
  fraction: number | null;
  /** The difference over the vega. */
  volPoints: number | null;
  /** Null within noise, and the quotes' spread, of the independent price. */
  lean: 'flatters' | 'understates' | null;
  /** How far the position lies outside the pass band, in money. */
  outside: number;
  /** The cells, admitted or not, that price within tolerance and noise of the mark. */
  justifyingCells: number[];
  /** Empty for a mark that passes, and for one that nothing plausible explains. */
  justifications: Justification[];
}

/** A price of one unit from outside the bank, such as a consensus, a broker's or a counterparty's. */
export interface ExternalPrice {
  tradeId: string;
  price: number;
  /** Both are null where the source gives one price. */
  low: number | null;
  high: number | null;
  source: string;
  date: IsoDate;
  /** Where it was read, or who typed it in. */
  origin: string;
}

export interface WeighedExternalPrice extends ExternalPrice {
  /** Why it does not count, as a clause such as "it is dated after the valuation date". Null if it counts. */
  setAside: string | null;
}

/** What a mark is judged against, in price. Beyond the review band it is a breach. */
export type MarkBands = Record<'low' | 'high' | 'passLow' | 'passHigh' | 'reviewLow' | 'reviewHigh', number>;

export interface ExternalRange extends MarkBands {
  /** The median of the sources' prices. */
  price: number;
  /** Where a mark is within the tolerance of every source. Elsewhere it cannot pass. */
  agreedLow: number;
  agreedHigh: number;
}

export interface ExternalCheck {
  /** One for each source. */
  prices: WeighedExternalPrice[];
  /** Of those that count. Null where none does. */
  range: ExternalRange | null;
}

/** What a trade's verdict rests on: our own prices, an outside price, or nothing. */
export type CheckKind = 'priced' | 'external' | 'unchecked';

/** Shares of the book's gross marked value, which add up to 1. Of its trades, where that value is nothing. */
export type Coverage = Record<CheckKind, number>;

export interface CoveredTrades {
  tradeCount: number;
  /** Those with no mark or no readable quantity, which are in no share. */
  unknownCount: number;
  /** Gross, and converted as the totals are. */
  markedValue: Money[];
  /** Marks less the prices that they were checked against. */
  difference: Money[];
}

export type AlertKind =
  | 'mark-breach'
  | 'mark-review'
  | 'stale-mark'
  | 'mark-date'
  | 'leaning-marks'
  | 'model-risk'
  | 'calibration-risk'
  | 'noisy-verdict'
  | 'simulation-bias'
  | 'poor-fit'
  | 'few-models'
  | 'failed-cells'
  | 'no-reference-cell'
  | 'price-jump'
  | 'parameter-jump'
  | 'barrier-near-spot'
  | 'beyond-quotes'
  | 'correlation'
  | 'unpriced'
  | 'external-price'
  | 'past-disagrees'
  | 'called'
  | 'doubtful-term'
  | 'assumption'
  | 'currency'
  | 'stale-data'
  | 'arbitrage'
  | 'data-quality'
  | 'hand-edit'
  | 'policy-override';

export interface TradeAlert {
  kind: AlertKind;
  severity: Severity;
  /** In the trade's currency. Null where it is not known. */
  stake: number | null;
  message: string;
}

/** One cause, however many trades it touches. */
export interface Alert {
  kind: AlertKind;
  severity: Severity;
  /** An amount a currency. Empty where it is not known. */
  stake: Money[];
  /** What happened and what to do. */
  message: string;
  underlying: string | null;
  /** Largest stake first. Empty for an alert on a whole market or run. */
  tradeIds: string[];
}

export interface TradeAssessment extends TradeFacts {
  /** Null: priced, with no mark to judge. An outside price gives a verdict to a trade whose `state` is unpriced. */
  verdict: Verdict | null;
  state: LiveTrade['state'] | KnownTrade['state'] | 'unpriced';
  unpricedReason: UnpricedReason | 'no-surface' | 'no-fit' | 'no-price' | null;
  /** Why it is unpriced, or why its value is known. */
  message: string | null;
  notes: TradeNote[];
  /** Null if unpriced. */
  valuation: Valuation | null;
  /** Null if unchecked or unmarked. Without a valuation it is against the outside price. */
  check: MarkCheck | null;
  /** Null where it has no outside price. */
  external: ExternalCheck | null;
  alerts: TradeAlert[];
}

export interface MarketAssessment {
  underlying: string;
  date: IsoDate;
  spot: number;
  /** By the models' fits alone. */
  admission: Admission;
  /** The ways in which the cells count for its trades, each by cell. */
  standings: CellAdmission[][];
  /** The cell that gives the independent price. Null: the middle of those that count. */
  referenceCell: number | null;
}

export type Dimension = 'desk' | 'trader' | 'product' | 'underlying' | 'currency' | 'side';

/** Sums over trades in one currency, with no netting of risk. The two ratios are averages, weighed by value. */
export interface GroupTotal {
  name: string;
  currency: string | null;
  tradeCount: number;
  /** Those that we priced. No other is in the sums. */
  pricedCount: number;
  verdicts: VerdictCounts;
  /** Of the priced trades. */
  independentValue: number;
  /** Of the priced trades that have a mark. */
  markedValue: number;
  difference: number;
  /** The differences that favour the book, and the others: they sum to `difference`. */
  flattering: number;
  understating: number;
  outside: number;
  measures: Measures;
  reserve: Reserve;
}

/** What it takes to work a reserve out again for other marks. */
export interface ReserveSteps {
  /** Of the part that has model risk. Null where no part has. */
  modelled: Record<'fairValue' | 'expectedValue' | 'prudentValue', number> | null;
  /** The whole position's prudent value, before correlations lower it. */
  prudentOnQuotes: number;
}

/** Positions that are netted cell by cell before the prudent value is taken. */
export interface Exposure extends Reserve {
  name: string;
  currency: string | null;
  tradeCount: number;
  /** Of the net position. */
  range: Estimate;
  steps: ReserveSteps;
}

/** The book in one currency. */
export interface BookTotal extends GroupTotal {
  /** Summed over exposures, where `reserve` is summed over trades. */
  nettedReserve: Reserve;
}

export interface Headline {
  verdicts: VerdictCounts;
  alerts: Record<Severity, number>;
  /** These three have an amount a currency, or one amount where the policy's rates convert them all. */
  difference: Money[];
  range: Money[];
  /** Netted by exposure, by the policy's method: model risk, less what is booked, price uncertainty and correlation. */
  reserve: Money[];
  /** `booked` is the part of the model risk that the policy's booked reserves cover. */
  reserveLines: Record<'modelRisk' | 'booked' | 'priceUncertainty' | 'correlation', Money[]>;
}

export interface MarketChange {
  underlying: string;
  /** A fraction of the last spot. */
  spotMove: number;
  /** Of the one-year at-the-money vol, as a decimal. */
  volMove: number;
  expiriesEntered: IsoDate[];
  expiriesLeft: IsoDate[];
  modelsAdmitted: string[];
  modelsDropped: string[];
}

export interface Changes {
  runId: string;
  date: IsoDate;
  policyVersion: number;
  /** The last run's. */
  headline: Headline;
  markets: MarketChange[];
  addedTrades: string[];
  removedTrades: string[];
  /** Worst first. */
  verdicts: { id: string; from: Verdict | null; to: Verdict | null }[];
}

export interface Assessment {
  headline: Headline;
  /** Currencies that the policy's rates do not convert count one for one. */
  coverage: Coverage;
  /** The trades and the money behind those shares. */
  covered: Record<CheckKind, CoveredTrades>;
  /** In the order of the inputs' markets. */
  markets: MarketAssessment[];
  /** The same for the groups of baskets and quantos, named such as "DAX|SPX in USD". A basket's spot is 1. */
  joints: MarketAssessment[];
  /** The book's trades in order, so that one index serves the prices too; then its rejected rows. */
  trades: TradeAssessment[];
  /** A row for each currency that the policy's rates do not convert, and one for all that they do. */
  totals: BookTotal[];
  /** Converted likewise, except under `currency`. */
  groups: Record<Dimension, GroupTotal[]>;
  /** Largest adjustment first. */
  exposures: Exposure[];
  /** The 20 trades with the largest adjustment, as indices into `trades`. */
  largestReserves: number[];
  /** By severity, and within one by the money at stake. */
  alerts: Alert[];
  /** Null for a book's first run. */
  changes: Changes | null;
}
