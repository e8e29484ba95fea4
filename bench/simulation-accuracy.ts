import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatFixed, formatPercent } from '../src/common/format.ts';
import { createRandom, type Random } from '../src/engine/math/random.ts';
import { type Estimate, mean } from '../src/engine/math/statistics.ts';
import { models } from '../src/engine/models/index.ts';
import type { Model } from '../src/engine/models/model.ts';
import type { SimulationSettings } from '../src/engine/simulation/settings.ts';
import type { Service } from '../src/main/api/service.ts';
import { withScratchService } from './scratch-service.ts';
import { type BenchSection, report } from './section.ts';

interface ReferenceCase {
  value: number;
  uncertainty: number;
}

const REFERENCE: ReferenceCase[] = JSON.parse(
  readFileSync(join(import.meta.dirname, '../test/fixtures/exotics.json'), 'utf8'),
).cases;
const SEEDS = 200;
const DRAWS_A_MODEL = 3;

export const simulationAccuracySection: BenchSection = {
  name: 'simulation-accuracy',
  title: 'Monte Carlo against reference prices and the transform',
  long: true,
  run: () =>
    withScratchService(async (service) => {
      const prices = await priceAll(service, REFERENCE, { paths: 1e6 });
      reportWorst(
        `${REFERENCE.length} reference exotics, 1,000,000 paths`,
        prices.map((price, index) => errorsOff(price, REFERENCE[index])),
      );
      await reportCoverage(service);
      await reportDrawnModels(service);
    }),
};

async function priceAll(
  service: Service,
  cases: readonly object[],
  settings: Partial<SimulationSettings>,
  simulateVanillas = false,
): Promise<Estimate[]> {
  const file = { name: 'cases.json', bytes: new TextEncoder().encode(JSON.stringify(cases)) };
  const { results } = await service.call('cases.price', { file, settings, simulateVanillas });
  return results.map((result) => {
    if (result.value === null) throw new Error(result.reason);
    return result;
  });
}

function errorsOff({ value, standardError }: Estimate, expected: { value: number; uncertainty?: number }): number {
  return Math.abs(value - expected.value) / Math.hypot(standardError, expected.uncertainty ?? 0);
}

function reportWorst(what: string, distances: readonly number[]): void {
  const worst = Math.max(...distances);
  report(`${what}: worst miss`, `${formatFixed(worst, 2)} errors`, { text: 'under 4', met: worst < 4 });
}

async function reportCoverage(service: Service): Promise<void> {
  const covered = REFERENCE.map(() => 0);
  for (let seed = 0; seed < SEEDS; seed++) {
    const prices = await priceAll(service, REFERENCE, { paths: 4000, seed });
    for (const [index, price] of prices.entries()) covered[index] += Number(errorsOff(price, REFERENCE[index]) <= 1.96);
  }
  const share = mean(covered) / SEEDS;
  report(`95% intervals over ${SEEDS} seeds of 4,000 paths cover the reference`, formatPercent(share, 1), {
    text: '94% to 96%',
    met: Math.abs(share - 0.95) <= 0.01,
  });
  report('  in the least covered case', formatPercent(Math.min(...covered) / SEEDS, 1));
}

/** Plain paths, so that no control variate hides a bias. */
async function reportDrawnModels(service: Service): Promise<void> {
  const random = createRandom(1);
  const cases = models.all.flatMap((model) =>
    Array.from({ length: DRAWS_A_MODEL }, () => drawnVanillas(model, random)).flat(),
  );
  const exact = await priceAll(service, cases, {});
  const simulated = await priceAll(service, cases, { paths: 1e6, controlVariates: false }, true);
  reportWorst(
    `${cases.length} vanillas in drawn models, 1,000,000 paths`,
    simulated.map((price, index) => errorsOff(price, exact[index])),
  );
}

function drawnVanillas(model: Model, random: Random): object[] {
  const parameters = Object.fromEntries(
    model.parameters.map(({ name, typical: [low, high] }) => [name, low + (high - low) * random.uniform()]),
  );
  const market = { model: model.id, parameters, spot: 100, rate: 0.03, dividendYield: 0.01, maturity: 0.5 };
  return [80, 100, 115].map((strike) => ({
    ...market,
    product: { type: 'european', optionType: strike < 100 ? 'put' : 'call', strike },
  }));
}
