import { formatFixed } from '../src/common/format.ts';
import { calibrate } from '../src/engine/calibration/calibrate.ts';
import { calibrationSettingsSchema } from '../src/engine/calibration/settings.ts';
import { resultOf } from '../src/engine/errors.ts';
import { impliedVolAt } from '../src/engine/local-vol/pricing.ts';
import { blackPrice, blackVega } from '../src/engine/market/black.ts';
import type { Surface } from '../src/engine/market/surface.ts';
import { discountAt, forwardAt, termStructureOf } from '../src/engine/market/term-structure.ts';
import { mean } from '../src/engine/math/statistics.ts';
import { dynamicsOfFit } from '../src/engine/models/index.ts';
import type { EuropeanContract } from '../src/engine/products/contract.ts';
import { tradingDayTimes } from '../src/engine/products/schedule.ts';
import { defaultPolicy } from '../src/engine/risk/policy/policy.ts';
import { batchError } from '../src/engine/simulation/estimate/batch-error.ts';
import type { SimulationResult } from '../src/engine/simulation/request.ts';
import { simulate } from '../src/engine/simulation/simulate.ts';
import { hasSharedData } from '../test/support/shared-data.ts';
import { REAL_SETS, type RealSet, readRealSurfaces } from './real-surfaces.ts';
import { type BenchSection, report } from './section.ts';

/** In vol, by model. */
const TARGETS = { 'local-vol': 0.0015, 'heston-lsv-50': 0.0025, 'heston-lsv-100': 0.0025 };
/** Runs on the default paths and steps, at up to this vol. The noise grows with it, so a day above gets one long run. */
const [SEEDS, USUAL_VOL] = [16, 0.4];
const MATURITIES = [1 / 12, 1 / 4, 1];
const DEVIATIONS = [-2, -1, 0, 1, 2];
/** Beside each set's last day. */
const HARD_DAYS: Partial<Record<RealSet, string[]>> = { 'DAX 2006 to 2011': ['2007-03-15', '2008-11-20'] };

/** Vanillas from the paths, with the spot as their only control, against the forward equation. */
async function reprice(name: RealSet, surface: Surface): Promise<void> {
  const settings = calibrationSettingsSchema.parse({ models: Object.keys(TARGETS) });
  const { cells: all } = calibrate({ surface, settings, volatilityIndex: null, previousFits: [] }, () => 0);
  const fits = all.filter(({ scenario }) => !scenario).map(({ model, outcome }) => ({ model, ...resultOf(outcome) }));
  const { localVol } = fits[0].surface ?? { localVol: { periods: [] } };
  const curves = termStructureOf(surface);
  const tradingDays = tradingDayTimes(surface.date, new Set(), [{ maturity: 1.1 }]);
  const lastQuoted = Math.max(...surface.slices.map(({ years }) => years), MATURITIES[0]);
  const options = MATURITIES.filter((years) => years <= lastQuoted).flatMap((least) => {
    const years = tradingDays.find((day) => day >= least) ?? least;
    const volAt = (logStrike: number): number => impliedVolAt(localVol, years, logStrike) ?? Number.NaN;
    const market = { years, forward: forwardAt(curves, years), discount: discountAt(curves, years) };
    return DEVIATIONS.map((deviations) => {
      const logStrike = deviations * volAt(0) * Math.sqrt(years);
      const optionType = deviations > 0 ? 'call' : 'put';
      return { ...market, optionType, strike: market.forward * Math.exp(logStrike), vol: volAt(logStrike) } as const;
    });
  });
  const contracts = options.map(
    ({ optionType, strike, years }): EuropeanContract => ({
      kind: 'european',
      optionType,
      strike,
      start: 0,
      maturity: years,
    }),
  );
  const cells = fits.map((fit) => dynamicsOfFit(fit.model, fit));
  const atTheMoney = options[DEVIATIONS.indexOf(0)].vol;
  const usual = defaultPolicy().simulation;
  const longRun = { ...usual, paths: usual.paths * SEEDS * Math.ceil((atTheMoney / USUAL_VOL) ** 2) };
  const runs: SimulationResult[] = [];
  for (const settings of atTheMoney > USUAL_VOL
    ? [longRun]
    : Array.from({ length: SEEDS }, (_, seed) => ({ ...usual, seed }))) {
    runs.push(await simulate({ curves, tradingDays, cells, contracts, settings, simulateVanillas: true }));
  }
  for (const [cell, [model, target]] of Object.entries(TARGETS).entries()) {
    const prices = runs.map((outcomes) => resultOf(outcomes[cell]));
    const bySeed = options.map((_, at) => prices.map((each) => each.values[at]));
    const [values, standardErrors] = [
      bySeed.map(mean),
      runs.length > 1 ? bySeed.map(batchError) : prices[0].standardErrors,
    ];
    const [worst] = options
      .map((option, at) => ({
        miss: Math.abs(values[at] - blackPrice(option)) / blackVega(option),
        error: standardErrors[at] / blackVega(option),
      }))
      .sort((a, b) => b.miss - a.miss);
    const figure = `${formatFixed(100 * worst.miss, 2)} ± ${formatFixed(100 * worst.error, 2)}`;
    report(`${name}, ${surface.date}, ${model}`, figure, {
      text: formatFixed(100 * target, 2),
      met: worst.miss <= target,
    });
  }
}

export const repricingSection: BenchSection = {
  name: 'repricing',
  title: 'The largest miss of the derived models’ paths on their own surface, in vol points',
  long: true,
  async run(): Promise<void> {
    if (!hasSharedData) return report('skipped', 'no real data');
    for (const name of Object.keys(REAL_SETS) as RealSet[]) {
      const days = await readRealSurfaces(name);
      for (const day of days.filter(({ date }, at) => at === days.length - 1 || HARD_DAYS[name]?.includes(date))) {
        await reprice(name, day);
      }
    }
  },
};
