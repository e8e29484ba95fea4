#!/usr/bin/env node
// Starts on Node 20 and hands over to Node 24, which the SQLite binding needs. Plain JavaScript for that reason.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';
import { isNodeRecent, NODE_MISSING, packagedNode } from './packaged-node.js';

const cli = new URL('../dist/cli.js', import.meta.url);

function stop(message) {
  console.error(`plumbline: ${message}`);
  process.exit(1);
}

function handOver(node) {
  const args = [fileURLToPath(cli), ...process.argv.slice(2)];
  // Where the process can be replaced, signals and exit codes need no relay.
  if (process.execve && process.platform !== 'win32') process.execve(node, [node, ...args], process.env);
  // The channel lets the child see this process go, even when it is killed outright.
  const child = spawn(node, args, { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => stop(`could not start ${node}: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

if (!existsSync(cli)) stop('it has not been built. Run "npm run build" in its folder.');
if (isNodeRecent) await import(cli.href);
else handOver(packagedNode()?.binary ?? stop(NODE_MISSING));
