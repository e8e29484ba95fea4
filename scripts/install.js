// Runs before every build, on whatever Node the machine has, so that a fresh clone needs no other step.
import { spawnSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, delimiter, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isNodeRecent, NODE_MISSING, packagedNode } from '../bin/packaged-node.js';

const project = fileURLToPath(new URL('..', import.meta.url));
const modules = join(project, 'node_modules');
const retiredFolder = join(project, '.retired-node');

const modifiedAt = (path) => statSync(join(project, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isInModules = (path) => path.startsWith(modules + sep);

function isInstalled() {
  // npm writes the first file last, after the second.
  const isCurrent = modifiedAt('node_modules/.package-lock.json') >= modifiedAt('package-lock.json');
  return isCurrent && modifiedAt('node_modules/esbuild') > 0;
}

/** Windows cannot delete a program while it runs, as `npm ci` would have to, but it can move one. */
function retireRunningNode() {
  if (!isInModules(process.execPath)) return;
  mkdirSync(retiredFolder, { recursive: true });
  renameSync(process.execPath, join(retiredFolder, `${process.pid}-${basename(process.execPath)}`));
}

function removeRetiredNodes() {
  try {
    rmSync(retiredFolder, { recursive: true, force: true });
  } catch {
    // On Windows it is still running, and the next build removes it.
  }
}

/** Runs npm on the machine's own Node. No dependency needs its install script. */
function npm(command) {
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH');
  const folders = process.env[pathName].split(delimiter).filter((folder) => !isInModules(folder));
  // An outer `npm pack --dry-run` or `npm install --global` passes its flags down.
  const flags = '--ignore-scripts --no-dry-run --no-global --no-audit --no-fund --loglevel=error';
  const { status } = spawnSync(`npm ${command} ${flags}`, {
    cwd: project,
    env: { ...process.env, [pathName]: folders.join(delimiter) },
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** npm 10 removes the `node` command of the right package along with the packages of the other platforms. */
function linkPackagedNode() {
  const node = packagedNode();
  if (node) {
    if (!modifiedAt('node_modules/.bin/node')) npm(`rebuild ${node.name}`);
  } else if (!isNodeRecent) {
    console.error(NODE_MISSING);
    process.exit(1);
  }
}

const needsPackagedNode = !isNodeRecent || isInModules(process.execPath);
if (!isInstalled()) {
  console.error('Installing dependencies...');
  retireRunningNode();
  npm('ci --include=dev --include=optional');
}
if (needsPackagedNode) linkPackagedNode();
removeRetiredNodes();
