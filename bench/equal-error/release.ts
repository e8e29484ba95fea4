import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, type Outcome } from '../../src/engine/errors.ts';

export const RELEASE = { name: '0.1.0', commit: '876dd60' };

const PROJECT = join(import.meta.dirname, '../..');
const FOLDER = join(PROJECT, 'out', `release-${RELEASE.commit}`);

/** The folder of the first release, built from git on this checkout's packages and kept for the next time. */
export function buildRelease(): Outcome<string> {
  // Its build writes this file last.
  if (existsSync(join(FOLDER, 'dist/package.json'))) return { ok: true, value: FOLDER };
  try {
    rmSync(FOLDER, { recursive: true, force: true });
    mkdirSync(FOLDER, { recursive: true });
    const archive = join(FOLDER, 'source.tar');
    execFileSync('git', ['archive', '--output', archive, RELEASE.commit], { cwd: PROJECT, stdio: 'pipe' });
    execFileSync('tar', ['-xf', 'source.tar'], { cwd: FOLDER, stdio: 'pipe' });
    rmSync(archive);
    symlinkSync(join(PROJECT, 'node_modules'), join(FOLDER, 'node_modules'), 'junction');
    execFileSync(process.execPath, ['scripts/build.ts'], { cwd: FOLDER, stdio: 'pipe' });
    return { ok: true, value: FOLDER };
  } catch (error) {
    return { ok: false, reason: messageOf(error).trim().split('\n').slice(0, 2).join(': ') };
  }
}
