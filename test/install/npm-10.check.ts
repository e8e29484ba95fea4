// Installs the last commit in each documented way, with npm 10 and no Python, on the Node that the machine has.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { projectFolder } from '../support/built.ts';
import { scratchFolder } from '../support/service.ts';

/** As shipped with Node 20. */
const NPM_VERSION = '10.8.2';
const DEMO_FLAGS = '--paths 1000 --threads 1 --report report.pdf';

const root = scratchFolder();
const clone = join(root, 'clone');

/** Without what the outer npm added: this checkout's Node 24, and its own project's settings. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(path$|npm_config_(allow_scripts|install_links|local_prefix|node_gyp|prefix))/i.test(name),
    ),
  ),
  PATH: [
    join(root, 'tools/node_modules/.bin'),
    ...process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules')),
  ].join(delimiter),
  NODE_GYP_FORCE_PYTHON: '/bin/false',
  PLUMBLINE_HOME: join(root, 'home'),
  // With no display, `npm start` fetches no Electron.
  DISPLAY: '',
  WAYLAND_DISPLAY: '',
};

function run(cwd, command) {
  const { status, stdout, stderr } = spawnSync(command, { cwd, env, shell: true, encoding: 'utf8' });
  expect(status, `${command}\n${stdout}\n${stderr}`).toBe(0);
  return stdout + stderr;
}

function newProject(name) {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  return folder;
}

function expectReport(folder) {
  run(folder, `npx --no plumbline demo ${DEMO_FLAGS}`);
  expect(readFileSync(join(folder, 'report.pdf'), 'latin1')).toMatch(/^%PDF/);
}

beforeAll(() => {
  run(newProject('tools'), `npm install npm@${NPM_VERSION}`);
  expect(run(root, 'npm --version')).toContain(NPM_VERSION);
  run(root, `git clone --quiet "${projectFolder}" clone`);
});

test('a fresh clone installs and builds itself on npm start', () => {
  expect(run(clone, 'npm start -- --help')).toContain('Usage: plumbline app');
  expect(run(clone, 'git status --porcelain')).toBe('');
  expectReport(clone);
});

test('a clone reinstalls itself when its lock file changes', () => {
  utimesSync(join(clone, 'package-lock.json'), new Date(), new Date());
  expect(run(clone, 'npm run build')).toContain('Installing dependencies');
  expect(run(clone, 'npm exec -- node --version')).toMatch(/^v(2[4-9]|[3-9]\d)\./);
  expect(existsSync(join(clone, '.retired-node'))).toBe(process.platform === 'win32');
});

test("the packed package installs, and again from its user's lock file", () => {
  run(clone, 'npm pack');
  const archive = readdirSync(clone).find((name) => name.endsWith('.tgz'));
  const folder = newProject('from-package');
  run(folder, `npm install "${join(clone, archive)}"`);
  run(folder, 'npm ci');
  expectReport(folder);
});

// npm runs a plain `npm install`, with every install script, in a clone of its own.
test('a git URL installs', () => {
  const folder = newProject('from-git');
  run(folder, `npm install "git+${pathToFileURL(clone)}"`);
  expectReport(folder);
});
