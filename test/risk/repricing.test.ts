// The real engine on a flat Black-Scholes market, where the repriced figures can be checked.

import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src/engine/market/black.ts';
import { yearsBetween } from '../../src/engine/market/dates.ts';
import { absoluteLevel } from '../../src/engine/products/level.ts';
import { createTrade } from '../../src/engine/products/trade.ts';
import { asPreviousRun } from '../../src/engine/risk/changes.ts';
import { policySchema } from '../../src/engine/risk/policy/policy.ts';
import { priceRun } from '../../src/main/compute/jobs/price-run.ts';
import { inlineJobContext } from '../support/service.ts';
import { call, DATE, marketOf } from './hand-priced.ts';

const MATURITY = '2025-03-21';

/** `fittedVol` is the model's, which a bad fit may set apart from the quotes' `vol`. */
async function run(basis, trades, { date = DATE, spot = 100, vol = 0.2, fittedVol = vol, previous = null } = {}) {
  const calibration = { models: ['black-scholes'], functionals: ['ai'] };
  const policy = policySchema.parse({
    basis,
    calibration,
    anchoring: { always: false },
    simulation: { paths: 40_000 },
  });
  const inputs = {
    ...{ date, policy, policyVersion: 1, overrides: [], missingMarkets: [], previous },
    external: { prices: [], warnings: [] },
    book: { trades, rejected: [], warnings: [] },
    markets: [marketOf('IDX', policy, { date, spot, vol })],
  };
  const value = { parameters: { sigma: fittedVol }, errors: { ai: 0 }, flags: [] };
  const fits = [{ model: 'black-scholes', functional: 'ai', procedure: 'full', outcome: { ok: true, value } }];
  const calibrations = [{ fits, sample: { expiries: [MATURITY] } }];
  const outputs = await priceRun({ inputs, calibrations, finished: [] }, inlineJobContext());
  return {
    ...outputs.assessment,
    asPrevious: () => asPreviousRun({ header: { date, policyVersion: 1 }, inputs, ...outputs }),
  };
}

describe.each(['fitted', 'market'])('on the %s basis', (basis) => {
  test('a mark made with a shifted barrier gives that shift back, whatever else is in the book', async () => {
    // With no rates, a down-and-in call is K / H puts struck at H² / K, by put-call symmetry.
    const years = yearsBetween(DATE, MATURITY);
    const withBarrier = (level) =>
      (100 / level) *
      blackPrice({ optionType: 'put', strike: level ** 2 / 100, forward: 100, discount: 1, years, vol: 0.2 });
    const knockIn = (id, mark) =>
      call(
        id,
        { product: 'barrier', maturityDate: MATURITY, mark },
        { barrierType: 'down-and-in', barrier: absoluteLevel(97), monitoring: 'continuous' },
      );
    const shiftIn = async (others) => {
      const { trades } = await run(basis, [knockIn('A', withBarrier(97 * 0.985)), ...others]);
      return trades[0].check.justifications.find(({ kind }) => kind === 'barrier').barrierMove;
    };
    const shift = await shiftIn([]);
    expect(Math.abs(shift + 0.015)).toBeLessThan(0.0015);
    expect(await shiftIn([knockIn('B', 3)])).toBe(shift);
  });

  test('the spot, the vols and a week explain their moves', async () => {
    const dated = { maturityDate: MATURITY };
    const trades = [
      call('Far', dated, { strike: absoluteLevel(110) }),
      call('Out', { ...dated, product: 'barrier' }, { barrierType: 'down-and-out', barrier: absoluteLevel(92) }),
    ];
    const first = await run(basis, trades);
    const later = await run(basis, trades, { date: '2025-01-22', spot: 95, vol: 0.23, previous: first.asPrevious() });
    const pricesIn = (each) => each.trades.map(({ valuation }) => valuation.independent.value);
    for (const [at, price] of pricesIn(later).entries()) expect(price).toBeLessThan(0.7 * pricesIn(first)[at]);
    expect(later.alerts.filter(({ kind }) => kind === 'price-jump')).toEqual([]);
  });
});

test('a double no-touch marked with wider barriers gives that move back', async () => {
  // With no rates the log spot drifts by half its variance, and its chance of staying inside is a sum of sines.
  const variance = 0.2 ** 2 * yearsBetween(DATE, MATURITY);
  const [below, width] = [-Math.log(0.85 * 0.985), Math.log((1.2 * 1.015) / (0.85 * 0.985))];
  let mark = 0;
  for (let n = 1; n < 40; n++) {
    const k = (n * Math.PI) / width;
    const ends = Math.exp(below / 2) * (1 - (-1) ** n * Math.exp(-width / 2));
    mark +=
      ((2 * k) / width / (k ** 2 + 1 / 4)) * ends * Math.sin(k * below) * Math.exp((-(k ** 2 + 1 / 4) * variance) / 2);
  }
  const levels = { barrier: absoluteLevel(85), upperBarrier: absoluteLevel(120) };
  const terms = { barrierType: 'double-knock-out', ...levels, monitoring: 'continuous' };
  const noTouch = createTrade({ id: 'A', underlying: 'IDX', product: 'touch', maturityDate: MATURITY, mark, terms });
  const [{ check }] = (await run('fitted', [noTouch])).trades;
  const { barrierMove, message } = check.justifications.find(({ kind }) => kind === 'barrier');
  expect(Math.abs(barrierMove - 0.015)).toBeLessThan(0.0015);
  expect(message).toMatch(/each barrier about 1\.\d% further out/);
});

test('a fit that moves while the quotes do not is a jump', async () => {
  const trades = [call('A', { maturityDate: MATURITY })];
  const previous = (await run('fitted', trades)).asPrevious();
  const { alerts } = await run('fitted', trades, { date: '2025-01-16', spot: 101, fittedVol: 0.25, previous });
  expect(alerts.filter(({ kind }) => kind === 'price-jump')).toMatchObject([{ tradeIds: ['A'] }]);
});
