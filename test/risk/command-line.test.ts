import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { groupText, reserveText, runText } from '../../src/main/hosts/cli/runs/run-text.ts';
import { runCli, scratchFolder, startService } from '../support/service.ts';
import { hasSharedData, marketDataPath } from '../support/shared-data.ts';
import { BAD_ROW, bookCsv, DEAR_CALL, FAIR_CALL, KNOCK_OUT, QUICK_FLAGS, surfaceCsv } from './flat-world.ts';

const folder = scratchFolder();
const workspaceFile = join(folder, 'test.plumbline');
const cli = (...args) => runCli([...args, '--workspace', workspaceFile]);

function written(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe('validate', () => {
  const book = written('book.csv', bookCsv(FAIR_CALL, DEAR_CALL, KNOCK_OUT, BAD_ROW));
  const market = ['--market', written('vols.csv', surfaceCsv()), '--underlying', 'IDX'];
  const report = join(folder, 'report.csv');
  const first = cli(
    'validate',
    '--book',
    book,
    ...market,
    ...QUICK_FLAGS,
    '--report',
    report,
    '--threads',
    '2',
    '--json',
  );

  test('exits with 0 whatever the verdicts, and lists a rejected row twice', () => {
    const cell = { functional: 'ai', value: expect.any(Number), standardError: expect.any(Number), admitted: true };
    expect(first.status).toBe(0);
    expect(first.json).toMatchObject({
      runId: expect.stringMatching(/^20250115-\w{8}$/),
      trades: [
        { id: 'Fair', low: expect.any(Number), high: expect.any(Number) },
        {
          id: 'Dear',
          verdict: 'breach',
          cells: [
            { model: 'black-scholes', ...cell },
            { model: 'merton', ...cell },
          ],
        },
        { id: 'Barrier', verdict: null, mark: null },
        { id: 'Bad', verdict: 'unpriced', low: null, high: null, cells: [] },
      ],
      rejected: [{ id: 'Bad', row: 5, reason: expect.stringContaining('strike') }],
    });
    expect(readFileSync(report, 'utf8')).toContain('Dear');
  });

  test('exits with 3 under --fail-on, and gives the same bits on another number of threads', () => {
    const second = cli('validate', '--book', 'book', ...QUICK_FLAGS, '--threads', '1', '--fail-on', 'breach', '--json');
    expect(second.status).toBe(3);
    expect(second.json.trades).toEqual(first.json.trades);
  });

  test('exits with 2 for a market flag that has no file to apply to', () => {
    const { status, stderr } = cli('validate', '--book', book, '--spot', '101');
    expect([status, stderr]).toEqual([2, expect.stringContaining('--spot applies to a --market file')]);
  });

  test('is shown again as text, whole or in part', async () => {
    const { runId } = first.json;
    expect(cli('runs', 'show', runId, '--trade', 'Dear').stdout).toMatch(
      /In vega +2\.0\d vol points[\s\S]*Black-Scholes ai/,
    );
    const statement = await startService({ workspaceFile }).call('runs.statement', { run: runId });
    expect(runText(statement)).toMatch(/Dear +European +Breach .* flatters[\s\S]*4 trades: 1 breach, 1 unpriced/);
    expect(groupText(statement, 'desk')).toMatch(/Trades +Priced .*\nExotics +EUR +1 +1 .*\nFlow +EUR +3 +2 /);
    expect(reserveText(statement)).toMatch(/Model risk +Price uncertainty +Reserve[\s\S]*IDX · European +EUR/);
    expect(runText(statement)).toMatch(/market basis[\s\S]*What would justify the mark:\n {2}Dear: /);
  });

  test('shows the grid anchored, or as fitted when asked', () => {
    const { runId, trades } = first.json;
    const { value, anchored } = trades[2].cells[0];
    const firstPrice = (text) => Number(text.match(/^Barrier .*?(\S+) +\S+$/m)[1]);
    const [usual, fitted] = [[], ['fitted']].map((kind) => cli('runs', 'show', runId, '--grid', ...kind).stdout);
    expect([usual, fitted]).toEqual([
      expect.stringContaining('Anchored prices'),
      expect.stringContaining('Prices as fitted'),
    ]);
    expect(firstPrice(usual)).toBeCloseTo(anchored.value, 3);
    expect(firstPrice(fitted)).toBeCloseTo(value, 3);
  });
});

test('a policy is loaded from a file, and what it leaves out takes its default', () => {
  const file = written('policy.json', JSON.stringify({ policy: { alerts: { markAge: 3 } } }));
  expect(cli('policy', 'load', file, '--json').json).toMatchObject({
    version: 2,
    changes: [{ path: 'alerts.markAge', from: '1', to: '3' }],
  });
});

test.skipIf(!hasSharedData)('on the DAX of 5 July 2002 Merton is left out (needs the shared market data)', () => {
  const [vols, curve] = ['vols.csv', 'zero-curve.csv'].map((name) => marketDataPath('dax-2002-07-05', name));
  const book = written('dax.csv', bookCsv('A,DAX,EUR,,barrier,call,4500,2003-06-20,1,,5500,up-and-out'));
  const grid = ['--models', 'heston,bates,merton', '--functionals', 'ai', '--region', 'all', '--paths', '5000'];
  const { json } = cli(
    'validate',
    '--market',
    vols,
    '--curve',
    curve,
    '--underlying',
    'DAX',
    '--book',
    book,
    ...grid,
    '--basis',
    'fitted',
    '--json',
  );
  const [{ cells, low, high }] = json.trades;
  expect(cells.map(({ admitted }) => admitted)).toEqual([true, true, false]);
  expect([low, high]).toEqual([cells[0].value, cells[1].value].sort((a, b) => a - b));
});
