import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../support/service.ts';
import { APPROVER, open, PREPARER, registerBoth, tamper, validate } from './support.ts';

test('a script signs, exports and verifies, with passphrases from a file or the environment', async () => {
  const service = open();
  const run = await validate(service);
  await registerBoth(service);
  const [secret, evidence, nowhere] = ['secret', 'evidence.json', 'none'].map((name) => join(scratchFolder(), name));
  const cli = (args, env, workspace = service.workspaceFile) =>
    runCli([...args, '--workspace', workspace, '--threads', '1', '--json'], { env });
  writeFileSync(secret, `\ufeff${PREPARER.passphrase}\r\n`);

  const decided = cli([
    'sign-off',
    'decide',
    '--trade',
    'T1',
    '--trade',
    'T,2',
    '--decision',
    'accept',
    '--comment',
    'Agreed',
  ]);
  expect(decided.json).toEqual({ runId: run, changed: 2, openBreaches: 0 });
  expect(cli(['sign-off', 'prepare', '--key', PREPARER.key, '--passphrase-file', secret]).json.status).toBe('prepared');
  const approve = ['sign-off', 'approve', run, '--key', APPROVER.key];
  expect(cli(approve)).toMatchObject({ status: 2, stderr: expect.stringContaining('Set PLUMBLINE_PASSPHRASE') });
  expect(cli(approve, { PLUMBLINE_PASSPHRASE: APPROVER.passphrase }).json.status).toBe('approved');

  expect(cli(['export', run, '--out', evidence]).status).toBe(0);
  expect(cli(['verify', evidence], {}, nowhere)).toMatchObject({ status: 0, json: { runs: [{ status: 'approved' }] } });
  expect(cli(['verify'], {}, nowhere).status).toBe(2);
  expect(existsSync(nowhere)).toBe(false);

  writeFileSync(evidence, readFileSync(evidence, 'utf8').replace('Agreed', 'Argued'));
  expect(cli(['verify', evidence])).toMatchObject({ status: 1, json: { ok: false } });
  tamper(service, "UPDATE decisions SET comment = 'Argued'");
  expect(cli(['verify'])).toMatchObject({
    status: 1,
    json: { problems: [`Run ${run}: The decisions changed after signing.`] },
  });
});
