// Runs before every npm script, on whatever Node the machine has, so that a fresh clone needs no other step.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modifiedAt = (path) => statSync(new URL(path, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;

// npm writes the second file last, after the first.
const isCurrent = modifiedAt('../node_modules/.package-lock.json') >= modifiedAt('../package-lock.json');
if (!isCurrent || !modifiedAt('../node_modules/esbuild') || !modifiedAt('../node_modules/node/bin')) {
  console.error('Installing dependencies...');
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', {
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exit(status ?? 1);
}
