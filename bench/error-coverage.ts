// Whether a run's standard errors are honest, on the default paths and steps.
import { formatPercent } from '../src/common/format.ts';
import { type Estimate, mean } from '../src/engine/math/statistics.ts';
import { defaultPolicy } from '../src/engine/risk/policy/policy.ts';
import type { Service } from '../src/main/api/service.ts';
import { deskFiles } from './desk-book.ts';
import { withScratchService } from './scratch-service.ts';
import { type BenchSection, report } from './section.ts';

const SEEDS = 100;
const MODELS = ['heston', 'bates', 'local-vol', 'heston-lsv-100'];
const ONE_YEAR = 'EUR,2026-06-30,2027-06-28';
const NOTE = 'quarterly,100%,2%,75%,yes,65%';

/** A digital that has started needs no paths, so this one starts later. */
const BOOK = `trade_id,underlying,currency,start_date,maturity_date,product,quantity,option_type,strike,barrier_type,basket,local_floor,local_cap,periods,fixings,autocall_level,coupon,coupon_barrier,memory,barrier
digital,SYNA,EUR,2026-09-15,2027-06-28,digital,1,call,100%,,,,,,,,,,,
touch,SYNA,${ONE_YEAR},touch,1,,,down-and-in,,,,,,,,,,80%
barrier,SYNA,${ONE_YEAR},barrier,1,call,100%,up-and-out,,,,,,,,,,125%
Asian,SYNA,${ONE_YEAR},asian,1,call,100%,,,,,,monthly,,,,,
cliquet,SYNA,${ONE_YEAR},cliquet,1,,,,,-3%,3%,4,,,,,,
note,SYNA,${ONE_YEAR},autocall,1,,,,,,,,${NOTE}
worst-of note,SYNA|SYNB,${ONE_YEAR},autocall,1,,,,worst-of,,,,${NOTE}`;

interface SeedPrice extends Estimate {
  trade: string;
  model: string;
  kind: 'as fitted' | 'anchored';
}

async function pricesUnder(service: Service, seed: number): Promise<SeedPrice[]> {
  const overrides = { calibration: { models: MODELS, functionals: ['ai'] }, simulation: { seed } };
  const { id: run } = await service.call('runs.validate', { book: 'coverage', overrides });
  const prices: SeedPrice[] = [];
  for (const { id: trade } of await service.call('runs.rows', { run })) {
    const view = await service.call('runs.trade', { run, trade });
    if (!view?.cells.length) throw new Error(`The ${trade} has no price. ${view?.message}`);
    for (const { model, value, standardError, anchored } of view.cells.filter(({ scenario }) => !scenario)) {
      if (value === null || !standardError || !anchored) throw new Error(`The ${trade} has no paths in ${model}.`);
      prices.push(
        { trade, model, kind: 'as fitted', value, standardError },
        { trade, model, kind: 'anchored', ...anchored },
      );
    }
  }
  return prices;
}

/** Of the mean over the other seeds, whose own error is a tenth as large. */
function coverageOf(estimates: readonly Estimate[]): number {
  const centre = mean(estimates.map(({ value }) => value));
  const apart = Math.sqrt(estimates.length / (estimates.length - 1));
  return mean(
    estimates.map(({ value, standardError }) => Number(apart * Math.abs(value - centre) <= 1.96 * standardError)),
  );
}

export const errorCoverageSection: BenchSection = {
  name: 'error-coverage',
  title: `How often 95% intervals cover the mean of ${SEEDS} seeds, on ${defaultPolicy().simulation.paths} paths`,
  long: true,
  run: () =>
    withScratchService(async (service) => {
      const { quotes, correlations } = deskFiles();
      await service.call('import.market', { files: [quotes, correlations], options: {} });
      await service.call('books.import', { file: { name: 'coverage.csv', bytes: Buffer.from(BOOK) } });
      const prices: SeedPrice[] = [];
      for (let seed = 1; seed <= SEEDS; seed++) prices.push(...(await pricesUnder(service, seed)));
      const cases = [...Map.groupBy(prices, ({ trade, model, kind }) => [trade, model, kind].join()).values()];
      for (const by of ['trade', 'model'] as const) {
        for (const [name, own] of Map.groupBy(cases, ([first]) => `${first[by]}, ${first.kind}`)) {
          const share = mean(own.map(coverageOf));
          report(name, formatPercent(share, 1), { text: '93% to 97%', met: Math.abs(share - 0.95) <= 0.02 });
        }
      }
    }),
};
