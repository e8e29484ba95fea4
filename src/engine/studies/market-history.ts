import { addDays, addMonths } from '../market/dates.ts';
import type { Surface } from '../market/surface.ts';
import { surfaceVolAt } from '../market/surface-vols.ts';
import { forwardAt, termStructureOf } from '../market/term-structure.ts';
import { mean, standardDeviation } from '../math/statistics.ts';
import type { StudyDay } from './day.ts';
import { over, pairedCorrelation, present } from './figures.ts';
import {
  daysEntry,
  entry,
  type Figure,
  hasContent,
  type Series,
  type StudyChart,
  type StudyFinding,
  table,
} from './findings.ts';
import { chartGroup, lineChart } from './plots.ts';

// Detlefsen, section 2.1.

const ATM_TENORS = { '1 month': 1 / 12, '6 months': 0.5, '1 year': 1 };
const SHORTEST_DAYS = 14;
const MATURITIES = [
  { name: 'Short', beforeMonths: 3 },
  { name: 'Medium', beforeMonths: 12 },
  { name: 'Long', beforeMonths: 60 },
];
const STRIKES = ['low', 'ATM', 'high'];
const WIDEST_DISTANCE = 0.5;
/** How far from the spot a strike is at the money: the paper's first, then narrower ones for narrow surfaces. */
const BANDS = [0.1, 0.05, 0.025];
const ROUNDING = 1e-6;

function atmVolAt(surface: Surface, years: number): number {
  return surfaceVolAt(surface, years, forwardAt(termStructureOf(surface), years));
}

export function summariseSurface(
  surface: Surface,
): Pick<StudyDay, 'spot' | 'atmVol' | 'longestExpiryYears' | 'moneynessRange'> {
  const { spot, slices } = surface;
  const strikes = slices.flatMap(({ quotes }) => [quotes[0].strike, quotes[quotes.length - 1].strike]);
  return {
    spot,
    atmVol: atmVolAt(surface, ATM_TENORS['6 months']),
    longestExpiryYears: slices[slices.length - 1].years,
    moneynessRange: [Math.min(...strikes) / spot, Math.max(...strikes) / spot],
  };
}

/** What the surfaces alone say, with no study run. */
export function marketFindings(surfaces: readonly Surface[]): StudyFinding[] {
  const dates = surfaces.map(({ date }) => date);
  const lines = (title: string, format: StudyChart['format'], series: Series[]): StudyChart =>
    lineChart(title, format, dates, series);
  const spots = [{ name: 'Spot', values: surfaces.map(({ spot }) => spot) }];
  const vols = Object.entries(ATM_TENORS).map(([name, years]) => ({
    name,
    values: surfaces.map((surface) => atmVolAt(surface, years)),
  }));
  const band = BANDS.find((width) => hasBothWings(surfaces, width)) ?? BANDS[0];
  const buckets = bucketSeries(surfaces, band);
  const byMaturity = MATURITIES.map(({ name }, index) =>
    lines(`${name} maturities`, 'percent', buckets.slice(index * STRIKES.length, (index + 1) * STRIKES.length)),
  );
  const note = bucketNote(band);
  return [
    chartGroup('spot', 'Spot', 'On the days that have a surface.', [lines('Spot', 'number', spots)]),
    chartGroup('atm-vol', 'At-the-money vol', 'At the forward; flat beyond the quoted expiries.', [
      lines('At-the-money vol', 'percent', vols),
    ]),
    chartGroup('buckets', 'Mean vol by maturity and strike', note, [
      lines('All nine', 'percent', buckets),
      ...byMaturity,
    ]),
    bucketCorrelations(buckets, note),
  ].filter(hasContent);
}

function bucketNote(band: number): string {
  const [low, high] = [1 - band, 1 + band].map((level) => `${Number((level * 100).toFixed(1))}%`);
  const narrowed = band === BANDS[0] ? '' : ' The usual 90% to 110% would leave a wing without quotes.';
  return `Short: two weeks to three months; medium: to a year; long: to five years. ATM strikes are ${low} to ${high} of the spot.${narrowed}`;
}

/** -1 where it is too far from the money to count. */
function strikeBucket(moneyness: number, band: number): number {
  const distance = Math.abs(moneyness - 1) - ROUNDING;
  if (distance > WIDEST_DISTANCE) return -1;
  return distance <= band ? 1 : 1 + Math.sign(moneyness - 1);
}

function hasBothWings(surfaces: readonly Surface[], band: number): boolean {
  const hasWing = ({ slices, spot }: Surface, wing: number): boolean =>
    slices.some(({ quotes }) => quotes.some(({ strike }) => strikeBucket(strike / spot, band) === wing));
  return 2 * surfaces.filter((surface) => hasWing(surface, 0) && hasWing(surface, 2)).length > surfaces.length;
}

function bucketSeries(surfaces: readonly Surface[], band: number): Series[] {
  const byDay = surfaces.map((surface) => bucketMeans(surface, band));
  const names = MATURITIES.flatMap(({ name }) => STRIKES.map((strike) => `${name} ${strike}`));
  return names.map((name, bucket) => ({ name, values: byDay.map((means) => means[bucket]) }));
}

function bucketMeans({ date, spot, slices }: Surface, band: number): Figure[] {
  const vols = Array.from({ length: MATURITIES.length * STRIKES.length }, (): number[] => []);
  const limits = MATURITIES.map(({ beforeMonths }) => addMonths(date, beforeMonths));
  for (const { expiry, quotes } of slices) {
    const maturity = limits.findIndex((limit) => expiry < limit);
    if (maturity < 0 || expiry < addDays(date, SHORTEST_DAYS)) continue;
    for (const { strike, impliedVol } of quotes) {
      const bucket = strikeBucket(strike / spot, band);
      if (bucket >= 0) vols[maturity * STRIKES.length + bucket].push(impliedVol);
    }
  }
  return vols.map((bucket) => over(bucket, mean));
}

function bucketCorrelations(buckets: Series[], note: string): StudyFinding {
  const rows = buckets.map(({ name, values }) => [
    entry('bucket', 'Bucket', name),
    daysEntry(present(values).length),
    entry('mean', 'Mean', over(values, mean), 'percent'),
    entry('deviation', 'Deviation', over(values, standardDeviation), 'percent'),
    ...buckets.map((other) => entry(other.name, other.name, pairedCorrelation(values, other.values), 'ratio')),
  ]);
  return table('bucket-correlations', 'Correlations between the buckets', note, rows);
}
