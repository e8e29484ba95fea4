import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import REFERENCE from '../fixtures/desk/values.json' with { type: 'json' };
import { runCli, scratchFolder, scratchWorkspace } from '../support/service.ts';
import { hasSharedData, marketDataPath } from '../support/shared-data.ts';

const deskFile = (name) => join(import.meta.dirname, '../fixtures/desk', name);
const validate = (...flags) => runCli(['validate', ...flags, '--workspace', scratchWorkspace(), '--json']).json;

/** The allowances are those that come with the reference values. */
function limitsOf({ product, underlying }, model, value) {
  if (product === 'autocall') return { allowance: 0.001, mostError: 0.001 };
  if (product.endsWith('swap')) return { allowance: 0.1, mostError: 0.05 };
  return {
    allowance: (model === 'local-vol' && underlying !== 'DELTA' ? 0.007 : 0.01) * value,
    mostError: 0.006 * value,
  };
}

function expectReferencePrices(trades) {
  for (const trade of trades) {
    for (const cell of trade.cells.filter(({ scenario }) => !scenario)) {
      const expected = REFERENCE.values[trade.id][cell.model];
      const { allowance, mostError } = limitsOf(trade, cell.model, expected.value);
      for (const { value, standardError } of [cell, cell.anchored]) {
        const noise = 4 * Math.hypot(standardError, expected.standardError);
        expect(Math.abs(value - expected.value), `${trade.id} ${cell.model}`).toBeLessThan(allowance + noise);
        expect(standardError, `${trade.id} ${cell.model}`).toBeLessThan(mostError);
      }
    }
  }
}

test('all 40 of the desk’s trades have their reference prices in local volatility, from one import with no flags', () => {
  const workspace = ['--workspace', scratchWorkspace()];
  const files = readdirSync(deskFile('')).filter((name) => !['book.csv', 'values.json'].includes(name));
  expect(runCli(['import', ...files.map(deskFile), ...workspace]).status).toBe(0);
  const flags = ['--book', deskFile('book.csv'), '--models', 'local-vol', '--paths', '64000', '--json'];
  const { trades } = runCli(['validate', ...flags, ...workspace]).json;
  expect(trades.filter(({ cells }) => cells.length > 0)).toHaveLength(40);
  expectReferencePrices(trades);
});

test('those on ALPHA alone have them in local-stochastic volatility too', () => {
  const fixed = Object.entries(REFERENCE.heston).flatMap(([name, value]) => ['--fix', `heston.${name}=${value}`]);
  const files = ['--market', deskFile('alpha-vols.csv'), '--book', deskFile('book.csv')];
  const { trades } = validate(...files, '--models', 'heston-lsv-50,heston-lsv-100', ...fixed);
  expect(trades.filter(({ cells }) => cells.length > 0)).toHaveLength(26);
  expectReferencePrices(trades);
});

describe.skipIf(!hasSharedData)('a real chain (needs ../shared/market-data)', () => {
  test('passes its own options at the mid, fails them well above the ask, and reserves for no model risk', () => {
    const chain = marketDataPath('cboe-datashop-spx/UnderlyingOptionsEODQuotes_2019-05-14.csv');
    const [header, ...lines] = readFileSync(chain, 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    const options = lines
      .map((line) => Object.fromEntries(header.map((name, at) => [name, line[at]])))
      .filter((row) => row.root === 'SPX' && row.expiration >= '2020-06-19' && Number(row.bid_1545) > 0)
      .map((row) => ({ ...row, bid: Number(row.bid_1545), ask: Number(row.ask_1545) }));
    const rowOf = (id, { option_type, strike, expiration }, mark) =>
      `${id},SPX,european,${option_type},${strike},${expiration},1,${mark}`;
    const rows = [
      ...options.map((option, at) => rowOf(`mid-${at}`, option, (option.bid + option.ask) / 2)),
      ...options.map((option, at) => rowOf(`dear-${at}`, option, 1.04 * option.ask + option.ask - option.bid)),
    ];
    const book = join(scratchFolder(), 'book.csv');
    writeFileSync(
      book,
      ['trade_id,underlying,product,option_type,strike,maturity_date,quantity,mark', ...rows].join('\n'),
    );
    const { trades, headline } = validate(
      '--market',
      chain,
      '--underlying',
      'SPX',
      '--book',
      book,
      '--models',
      'heston',
      '--functionals',
      'ai',
      '--paths',
      '2000',
    );
    expect(options.length).toBeGreaterThan(300);
    for (const [at, { bid, ask }] of options.entries()) {
      expect(trades[at]).toMatchObject({ verdict: 'pass', low: expect.closeTo(bid, 6), high: expect.closeTo(ask, 6) });
      expect(trades[options.length + at].verdict).not.toBe('pass');
    }
    expect(headline.reserveLines.modelRisk[0].amount).toBe(0);
    expect(trades.flatMap(({ alerts }) => alerts).filter(({ kind }) => kind.endsWith('-risk'))).toEqual([]);
  });
});
