// Baskets and quantos from files to verdicts, in a world of flat vols, where Stulz (1982) gives the prices.

import { beforeAll, describe, expect, test } from 'vitest';
import { blackPrice } from '../../src/engine/market/black.ts';
import { matchCorrelations } from '../../src/engine/simulation/linkage.ts';
import { simulationSettingsSchema } from '../../src/engine/simulation/settings.ts';
import { model } from '../simulation/support.ts';
import { startService, textFile } from '../support/service.ts';
import { call, handPriced } from './hand-priced.ts';

const [DATE, MATURITY] = ['2025-01-15', '2026-01-15'];
const UNDERLYINGS = { AAA: 100, BBB: 2500, CCC: 40 };
/** A one-year call on the worse of two assets with vols of 30% at a rate of 5%, by correlation (Haug 1998). */
const WORST_OF_CALL = { 0.1: 0.04413, 0.3: 0.05531, 0.5: 0.06844, 0.7: 0.08483, 0.9: 0.10898 };
const TERMS = `european,call,100%,${DATE},${MATURITY}`;
const QUICK = { calibration: { models: ['black-scholes'], functionals: ['ai'] }, simulation: { paths: 25_600 } };

const csv = (name, ...lines) => textFile(name, lines.join('\n'));
const quotes = Object.entries(UNDERLYINGS).flatMap(([name, spot]) =>
  [
    ['2025-07-16', 182 / 365],
    [MATURITY, 1],
    ['2027-01-15', 2],
  ].flatMap(([expiry, years]) =>
    [0.5, 0.7, 0.85, 1, 1.15, 1.4, 2].map(
      (each) => `${name},EUR,${DATE},${spot},${expiry},${each * spot},0.3,${spot * Math.exp(0.05 * years)},0.05`,
    ),
  ),
);
const VOLS = csv('vols.csv', 'underlying,currency,date,spot,expiry,strike,implied_vol,forward,rate', ...quotes);
const DOLLARS = [
  csv('fx.csv', 'date,pair,tenor,implied_vol', '2025-01-02,USDEUR,1Y,0.1'),
  csv('usd.csv', 'date,currency,days,zero_rate', `${DATE},USD,30,0.08`, `${DATE},USD,730,0.08`),
];
const correlations = (...rows) => csv('correlations.csv', 'first,second,correlation,low,high', ...rows);

async function run(files, rows, overrides = QUICK, service = startService()) {
  const header =
    'trade_id,underlying,currency,quantity,mark,basket,product,option_type,strike,start_date,maturity_date';
  const book = { file: csv('book.csv', header, ...rows) };
  const { id } = await service.call('runs.validate', { book, market: { files, options: {} }, overrides });
  const statement = await service.call('runs.statement', { run: id });
  return { ...statement, trade: Object.fromEntries(statement.trades.map((each) => [each.id, each])) };
}

const near = (expected, within) => ({
  asymmetricMatch: (value) => Math.abs(value - expected) <= within,
  toString: () => `${expected} ± ${within}`,
});

describe('a book of baskets and a quanto', () => {
  let result;
  beforeAll(async () => {
    const given = correlations('AAA,BBB,0.5,0.3,0.7', 'AAA,CCC,0.5,,', 'AAA,USDEUR,-0.3,,');
    result = await run(
      [VOLS, given, ...DOLLARS],
      [
        `Long,AAA|BBB,EUR,1000000,${WORST_OF_CALL[0.5]},worst-of,${TERMS}`,
        `Turned,BBB|AAA,EUR,-1000000,${WORST_OF_CALL[0.9]},worst-of,${TERMS}`,
        `Shifted,AAA|CCC,EUR,-1000000,${WORST_OF_CALL[0.1]},worst-of,${TERMS}`,
        `Unknown,BBB|CCC,EUR,1,,worst-of,${TERMS}`,
        `Quanto,AAA,USD,1,,,${TERMS}`,
        `Yen,AAA,JPY,1,,,${TERMS}`,
        `Plain,AAA,,1,,,${TERMS}`,
      ],
    );
  });

  test('the range reaches the prices at the file’s low and high correlations, or at the policy’s shift', () => {
    const { Long, Shifted } = result.trade;
    const prices = { low: near(WORST_OF_CALL[0.3], 0.0015), high: near(WORST_OF_CALL[0.7], 0.0015) };
    expect(Long.valuation.independent.value).toEqual(near(WORST_OF_CALL[0.5], 0.0015));
    expect(Long.valuation.correlations).toMatchObject([
      { kind: 'underlyings', low: 0.3, given: 0.5, high: 0.7, prices },
    ]);
    expect(Long.valuation.spread.correlation).toEqual(near(WORST_OF_CALL[0.7] - WORST_OF_CALL[0.3], 0.001));
    expect(Long.valuation.low).toBeLessThan(Long.valuation.correlations[0].prices.low);
    expect(Long.cells.map(({ scenario }) => scenario)).toEqual([undefined, 'low-correlation', 'high-correlation']);
    expect(Shifted.valuation.correlations).toMatchObject([{ low: 0.4, high: 0.6 }]);
  });

  test('a mark gives back the correlation that it was made with', () => {
    const { Long, Turned, Shifted } = result.trade;
    expect([Long, Turned, Shifted].map(({ verdict }) => verdict)).toEqual(['pass', 'breach', 'breach']);
    expect([Long, Turned, Shifted].map(({ valuation }) => valuation.correlations[0].implied)).toEqual([
      near(0.5, 0.02),
      near(0.9, 0.03),
      near(0.1, 0.06),
    ]);
    expect(Turned.check.justifications.map(({ message }) => message).join()).toMatch(
      /implies a correlation of about 0\.(8[7-9]|9[0-3]), where 0\.50 is given/,
    );
  });

  test('the order of the underlyings changes nothing, and the two positions net', () => {
    const { Long, Turned } = result.trade;
    expect(Turned.cells).toEqual(Long.cells);
    expect(result.exposures.find(({ name }) => name.startsWith('AAA|BBB'))).toMatchObject({
      tradeCount: 2,
      correlation: { method1: 0 },
    });
  });

  test('correlation has its own part of the split and of the reserve', () => {
    const { measures, reserve } = result.trade.Long.valuation;
    const [down, up] = [WORST_OF_CALL[0.5] - WORST_OF_CALL[0.3], WORST_OF_CALL[0.7] - WORST_OF_CALL[0.5]];
    expect(measures.split.correlation.value).toEqual(near((1e6 * (down + up)) / Math.sqrt(12), 300));
    // At 90% confidence 80% of the way down, and half of that by method 1.
    expect(reserve.correlation.method1).toEqual(near(1e6 * down * 0.8 * 0.5, 300));
    const { reserve: whole, reserveLines } = result.headline;
    const euros = (amounts) => amounts.find(({ currency }) => currency === 'EUR').amount;
    expect(euros(reserveLines.correlation)).toBeGreaterThan(0);
    expect(euros(whole)).toBeCloseTo(
      euros(reserveLines.modelRisk) + euros(reserveLines.priceUncertainty) + euros(reserveLines.correlation),
      6,
    );
  });

  test('a quanto takes the sign of its correlation from the way that the pair is quoted', () => {
    const { Quanto, Plain } = result.trade;
    const priceAt = (rho) =>
      blackPrice({
        optionType: 'call',
        strike: 100,
        vol: 0.3,
        years: 1,
        forward: 100 * Math.exp(0.05 - rho * 0.3 * 0.1),
        discount: Math.exp(-0.08),
      });
    expect(Quanto.valuation.independent.value).toEqual(near(priceAt(0.3), 0.02));
    expect(Quanto.valuation.correlations).toMatchObject([
      { kind: 'currency', given: 0.3, prices: { low: near(priceAt(0.2), 0.02), high: near(priceAt(0.4), 0.02) } },
    ]);
    expect(Plain).toMatchObject({ currency: 'EUR', valuation: { correlations: [], joint: null } });
    expect(result.alerts.map(({ kind }) => kind)).not.toContain('currency');
  });

  test('old FX vols are named', () => {
    expect(result.alerts.filter(({ kind }) => kind === 'stale-data')).toMatchObject([
      { tradeIds: ['Quanto'], message: expect.stringContaining('priced on the USDEUR vols of 2025-01-02') },
    ]);
  });

  test('a trade that lacks market data is told all that it lacks', () => {
    const { Unknown, Yen } = result.trade;
    expect(Unknown).toMatchObject({
      unpricedReason: 'missing-market',
      message: expect.stringMatching(/no correlation of BBB with CCC\. Import/),
    });
    expect(Yen.message).toMatch(/no correlation of AAA with EURJPY.*no vols of EURJPY.*no curve of JPY/);
  });
});

test('a basket is discounted alike whether or not the book has a quanto into its currency', async () => {
  const dollarQuotes = quotes.map((row) => row.replace('CCC,EUR', 'CCC,USD'));
  const files = [
    csv('vols.csv', 'underlying,currency,date,spot,expiry,strike,implied_vol,forward,rate', ...dollarQuotes),
    correlations('AAA,BBB,0.5,,', 'CCC,USDEUR,-0.3,,'),
    DOLLARS[0],
  ];
  const service = startService();
  // The curve comes later than the quotes, whose own rates it would otherwise replace.
  const curve = csv('eur.csv', 'date,currency,days,zero_rate', `${DATE},EUR,30,0.02`, `${DATE},EUR,730,0.02`);
  const basket = `Basket,AAA|BBB,EUR,1,,worst-of,${TERMS}`;
  const few = { ...QUICK, simulation: { paths: 2000 } };
  const alone = await run(files, [basket], few, service);
  const { trade } = await run([curve], [basket, `Quanto,CCC,EUR,1,,,${TERMS}`], few, service);
  expect(trade.Quanto.valuation).not.toBeNull();
  expect(trade.Basket.valuation.independent).toEqual(alone.trade.Basket.valuation.independent);
});

test('a matrix that is a little off is repaired with an alert, unless the policy allows less', async () => {
  const service = startService();
  const files = [VOLS, correlations('AAA,BBB,0.9,,', 'AAA,CCC,0.9,,', 'BBB,CCC,0.55,,')];
  const rows = [`Three,AAA|BBB|CCC,EUR,1,,average,${TERMS}`];
  const few = { ...QUICK, simulation: { paths: 2000 } };
  const { alerts, trade, policy } = await run(files, rows, few, service);
  expect(trade.Three.valuation).not.toBeNull();
  expect(alerts.find(({ kind }) => kind === 'correlation')).toMatchObject({
    severity: 'warning',
    message: expect.stringMatching(/repaired correlations.*moved by 0\.0[12]/),
  });
  await service.call('policy.save', { policy: { ...policy, baskets: { ...policy.baskets, largestRepair: 0.01 } } });
  expect((await run(files, rows, few, service)).trade.Three.message).toMatch(/cannot all hold at once.*allows 0\.01/);
});

test('fits whose jumps are unlike cannot reach a high correlation, and their cell is shown and left out', () => {
  const settings = simulationSettingsSchema.parse({});
  const dynamics = [
    { lambda: 0.05, jumpMean: -0.7 },
    { lambda: 5, jumpMean: -0.02, jumpVol: 0.04 },
  ].map((jumps) => model('merton', jumps));
  const { miss } = matchCorrelations({
    dynamics,
    settings,
    correlations: [
      [1, 0.9],
      [0.9, 1],
    ],
  });
  expect(miss).toBeGreaterThan(0.1);
  const cells = { 'heston/ai': [10], 'bates/ai': { prices: [20], correlationMiss: miss } };
  for (const basis of ['fitted', 'market']) {
    const { trades, markets } = handPriced({
      trades: [call('T', { product: 'asian' }, { fixings: 12 })],
      cells,
      policy: { basis },
    });
    expect(trades[0].valuation).toMatchObject({ high: 10, highOfAll: 20 });
    expect(markets[0].standings[0][1].reason).toMatch(/too unlike to move together/);
  }
});

test('a basket is priced in the policy’s smaller grid, and the cells outside it have not failed', async () => {
  const service = startService();
  const { policy } = await service.call('policy.get', {});
  const calibration = { ...policy.calibration, models: ['black-scholes', 'merton'], functionals: ['ai', 'ap'] };
  await service.call('policy.save', {
    policy: { ...policy, calibration, baskets: { ...policy.baskets, models: ['black-scholes'] } },
  });
  const rows = [`Two,AAA|BBB,EUR,1,,best-of,${TERMS}`, `One,AAA,EUR,1,,best-of,${TERMS}`];
  const { trade, alerts } = await run(
    [VOLS, correlations('AAA,BBB,0.5,,')],
    rows,
    { simulation: { paths: 2000 } },
    service,
  );
  expect(trade.Two.cells.map(({ label }) => label)).toEqual(
    ['ai', 'low correlation', 'high correlation'].map((fit) => expect.stringMatching(`^Black.Scholes ${fit}$`)),
  );
  expect(trade.One.cells).toHaveLength(4);
  expect(alerts.map(({ kind }) => kind)).not.toContain('failed-cells');
});
