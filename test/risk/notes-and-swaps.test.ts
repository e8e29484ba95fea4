import { describe, expect, test } from 'vitest';
import { normalCdf } from '../../src/engine/math/normal.ts';
import { simulationSettingsSchema } from '../../src/engine/simulation/settings.ts';
import { priceCasesJob } from '../../src/main/compute/jobs/simulation.ts';
import { priceCasesFile } from '../../src/main/workflows/price-cases.ts';
import { trade } from '../book/support.ts';
import PUBLISHED from '../fixtures/published-notes-and-swaps.json' with { type: 'json' };
import { inlineJobContext, startService, textFile } from '../support/service.ts';
import { DATE, handPriced } from './hand-priced.ts';

const publishedCase = (name) => PUBLISHED.cases.find(({ id }) => id === name);
const HEADER = { underlying: 'IDX', currency: 'EUR', start_date: DATE, maturity_date: '2025-12-19' };
const NOTE = {
  ...HEADER,
  product: 'phoenix',
  fixings: '4',
  autocall_level: '100%',
  coupon: '2%',
  coupon_barrier: '80%',
};
const SWAP = { ...HEADER, product: 'variance swap', strike: '20%' };

describe('verdicts', () => {
  const run = (cells, marks, [low, high], policy = {}) =>
    handPriced({
      trades: marks.map((mark, at) => trade({ ...cells, trade_id: `T${at}`, quantity: '1000', mark: String(mark) })),
      cells: { 'heston/ai': marks.map(() => low), 'bates/ai': marks.map(() => high) },
      policy,
    });
  const verdictsOf = ({ trades }) => trades.map(({ verdict }) => verdict);

  test('a note is held to a quarter of a percent of its notional, whatever its price', () => {
    expect(verdictsOf(run(NOTE, [0.985, 0.992, 0.993], [0.98, 0.99]))).toEqual(['pass', 'review', 'breach']);
    const { valuation } = run(NOTE, [0.4], [0.4, 0.41]).trades[0];
    expect(valuation).toMatchObject({ tolerance: 0.0025, margin: 0.01, measures: { normalisedRange: null } });
  });

  test('a swap is held to vol points, on either side of zero, and has no figure that is a share of its price', () => {
    const { trades, alerts } = run(SWAP, [-0.1, -0.9, -1, 2], [-0.7, 0.7001]);
    expect(verdictsOf({ trades })).toEqual(['pass', 'review', 'breach', 'breach']);
    expect(trades[3].valuation.measures).toMatchObject({ normalisedRange: null, dispersion: null });
    expect(trades[3].check).toMatchObject({ fraction: null, lean: 'flatters', justifications: [] });
    expect(trades[0].alerts.find(({ kind }) => kind === 'model-risk').message).toMatch(
      /span 1.40 against a range limit of 1.00/,
    );
    expect(JSON.stringify(alerts)).not.toMatch(/NaN|Infinity|\d%/);
  });

  test('a slip of a swap’s sign or size is found, but no power of ten on a price near zero', () => {
    const slipsOf = ({ trades }) =>
      trades.map(({ check }) => check.justifications.find(({ kind }) => kind === 'slip')?.mark);
    expect(slipsOf(run(SWAP, [3, -3000, -0.03], [-3.1, -2.9]))).toEqual([-3, -3, -3]);
    expect(slipsOf(run(SWAP, [1.2], [0.1, 0.14]))).toEqual([undefined]);
  });

  test('a rule for the product is in its own units, and a desk’s share of the price does not reach it', () => {
    const rules = [
      { desk: 'Flow', tolerance: 0.05, marginAmount: 2 },
      { product: 'variance-swap', tolerance: 0.005 },
    ];
    const limitsOf = (cells) => run({ ...cells, desk: 'Flow' }, [1], [1, 1], { rules }).trades[0].valuation;
    expect(limitsOf(NOTE)).toMatchObject({ tolerance: 0.0025, margin: 0.002 });
    expect(limitsOf(SWAP)).toMatchObject({ tolerance: 0.5, margin: 0.002 });
  });
});

describe('pricing cases', () => {
  const priceCase = async (given, paths) => {
    const file = textFile('cases.json', JSON.stringify([{ spot: 100, ...given }]));
    const context = { progress: () => {}, compute: (_job, request) => priceCasesJob(request, inlineJobContext()) };
    return (await priceCasesFile(context, { file, settings: simulationSettingsSchema.parse({ paths }) })).results[0];
  };

  test('a note has the chances of a call of Deng, Mallett and McCann (2011), and the price by quadrature', async () => {
    const { inputs, values, check } = publishedCase('deng-mallett-mccann-autocall');
    const coupon = values.firstCallProbabilities.map((_, at) => Math.expm1((0.092 * (at + 1)) / 12));
    const terms = { fixings: 12, autocallLevel: inputs.callLevel, barrier: 80, fundingSpread: inputs.creditSpread };
    const model = { model: 'black-scholes', parameters: { sigma: inputs.vol }, maturity: inputs.years };
    const product = { type: 'autocall', notional: 100, coupon, ...terms };
    const paths = 200_000;
    const { value, standardError, outlook } = await priceCase({ ...inputs, ...model, product }, paths);
    expect(Math.abs(value - check.priceByQuadrature)).toBeLessThan(4 * standardError);
    expect(standardError).toBeLessThan(0.02);
    let life = 1;
    for (const [at, chance] of values.firstCallProbabilities.entries()) {
      expect(Math.abs(outlook.callChances[at] - chance)).toBeLessThan(1e-4 + 4 * Math.sqrt(chance / paths));
      life -= chance * (1 - (at + 1) / 12);
    }
    expect(Math.abs(outlook.expectedLife.value - life)).toBeLessThan(4 * outlook.expectedLife.standardError + 2e-4);
  });

  test('a variance swap in Schöbel-Zhu has the fair variance of Bernard and Cui (2014)', async () => {
    const { inputs, values } = publishedCase('schoebel-zhu-variance-swap');
    const parameters = {
      vol0: inputs.vol0,
      kappa: inputs.kappa,
      theta: Math.sqrt(0.019),
      volOfVol: inputs.volOfVol,
      rho: -0.7,
    };
    const given = { model: 'schoebel-zhu', parameters, rate: 0, dividendYield: 0, maturity: 1 / 12 };
    const { value, standardError } = await priceCase(
      { ...given, product: { type: 'variance-swap', strike: 0.1 } },
      100_000,
    );
    // Theirs is sampled continuously. To first order, daily returns add -rho x volOfVol x the variance x a day.
    const daily = values.fairVariance * (1 + (0.7 * inputs.volOfVol) / 252);
    expect(Math.abs(value - 500 * (daily - 0.01))).toBeLessThan(4 * standardError);
    expect(standardError).toBeLessThan(0.002);
  });
});

test('on a flat surface a trade’s outlook is that of Black-Scholes', async () => {
  const service = startService();
  const quotes = ['2025-07-15', '2026-01-15'].flatMap((expiry) =>
    [50, 70, 85, 100, 115, 140, 190].map((strike) => `IDX,${DATE},100,${expiry},${strike},0.25,0.03,0.03`),
  );
  const file = textFile(
    'synthetic.csv',
    ['underlying,date,spot,expiry,strike,implied_vol,rate,dividend_yield', ...quotes].join('\n'),
  );
  await service.call('import.market', { files: [file] });
  const overrides = { calibration: { models: ['black-scholes'], functionals: ['ai'] }, simulation: { paths: 20_000 } };
  const outlookOf = async (cells) =>
    (await service.call('books.price', { cells: { quantity: '1', ...cells }, overrides })).outlook;
  const chanceAbove = (level, days) => {
    const deviation = 0.25 * Math.sqrt(days / 365);
    return normalCdf(-Math.log(level) / deviation - deviation / 2);
  };
  const dates = { fixings: '', fixing_dates: '2025-04-15|2025-07-15|2025-12-19' };
  const note = await outlookOf({ ...NOTE, ...dates, first_call: '2' });
  const called = chanceAbove(1, 181);
  expect(note.schedule.map(({ callChance }) => callChance)).toEqual([
    null,
    expect.closeTo(called, 1.8),
    expect.any(Number),
  ]);
  expect(note.earlyCallChance.value).toBe(note.schedule[1].callChance);
  expect(note.expectedLife.value).toBeCloseTo((181 * called + 338 * (1 - called)) / 365, 2);
  const convertible = await outlookOf({ ...NOTE, ...dates, autocall_level: '', barrier: '75%' });
  expect(convertible.lossChance.value).toBeCloseTo(1 - chanceAbove(0.75, 338), 1.8);
  const swap = await outlookOf(SWAP);
  expect(swap.replicatedVariance).toBeCloseTo(((252 / 242) * 0.0625 * 338) / 365, 3.5);
});
