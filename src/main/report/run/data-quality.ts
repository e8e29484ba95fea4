import { formatCount, formatNumber } from '../../../common/format.ts';
import { attempt } from '../../../engine/errors.ts';
import { smoothSurface } from '../../../engine/market/arbitrage/smoothing.ts';
import { type ExpirySummary, summariseExpiry } from '../../../engine/market/expiry-summary.ts';
import type { DataFinding } from '../../../engine/market/surface.ts';
import { sum } from '../../../engine/math/statistics.ts';
import type { MarketInputs } from '../../../engine/risk/run.ts';
import { type Block, type RowColumn, type Section, tableOf } from '../document/blocks.ts';
import { atMost, type Subject } from './subject.ts';

const MOST_FINDINGS = 40;

export const FINDING_COLUMNS: RowColumn<DataFinding>[] = [
  {
    title: 'Severity',
    cell: ({ severity }) => (severity === 'warning' ? { value: 'Warning', tone: 'warning' } : 'Note'),
  },
  { title: 'Finding', cell: ({ message }) => message },
];

export const EXPIRY_COLUMNS: RowColumn<ExpirySummary>[] = [
  { title: 'Expiry', format: 'date', cell: ({ expiry }) => expiry },
  { title: 'Years', format: 'number', decimals: 2, cell: ({ years }) => years },
  { title: 'Forward', format: 'number', decimals: 2, cell: ({ forward }) => forward },
  { title: 'Zero rate', format: 'percent', cell: ({ zeroRate }) => zeroRate },
  { title: 'Implied yield', format: 'percent', cell: ({ dividendYield }) => dividendYield },
  { title: 'At-the-money vol', format: 'percent', cell: ({ atmVol }) => atmVol },
  { title: 'Quotes', format: 'money', cell: ({ quotes }) => quotes },
  { title: 'Lowest strike', format: 'number', decimals: 2, cell: ({ lowestStrike }) => lowestStrike },
  { title: 'Highest strike', format: 'number', decimals: 2, cell: ({ highestStrike }) => highestStrike },
];

/** The import's, and what smoothing moved where the policy asks for it. */
export function findingsOf({ surface, findings }: MarketInputs, { inputs }: Subject): DataFinding[] {
  const smoothed = inputs.policy.calibration.smooth ? attempt(() => smoothSurface(surface).finding) : null;
  return smoothed?.ok && !findings.some(({ kind }) => kind === smoothed.value.kind)
    ? [smoothed.value, ...findings]
    : findings;
}

/** What the book's reader assumed, and the underlyings that have no market. */
export function bookFindings({ inputs }: Subject): DataFinding[] {
  const messages = [...inputs.missingMarkets.map(({ message }) => message), ...inputs.book.warnings];
  return messages.map((message) => ({ kind: 'book', severity: 'warning', message }));
}

export function expiriesOf({ surface }: MarketInputs): ExpirySummary[] {
  return surface.slices.map((slice) => summariseExpiry(slice, surface.spot));
}

export function dataSection(subject: Subject): Section {
  const markets = subject.inputs.markets.flatMap((market, at) => marketBlocks(subject, market, at));
  const rejected = subject.inputs.book.rejected.length;
  const reading =
    rejected > 0
      ? `${formatCount(rejected, 'row')} of the book could not be read: see the unpriced trades. The rest`
      : 'The book';
  const book = findingBlocks('The book', bookFindings(subject), `${reading} was read with no warning.`);
  return { title: 'Data quality', blocks: [...book, ...markets] };
}

function findingBlocks(title: string, findings: DataFinding[], whenNone: string): Block[] {
  if (findings.length === 0) return [{ kind: 'paragraph', text: whenNone }];
  const warningsFirst = findings.toSorted((a, b) => b.severity.localeCompare(a.severity));
  const { shown, rest } = atMost(warningsFirst, MOST_FINDINGS);
  return [tableOf(title, shown, FINDING_COLUMNS, rest.trim())];
}

function marketBlocks(subject: Subject, market: MarketInputs, at: number): Block[] {
  const { underlying, version, synthetic, surface, unchangedSince } = market;
  const fitted = new Set(subject.results.markets[at].sample?.expiries);
  const quotes = sum(surface.slices.map((slice) => slice.quotes.length));
  const text =
    `${synthetic ? 'Synthetic quotes' : 'Quotes'} of ${surface.date}, version ${version}: spot ` +
    `${formatNumber(surface.spot, 6)} and ${formatCount(quotes, 'usable quote')}.` +
    (surface.date === subject.header.date ? '' : ' They are older than the valuation date.') +
    (unchangedSince ? ` They are the same as on ${unchangedSince}.` : '');
  const usage: RowColumn<ExpirySummary> = {
    title: 'Fitted',
    cell: ({ expiry }) => (fitted.has(expiry) ? 'Yes' : { value: 'No', tone: 'muted' }),
  };
  return [
    { kind: 'heading', text: underlying },
    { kind: 'paragraph', text },
    ...findingBlocks('Findings', findingsOf(market, subject), 'No arbitrage or other fault was found in them.'),
    tableOf(`Expiries of ${underlying}`, expiriesOf(market), [...EXPIRY_COLUMNS, usage]),
  ];
}
