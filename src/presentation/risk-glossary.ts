// The words of a validation, the same on screens, in the terminal and in reports.
import type { AlertKind, Dimension, Severity, VerdictCounts } from '../engine/risk/assessment.ts';

export interface GlossaryEntry {
  label: string;
  hint: string;
}

/** Look a trade up with `verdict ?? 'unmarked'`. Worst first. */
export const VERDICTS: Record<keyof VerdictCounts, GlossaryEntry> = {
  breach: { label: 'Breach', hint: 'The mark is outside the admitted range by more than the tolerance.' },
  unpriced: { label: 'Unpriced', hint: 'The trade could not be priced, so its mark is not checked.' },
  review: { label: 'Review', hint: 'The mark is outside the admitted range, but by no more than the tolerance.' },
  pass: { label: 'Pass', hint: 'The mark is within the admitted range, widened by its Monte Carlo noise.' },
  unmarked: { label: 'No mark', hint: 'Priced, but the book gives no mark to check.' },
};

export const VERDICT_TONES = {
  breach: 'bad',
  unpriced: 'warning',
  review: 'warning',
  pass: 'good',
  unmarked: 'neutral',
} as const;

export const SEVERITY_LABELS: Record<Severity, string> = { critical: 'Critical', warning: 'Warning', info: 'Note' };

export const SEVERITY_TONES = { critical: 'bad', warning: 'warning', info: 'info' } as const;

export const DIMENSION_LABELS: Record<Dimension, string> = {
  desk: 'Desk',
  trader: 'Trader',
  product: 'Product',
  underlying: 'Underlying',
  currency: 'Currency',
  side: 'Long or short',
};

export const ALERT_LABELS: Record<AlertKind, string> = {
  'mark-breach': 'Mark in breach',
  'mark-review': 'Mark to review',
  'stale-mark': 'Stale mark',
  'mark-date': 'Mark of another date',
  'leaning-marks': 'Marks lean one way',
  'model-risk': 'Model risk',
  'calibration-risk': 'Calibration risk',
  'noisy-verdict': 'Too few paths',
  'simulation-bias': 'Simulation bias',
  'poor-fit': 'Poor fit',
  'few-models': 'Too few models',
  'failed-cells': 'Failed cells',
  'no-reference-cell': 'No reference cell',
  'price-jump': 'Price jump',
  'parameter-jump': 'Parameter jump',
  'barrier-near-spot': 'Barrier near spot',
  'beyond-quotes': 'Beyond the quotes',
  unpriced: 'Unpriced',
  'past-disagrees': 'Past disagrees',
  'doubtful-term': 'Doubtful term',
  assumption: 'Assumed past',
  currency: 'Currency',
  'stale-data': 'Stale market data',
  arbitrage: 'Arbitrage in quotes',
  'data-quality': 'Data quality',
  'policy-override': 'Policy overridden',
};

export const GLOSSARY = {
  cell: { label: 'Cell', hint: 'One model, fitted under one error functional by one procedure.' },
  admitted: {
    label: 'Admitted',
    hint: 'A model counts toward ranges only if it fits the day’s quotes about as well as the best one does.',
  },
  mark: { label: 'Mark', hint: 'The trader’s value of one unit.' },
  verdict: { label: 'Verdict', hint: 'Where the mark lies against the prices of the admitted cells.' },
  independent: {
    label: 'Independent',
    hint: 'The independent price: the median of the admitted cells, or the reference cell that the policy names.',
  },
  difference: {
    label: 'Difference',
    hint: 'Quantity times the mark less the independent price. Above zero, the mark flatters the book.',
  },
  independentValue: { label: 'Independent value', hint: 'The priced trades at their independent prices.' },
  flattering: { label: 'Flattering', hint: 'The differences that favour the book.' },
  understating: { label: 'Understating', hint: 'The differences that go against the book.' },
  differenceFraction: { label: 'In percent', hint: 'The mark less the independent price, over the independent price.' },
  admittedRange: { label: 'Admitted range', hint: 'The lowest and highest price among the models that fit.' },
  wholeRange: { label: 'All cells', hint: 'The lowest and highest price when the models that do not fit count too.' },
  volPoints: {
    label: 'In vega',
    hint: 'The difference as points of at-the-money volatility. Blank where the trade has no clear vega.',
  },
  outside: { label: 'Outside', hint: 'The money by which a position lies beyond the admitted range and its noise.' },
  tolerance: { label: 'Tolerance', hint: 'How far outside the range a mark may lie before it is a breach.' },
  margin: { label: 'Margin', hint: 'The widest range of prices that raises no alert.' },
  justifying: {
    label: 'Justified by',
    hint: 'The cells, admitted or not, whose price is within tolerance and noise of the mark.',
  },
  standardError: {
    label: 'Monte Carlo error',
    hint: 'One standard error, shown after ±. A figure within three of them of zero may be noise.',
  },
  range: { label: 'Range', hint: 'Cont’s measure: the position’s highest value in an admitted cell less its lowest.' },
  normalisedRange: {
    label: 'Normalised range',
    hint: 'Ender’s measure: each cell’s price is divided by its own vanilla to take out fitting error; then range over mean.',
  },
  dispersion: {
    label: 'Deviation / mean',
    hint: 'Guillaume and Schoutens’s measure: the standard deviation of the admitted prices over their mean.',
  },
  modelPart: { label: 'Model', hint: 'The standard deviation between the models’ mean values, net of noise.' },
  functionalPart: {
    label: 'Functional',
    hint: 'The standard deviation between the error functionals of one model, net of noise.',
  },
  procedurePart: {
    label: 'Procedure',
    hint: 'The standard deviation between the procedures of one model and functional, net of noise.',
  },
  fairValue: {
    label: 'Fair value',
    hint: 'The position at its mark or, as the policy says, at the independent price.',
  },
  expectedValue: { label: 'Expected value', hint: 'The mean over the admitted cells, each model weighing the same.' },
  prudentValue: {
    label: 'Prudent value',
    hint: 'Where the position could be exited at the policy’s confidence: the weighted quantile of the admitted cells, each model weighing the same, with no interpolation.',
  },
  reserve: {
    label: 'Model-risk adjustment',
    hint: 'The reserve from fair value toward prudent value, after Regulation (EU) 2016/101. Never negative.',
  },
  method1: { label: 'Method 1', hint: '(1 − α) × (fair value − prudent value). By default α is 50%.' },
  method2: {
    label: 'Method 2',
    hint: 'Fair value − prudent value − α × (expected value − prudent value). By default α is 50%.',
  },
  exposure: { label: 'Exposure', hint: 'Positions that are netted, cell by cell, before the prudent value is taken.' },
  stake: { label: 'At stake', hint: 'The money that the alert puts in doubt. Stakes overlap, so do not add them.' },
} as const satisfies Record<string, GlossaryEntry>;
