// The real engine, with some cells' paths made to fail.
import { expect, test } from 'vitest';
import { absoluteLevel } from '../../src/engine/products/level.ts';
import { policySchema } from '../../src/engine/risk/policy/policy.ts';
import { priceRun } from '../../src/main/compute/jobs/price-run.ts';
import { inlineJobContext } from '../support/service.ts';
import { call, DATE, marketOf } from './hand-priced.ts';

const MATURITY = '2025-03-21';
const FITS = {
  'black-scholes': { parameters: { sigma: 0.2 }, errors: { ai: 0.002 } },
  // The best fit, and so the first to measure the bids and asks. It jumps too often to be simulated.
  merton: { parameters: { sigma: 0.2, lambda: 1e6, jumpMean: 0, jumpVol: 1e-6 }, errors: { ai: 0.001 } },
};

async function run(models, finished = []) {
  const policy = policySchema.parse({ calibration: { models, functionals: ['ai'] }, simulation: { paths: 4000 } });
  const dated = { maturityDate: MATURITY };
  const trades = [
    call('Vanilla', dated, { strike: absoluteLevel(103) }),
    call('Out', { ...dated, product: 'barrier' }, { barrierType: 'down-and-out', barrier: absoluteLevel(92) }),
  ];
  const inputs = {
    ...{ date: DATE, policy, policyVersion: 1, overrides: [], missingMarkets: [], previous: null },
    external: { prices: [], warnings: [] },
    book: { trades, rejected: [], warnings: [] },
    markets: [marketOf('IDX', policy, {})],
  };
  const fits = models.map((model) => ({
    ...{ model, functional: 'ai', procedure: 'full' },
    outcome: { ok: true, value: { ...FITS[model], flags: [] } },
  }));
  const parts = [];
  const request = { inputs, calibrations: [{ fits, sample: { expiries: [MATURITY] } }], finished };
  const { assessment } = await priceRun(request, { ...inlineJobContext(), part: (part) => parts.push(part) });
  return { ...assessment, parts, widths: assessment.trades.map(({ valuation }) => valuation.spread.bidAsk) };
}

test('another cell measures the bids and asks when the first one fails', async () => {
  const alone = await run(['black-scholes']);
  const failed = await run(['black-scholes', 'merton']);
  expect(Math.min(...alone.widths)).toBeGreaterThan(0.03);
  expect(failed.alerts.map(({ kind }) => kind)).toContain('failed-cells');
  expect(failed.widths).toEqual(alone.widths);

  const resumed = await run(['black-scholes', 'merton'], failed.parts);
  expect([resumed.widths, resumed.parts]).toEqual([alone.widths, []]);
});
