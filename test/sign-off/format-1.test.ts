// The files come from scripts/make-format-fixtures.ts. Once released they never change: every later release must open
// and verify them.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jobs } from '../../src/main/compute/jobs/index.ts';
import { readBundle } from '../../src/main/signing/bundle.ts';
import { findDifference, LOOSE_ROUNDING } from '../../src/main/signing/reproduction.ts';
import { PRODUCT_VERSION } from '../../src/main/support/version.ts';
import { projectFolder } from '../support/built.ts';
import { diskFile, inlineJobContext, runCli, scratchFolder, scratchWorkspace } from '../support/service.ts';
import { open, tamper } from './support.ts';

const folder = join(projectFolder, 'test/fixtures/format-1');
const evidence = join(folder, 'evidence.json');

function openFixture() {
  const file = scratchWorkspace();
  copyFileSync(join(folder, 'workspace.plumbline'), file);
  return open(file);
}

const cliOn = (workspace) => (args, env) => runCli([...args, '--workspace', workspace, '--json'], { env });

test('a workspace of format 1 opens and verifies, and gives the same evidence', async () => {
  const service = openFixture();
  const { problems, runs } = await service.call('verify.workspace', {});
  expect(problems).toEqual([]);
  expect(runs).toMatchObject([{ status: 'approved', signatures: [{ name: 'Preparer A' }, { name: 'Approver B' }] }]);
  expect((await service.call('signOff.view', {})).decisions.length).toBeGreaterThan(0);
  expect((await service.call('evidence.open', { file: diskFile(evidence) })).outcome).toBe('unchanged');
});

test('its run is shown, reported, and compared with a new one', async () => {
  const service = openFixture();
  const { header, trades } = await service.call('runs.statement', {});
  expect(trades).toHaveLength(header.tradeCount);
  expect(await service.call('reports.render', { format: 'pdf' })).toMatchObject({ status: 'approved' });
  const overrides = { calibration: { models: ['black-scholes'], functionals: ['ai'] } };
  const { id } = await service.call('runs.validate', { book: header.bookName, overrides });
  expect((await service.call('runs.statement', { run: id })).changes.runId).toBe(header.id);
});

test('evidence of format 1 is recomputed, and to the letter until the version is raised', async () => {
  const file = diskFile(evidence);
  const { problems, checks } = await open().call('verify.evidence', { file });
  const isSameRelease = readBundle(file.bytes).run.inputs.productVersion === PRODUCT_VERSION;
  const advice = isSameRelease
    ? 'A price, a rule or the wording of an alert has changed, so evidence that users hold of this version would no ' +
      'longer verify. Raise the version in package.json. Do not regenerate the fixture of a released version.'
    : 'Evidence of an earlier release no longer verifies: its prices must still come out within Monte Carlo error.';
  expect(problems, advice).toEqual([]);
  expect(checks.at(-1).summary, advice).toMatch(
    isSameRelease ? /every verdict, alert and reserve agree/ : /of release/,
  );
});

test('its policy still gives its prices, ranges, verdicts and reserves', async () => {
  const { inputs, results, assessment } = readBundle(readFileSync(evidence)).run;
  const request = { inputs, calibrations: results.markets, finished: [] };
  const today = await jobs.priceRun(request, inlineJobContext());
  const figuresOf = ({ trades, headline: { verdicts, range, reserve } }) => ({
    headline: { verdicts, range, reserve },
    trades: trades.map(({ verdict, valuation: { low, high, independent, reserve } }) => ({
      verdict,
      low,
      high,
      independent,
      reserve,
    })),
  });
  expect(today.results.anchored).toBeUndefined();
  expect(findDifference(results.prices, today.results.prices, 'prices', LOOSE_ROUNDING)).toBeNull();
  expect(findDifference(figuresOf(assessment), figuresOf(today.assessment), 'run', LOOSE_ROUNDING)).toBeNull();
});

test('verify exits 0 on evidence of format 1, 1 on any edit, and 2 where there is no workspace', () => {
  const nowhere = scratchWorkspace();
  const cli = cliOn(nowhere);
  expect(cli(['verify', evidence, '--no-recompute'])).toMatchObject({
    status: 0,
    json: { runs: [{ status: 'approved' }] },
  });
  const altered = join(scratchFolder(), 'altered.json');
  writeFileSync(altered, readFileSync(evidence, 'utf8').replace('re-marked', 'unchanged'));
  expect(cli(['verify', altered])).toMatchObject({ status: 1, json: { ok: false } });
  expect(cli(['verify']).status).toBe(2);
  expect(existsSync(nowhere)).toBe(false);

  const service = openFixture();
  tamper(service, "UPDATE decisions SET decision = 'accept'");
  const problems = [expect.stringContaining('The decisions changed after signing')];
  expect(cliOn(service.workspaceFile)(['verify'])).toMatchObject({ status: 1, json: { problems } });
});

test('a key of format 1 signs from a script, with its passphrase from a file or the environment', () => {
  const cli = cliOn(openFixture().workspaceFile);
  const secret = join(scratchFolder(), 'secret');
  writeFileSync(secret, '\ufeffsynthetic passphrase A\r\n');
  const revoke = ['register', 'revoke', 'Approver B', '--key', 'Preparer A'];
  expect(cli(revoke)).toMatchObject({ status: 2, stderr: expect.stringContaining('Set PLUMBLINE_PASSPHRASE') });
  expect(cli(revoke, { PLUMBLINE_PASSPHRASE: 'guess' }).stderr).toContain('does not unlock');
  expect(cli([...revoke, '--passphrase-file', secret]).json.members[1].isRevoked).toBe(true);
});
