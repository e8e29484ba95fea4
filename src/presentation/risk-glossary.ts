// The words of a validation, the same on screens, in the terminal and in reports.
import type { AlertKind, Dimension, Severity, VerdictCounts } from '../engine/risk/assessment.ts';

export interface GlossaryEntry {
  label: string;
  hint: string;
}

/** Look a trade up with `verdict ?? 'unmarked'`. Worst first. */
export const VERDICTS: Record<keyof VerdictCounts, GlossaryEntry> = {
  breach: { label: 'Breach', hint: 'The mark is outside the range by more than the tolerance.' },
  unpriced: {
    label: 'Unpriced',
    hint: 'The trade could not be priced and has no outside price that counts, so its mark is unchecked.',
  },
  review: { label: 'Review', hint: 'The mark is outside the range, but by no more than the tolerance.' },
  pass: { label: 'Pass', hint: 'The mark is within the range, or outside it by no more than Monte Carlo noise.' },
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
  correlation: 'Correlation',
  'beyond-quotes': 'Beyond the quotes',
  unpriced: 'Unpriced',
  'external-price': 'Outside price',
  'past-disagrees': 'Past disagrees',
  called: 'Note was called',
  'doubtful-term': 'Doubtful term',
  assumption: 'Assumed past',
  currency: 'Currency',
  'stale-data': 'Stale market data',
  arbitrage: 'Arbitrage in quotes',
  'hand-edit': 'Hand edits',
  'data-quality': 'Data quality',
  'policy-override': 'Policy overridden',
};

export const GLOSSARY = {
  cell: { label: 'Cell', hint: 'One model, fitted under one error functional by one procedure.' },
  admitted: {
    label: 'Counts',
    hint: 'A cell counts for a trade if its model fits the day’s quotes about as well as the best one does, and the policy allows that model for the product. On the market basis it must also reprice the market without extreme weights, and near a limit it counts in part.',
  },
  marketSurface: {
    label: 'Market surface',
    hint: 'The day’s one arbitrage-free surface through the quotes. Anchored prices and local vol rest on it.',
  },
  effectiveSample: {
    label: 'Effective sample',
    hint: 'The share of a cell’s paths that stay effective once they are weighted to reprice the market.',
  },
  mark: { label: 'Mark', hint: 'The trader’s value of one unit.' },
  verdict: { label: 'Verdict', hint: 'Where the mark lies against the trade’s range.' },
  independent: {
    label: 'Independent',
    hint: 'The independent price: of the cells that count, the mean of the middle half on the market basis and the median on the fitted basis, unless the policy names a reference cell.',
  },
  difference: {
    label: 'Difference',
    hint: 'Quantity times the mark less the independent price. Above zero, the mark flatters the book.',
  },
  independentValue: { label: 'Independent value', hint: 'The priced trades at their independent prices.' },
  flattering: { label: 'Flattering', hint: 'The differences that favour the book.' },
  understating: { label: 'Understating', hint: 'The differences that go against the book.' },
  differenceFraction: { label: 'In percent', hint: 'The mark less the independent price, over the independent price.' },
  judgedRange: { label: 'Range', hint: 'The prices that the verdict allows, on the run’s basis.' },
  marketRange: {
    label: 'Market range',
    hint: 'From the lowest to the highest anchored price among the cells that count, widened by the quotes’ bid and ask, by extrapolation and by correlation. A quoted European has its own bid and ask.',
  },
  fittedRange: {
    label: 'Range as fitted',
    hint: 'From the lowest to the highest price as fitted, among the models that fit the quotes and that the policy allows for the product. It includes a cell that the market basis leaves out only for its weights.',
  },
  wholeRange: { label: 'All cells', hint: 'The lowest and highest price when the cells that are left out count too.' },
  fitError: {
    label: 'Fit error',
    hint: 'What anchoring takes out of the range as fitted: the models’ misses on the quoted options. It is no part of the market range.',
  },
  modelSpread: { label: 'Model', hint: 'What the models still disagree on once each reprices the market.' },
  bidAsk: {
    label: 'Bid and ask',
    hint: 'What the quotes’ own spread leaves open, or the policy’s half-spread where they have none.',
  },
  extrapolation: {
    label: 'Extrapolation',
    hint: 'What lower and higher vols beyond the quoted strikes and expiries do to the price.',
  },
  correlationSpread: {
    label: 'Correlation',
    hint: 'What the low and high correlations do to the price: the file’s, or else the policy’s shift to either side.',
  },
  impliedCorrelation: {
    label: 'The mark implies',
    hint: 'The correlation at which the independent price would be the mark, with all pairs moving together. Beyond the low and high it is extrapolated.',
  },
  volPoints: {
    label: 'In vega',
    hint: 'The difference as vol points: of the whole surface on the market basis, and at the money on the fitted basis. Blank where the trade has no clear vega.',
  },
  outside: { label: 'Outside', hint: 'The money by which a position lies beyond its range and its noise.' },
  tolerance: { label: 'Tolerance', hint: 'How far outside the range a mark may lie before it is a breach.' },
  /** `margin` in the policy and in JSON, but to a banker that word means collateral. */
  rangeLimit: { label: 'Range limit', hint: 'The widest range of prices that raises no alert. It changes no verdict.' },
  justifying: {
    label: 'Cells near the mark',
    hint: 'The cells, whether they count or not, whose price on the run’s basis is within tolerance and noise of the mark.',
  },
  standardError: {
    label: 'Monte Carlo error',
    hint: 'One standard error, shown after ±. A figure within three of them of zero may be noise.',
  },
  range: {
    label: 'Range in money',
    hint: 'Cont’s measure: the position’s value at the high end of its range less that at the low end.',
  },
  normalisedRange: {
    label: 'Normalised range',
    hint: 'Ender’s measure: each cell’s price is divided by its own vanilla to take out fitting error; then range over mean.',
  },
  dispersion: {
    label: 'Deviation / mean',
    hint: 'Guillaume and Schoutens’s measure: the standard deviation of the prices that count over their mean.',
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
  correlationPart: {
    label: 'Correlation',
    hint: 'The standard deviation of a value that lies evenly between those at the low and the high correlations.',
  },
  fairValue: {
    label: 'Fair value',
    hint: 'The position at its mark or, as the policy says, at the independent price.',
  },
  expectedValue: {
    label: 'Expected value',
    hint: 'The mean over the cells that count. Models that count in full weigh the same.',
  },
  prudentValue: {
    label: 'Prudent value',
    hint: 'Where the position could be exited at the policy’s confidence. On the fitted basis it is a quantile of the cells that count. On the market basis it is that quantile of a normal law with their mean and deviation, less an allowance for bid and ask and for extrapolation. A basket or a quanto has one for correlation too.',
  },
  reserve: {
    label: 'Reserve',
    hint: 'From fair value toward prudent value, after Regulation (EU) 2016/101: model risk, less any booked reserve, plus price uncertainty and correlation. Never negative.',
  },
  modelRisk: {
    label: 'Model risk',
    hint: 'The part of the reserve that is due to the choice of model and calibration (Article 11). On the market basis Europeans and digitals have none.',
  },
  booked: {
    label: 'Booked reserve',
    hint: 'Reserves for model risk that the accounts hold already, as the policy lists them. They are deducted from the book’s model risk, down to zero.',
  },
  priceUncertainty: {
    label: 'Price uncertainty',
    hint: 'The part of the reserve that is due to the quotes’ bid and ask, to extrapolation and to the marks of Europeans and digitals (Article 9). The fitted basis has none.',
  },
  correlation: {
    label: 'Correlation',
    hint: 'The part of the reserve that is due to the correlations of baskets and quantos, which no quote fixes (Article 9).',
  },
  method1: { label: 'Method 1', hint: '(1 − α) × (fair value − prudent value). By default α is 50%.' },
  method2: {
    label: 'Method 2',
    hint: 'Fair value − prudent value − α × (expected value − prudent value). By default α is 50%.',
  },
  exposure: { label: 'Exposure', hint: 'Positions that are netted, cell by cell, before the prudent value is taken.' },
  stake: { label: 'At stake', hint: 'The money that the alert puts in doubt. Stakes overlap, so do not add them.' },
} as const satisfies Record<string, GlossaryEntry>;

/** All but the last make up the market range. */
export const SPREAD_PARTS = [
  { key: 'model', term: GLOSSARY.modelSpread },
  { key: 'bidAsk', term: GLOSSARY.bidAsk },
  { key: 'extrapolation', term: GLOSSARY.extrapolation },
  { key: 'correlation', term: GLOSSARY.correlationSpread },
  { key: 'fitError', term: GLOSSARY.fitError },
] as const;

export function spreadPartsOf(hasCorrelation: boolean): (typeof SPREAD_PARTS)[number][] {
  return SPREAD_PARTS.filter(({ key }) => hasCorrelation || key !== 'correlation');
}
