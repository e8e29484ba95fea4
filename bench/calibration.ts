import { calibrate } from '../src/engine/calibration/calibrate.ts';
import type { CalibrationResult, PreviousFit } from '../src/engine/calibration/request.ts';
import { type CalibrationSettings, calibrationSettingsSchema } from '../src/engine/calibration/settings.ts';
import { addDays } from '../src/engine/market/dates.ts';
import type { Surface } from '../src/engine/market/surface.ts';
import { median, sum } from '../src/engine/math/statistics.ts';
import { models } from '../src/engine/models/index.ts';
import { readDaxReference } from '../test/support/reference-surface.ts';
import { hasSharedData } from '../test/support/shared-data.ts';
import { quantLibPeer } from './quantlib.ts';
import { type BenchSection, report } from './section.ts';

const COMPARED = ['heston', 'bates'];
const REPEATS = 5;
const CHAIN_SIZES = [1750, 3500, 7000];
const CHAIN_EXPIRIES = 35;

interface PeerFit {
  milliseconds: number;
  error: number;
}

export const calibrationSection: BenchSection = {
  name: 'calibration',
  title: 'Calibration (CPU time on one thread, the median of several runs)',
  async run(): Promise<void> {
    if (hasSharedData) compareOnDax();
    else report('The DAX of 5 July 2002', 'needs ../shared');
    scaleWithQuotes();
  },
};

export function cpuMilliseconds(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

function calibrateHere(
  surface: Surface,
  overrides: Partial<CalibrationSettings>,
  previousFits: PreviousFit[] = [],
): CalibrationResult {
  const settings = calibrationSettingsSchema.parse({ region: 'all', ...overrides });
  return calibrate({ surface, settings, volatilityIndex: null, previousFits }, cpuMilliseconds);
}

function medianMilliseconds(work: () => unknown, repeats = REPEATS): number {
  const times = Array.from({ length: repeats }, () => {
    const started = cpuMilliseconds();
    work();
    return cpuMilliseconds() - started;
  });
  return median(times);
}

function compareOnDax(): void {
  const { surface, startingParameters } = readDaxReference();
  const peerFits = fitByQuantLib();
  if (!peerFits) report('QuantLib (libquantlib0-dev and a C++ compiler)', 'not installed');
  const global = medianMilliseconds(() => calibrateHere(surface, { models: COMPARED }));

  for (const [index, model] of COMPARED.entries()) {
    const cell = { model, functional: 'iv-rmse', procedure: 'previous-day' };
    const grid = { models: [model], functionals: [cell.functional], procedures: [cell.procedure] };
    const fits = Array.from({ length: REPEATS }, () => {
      const [{ outcome }] = calibrateHere(surface, grid, [{ ...cell, parameters: startingParameters[model] }]).cells;
      if (!outcome.ok) throw new Error(outcome.reason);
      return { milliseconds: outcome.value.search.milliseconds, error: outcome.value.errors[cell.functional] };
    });
    const ours = { milliseconds: median(fits.map((fit) => fit.milliseconds)), error: fits[0].error };
    reportLocalFit(models.get(model).label, ours, peerFits?.[index]);
  }

  report('Global search, Heston and Bates x ap, rp, ai, ri', `${global.toFixed(0)} ms`);
  if (peerFits) {
    const share = global / (4 * sum(peerFits.map((fit) => fit.milliseconds)));
    report("  over QuantLib's local fits, four of each model", share.toFixed(3), {
      text: 'at most 0.5',
      met: share <= 0.5,
    });
  }
  const daily = medianMilliseconds(() => calibrateHere(surface, { region: 'default' }), 3);
  report('Global search, the 24 default cells', `${daily.toFixed(0)} ms`);
}

function reportLocalFit(label: string, ours: PeerFit, peer: PeerFit | undefined): void {
  const describe = (who: string, { milliseconds, error }: PeerFit): void =>
    report(`${label}, ${who} (to ${(100 * error).toFixed(4)} vol points)`, `${milliseconds.toFixed(1)} ms`);
  describe("our local fit from QuantLib's start", ours);
  if (!peer) return;
  describe("QuantLib's", peer);
  const ratio = peer.milliseconds / ours.milliseconds;
  report('  times faster', ratio.toFixed(1), { text: '10', met: ratio >= 10 && ours.error <= 1.005 * peer.error });
}

/** In the order of COMPARED. */
function fitByQuantLib(): PeerFit[] | null {
  const run = quantLibPeer('calibration');
  if (!run) return null;
  const { surface, days, zeroRates, startingParameters } = readDaxReference();
  const starts = COMPARED.flatMap((model) =>
    models.get(model).parameters.map(({ name }) => startingParameters[model][name]),
  );
  const rows = surface.slices.flatMap(({ quotes }, column) =>
    quotes.map(({ strike, impliedVol }) => `${days[column]} ${zeroRates[column]} ${strike} ${impliedVol}`),
  );
  const input = [surface.spot, ...starts, ...rows].join('\n');
  const runs = Array.from({ length: 3 }, () =>
    run(input)
      .split('\n')
      .map((line) => line.split(' ').map(Number)),
  );
  return COMPARED.map((_, row) => ({
    milliseconds: 1000 * median(runs.map((lines) => lines[row][1])),
    error: runs[0][row][2],
  }));
}

function scaleWithQuotes(): void {
  const times = CHAIN_SIZES.map((size) => {
    const surface = syntheticChain(size);
    const milliseconds = medianMilliseconds(() => calibrateHere(surface, { models: COMPARED, functionals: ['ai'] }), 3);
    report(`Heston and Bates on a synthetic chain of ${size} quotes`, `${milliseconds.toFixed(0)} ms`);
    return milliseconds;
  });
  const growth = times[times.length - 1] / times[0];
  report('  time for four times the quotes', `x ${growth.toFixed(1)}`, { text: 'linear', met: growth <= 4.4 });
}

/** One week to five years, with a skew that decays by a power of time. */
export function syntheticChain(size: number): Surface {
  const date = '2024-01-02';
  const strikeCount = size / CHAIN_EXPIRIES;
  const slices = Array.from({ length: CHAIN_EXPIRIES }, (_, index) => {
    const days = Math.round(7 * 260 ** (index / (CHAIN_EXPIRIES - 1)));
    const years = days / 365;
    const quotes = Array.from({ length: strikeCount }, (_, step) => {
      const distance = -0.8 + (1.15 * step) / (strikeCount - 1);
      const impliedVol =
        0.19 - 0.02 * Math.exp(-3 * years) + (-0.17 * distance + 0.08 * distance ** 2) * years ** -0.05;
      return { strike: 100 * Math.exp(distance * Math.sqrt(years)), impliedVol };
    });
    return { expiry: addDays(date, days), years, forward: 100, discount: 1, quotes };
  });
  return { date, spot: 100, slices };
}
