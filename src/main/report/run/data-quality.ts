import { inScreenWords } from '../../../common/book-words.ts';
import { formatCount, formatNumber } from '../../../common/format.ts';
import { attempt } from '../../../engine/errors.ts';
import { smoothSurface } from '../../../engine/market/arbitrage/smoothing.ts';
import { type ExpirySummary, summariseExpiry } from '../../../engine/market/expiry-summary.ts';
import type { DataFinding } from '../../../engine/market/surface.ts';
import { sum } from '../../../engine/math/statistics.ts';
import type { MarketInputs } from '../../../engine/risk/run.ts';
import { type Column, proseColumn, textColumn } from '../../../presentation/tables/column.ts';
import { EXPIRY_COLUMNS } from '../../../presentation/tables/market.ts';
import { dividendColumns } from '../../../presentation/tables/records.ts';
import { type Block, type ReportSection, tableOf } from '../document/blocks.ts';
import { jointDataBlocks } from './joint-data.ts';
import { atMost, type ReportedRun } from './reported-run.ts';

const MOST_FINDINGS = 40;
const MOST_DIVIDENDS = 40;

export const FINDING_COLUMNS: Column<DataFinding>[] = [
  textColumn('Severity', ({ severity }) => (severity === 'warning' ? { value: 'Warning', tone: 'warning' } : 'Note')),
  proseColumn('Finding', ({ message }) => message),
];

/** The import's, and what smoothing moved where the policy asks for it. */
export function findingsOf({ surface, findings }: MarketInputs, { inputs }: ReportedRun): DataFinding[] {
  const smoothed = inputs.policy.calibration.smooth ? attempt(() => smoothSurface(surface).finding) : null;
  return smoothed?.ok && !findings.some(({ kind }) => kind === smoothed.value.kind)
    ? [smoothed.value, ...findings]
    : findings;
}

/** What the book's reader assumed, and the underlyings that have no market. */
export function bookFindings({ inputs }: ReportedRun): DataFinding[] {
  const messages = [...inputs.missingMarkets.map(({ message }) => message), ...inputs.book.warnings];
  return messages.map((message) => ({ kind: 'book', severity: 'warning', message: inScreenWords(message) }));
}

export function expiriesOf({ surface }: MarketInputs): ExpirySummary[] {
  return surface.slices.map((slice) => summariseExpiry(slice, surface));
}

export function dataSection(run: ReportedRun): ReportSection {
  const markets = run.inputs.markets.flatMap((market, at) => marketBlocks(run, market, at));
  const rejected = run.inputs.book.rejected.length;
  const reading =
    rejected > 0
      ? `${formatCount(rejected, 'row')} of the book could not be read: see the unpriced trades. The rest`
      : 'The book';
  const book = findingBlocks('The book', bookFindings(run), `${reading} was read with no warning.`);
  return { title: 'Data quality', blocks: [...book, ...jointDataBlocks(run.inputs), ...markets] };
}

function findingBlocks(title: string, findings: DataFinding[], whenNone: string): Block[] {
  if (findings.length === 0) return [{ kind: 'paragraph', text: whenNone }];
  const warningsFirst = findings.toSorted((a, b) => b.severity.localeCompare(a.severity));
  const { shown, rest } = atMost(warningsFirst, MOST_FINDINGS);
  return [tableOf(title, shown, FINDING_COLUMNS, rest.trim())];
}

function marketBlocks(run: ReportedRun, market: MarketInputs, at: number): Block[] {
  const { underlying, version, synthetic, surface, unchangedSince, currency, dividends } = market;
  const fitted = new Set(run.results.markets[at].sample?.expiries);
  const quotes = sum(surface.slices.map((slice) => slice.quotes.length));
  const text =
    `${synthetic ? 'Synthetic quotes' : 'Quotes'} of ${surface.date}, version ${version}: spot ` +
    `${formatNumber(surface.spot, 6)}${currency ? ` ${currency}` : ''} and ${formatCount(quotes, 'usable quote')}.` +
    (surface.date === run.header.date ? '' : ' They are older than the valuation date.') +
    (unchangedSince ? ` They are the same as on ${unchangedSince}.` : '');
  const usage = textColumn<ExpirySummary>('Fitted', ({ expiry }) =>
    fitted.has(expiry) ? 'Yes' : { value: 'No', tone: 'muted' },
  );
  const { shown, rest } = atMost(dividends, MOST_DIVIDENDS);
  const columns = dividendColumns(() => surface.spot);
  return [
    { kind: 'heading', text: underlying },
    { kind: 'paragraph', text },
    ...findingBlocks('Findings', findingsOf(market, run), 'No arbitrage or other fault was found in them.'),
    tableOf(`Expiries of ${underlying}`, expiriesOf(market), [...EXPIRY_COLUMNS, usage]),
    ...(shown.length > 0 ? [tableOf(`Dividends of ${underlying}`, shown, columns, rest.trim())] : []),
  ];
}
