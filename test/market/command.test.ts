import { beforeAll, expect, it } from 'vitest';
import { runCli, startService, textFile } from '../support/service.ts';
import { kinkedCsv } from './kinked-day.ts';

const service = startService({ threads: 1 });
const market = (...args) => runCli(['market', ...args, '--workspace', service.workspaceFile]);

beforeAll(async () => {
  for (const peak of [0.2, 0.23]) {
    await service.call('import.market', {
      files: [textFile(`peak-${peak}.csv`, kinkedCsv(peak))],
      options: { underlying: 'IDX' },
    });
  }
});

it('shows a day with its rates, region, faults, versions and what smoothing moves', () => {
  const { stdout, status } = market(
    '--underlying',
    'idx',
    '--quotes',
    '--arbitrage',
    '--dropped',
    '--surface',
    '--smooth',
  );
  expect(status).toBe(0);
  expect(stdout).toContain('IDX on 2025-01-15, version 2 of 2');
  expect(stdout).toContain('15 quotes, 10 in the region "default"');
  expect(stdout).toMatch(/2026-01-15 +1\.000 +102\.02 +0\.97045 +3\.00% +1\.00%/);
  expect(stdout).toMatch(/2025-01-22 +100\.00 .* Expires before the region starts/);
  expect(stdout).toMatch(/Butterfly +2026-01-15 +100\.00/);
  expect(stdout).toMatch(/peak-0\.23\.csv +17 .* the expiry has passed/);
  expect(stdout).toMatch(/smoothing moved \d+ of 15 quotes[\s\S]*?2026-01-15 +100\.00 +23\.00% +2[12]\.\d\d%/);
  expect(stdout).toMatch(/Version 1, .*\n +[0-9a-f]{64} +peak-0\.2\.csv/);
});

it('gives an earlier version and another region as JSON', () => {
  const { json } = market('--day-version', '1', '--region', 'all', '--json');
  expect(json).toMatchObject({ version: 1, arbitrage: [], region: { id: 'all', isPolicy: false } });
  expect(json.quotes.filter(({ inRegion }) => inRegion)).toHaveLength(15);
});

it('says what the workspace has when asked for something else', () => {
  expect(market('--underlying', 'DAX')).toMatchObject({ status: 2, stderr: expect.stringContaining('It has IDX') });
});

it('still shows a day of which the region holds nothing', async () => {
  const short = kinkedCsv(0.2).split('\n').slice(0, 6).join('\n');
  await service.call('import.market', { files: [textFile('short.csv', short)], options: { underlying: 'SHORT' } });
  const { quotes, region } = await service.call('market.day', { underlying: 'SHORT', region: 'dh-risk' });
  expect(quotes.map(({ inRegion }) => inRegion)).toEqual(Array(5).fill(false));
  expect(region.notices.join()).toContain('No quote');
});
