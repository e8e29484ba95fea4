import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { z } from 'zod';
import { decodeMessage, encodeMessage } from '../../src/common/wire.ts';
import { operations } from '../../src/main/api/operations/index.ts';
import { startApp } from '../support/running-app.ts';
import { runCli, scratchWorkspace } from '../support/service.ts';

let app;
let url;

beforeAll(async () => {
  app = await startApp(scratchWorkspace());
  url = new URL(app.url);
});
afterAll(() => app.stop());

async function get(path, headers = {}) {
  const [response] = await once(request({ host: url.hostname, port: url.port, path, headers }).end(), 'response');
  response.resume();
  return response;
}

async function connect(path, origin) {
  const socket = new WebSocket(`ws://${url.host}${path}`, { origin });
  await once(socket, 'open');
  return socket;
}

async function call(socket, name, input) {
  socket.send(encodeMessage({ t: 'q', i: name, m: 'call', a: [name, name, input] }));
  for (;;) {
    const message = decodeMessage(String((await once(socket, 'message'))[0]));
    if (message.i === name) return message.r;
  }
}

test('the page is served on loopback, under a strict content policy', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  const { statusCode, headers } = await get(url.pathname);
  expect(statusCode).toBe(200);
  expect(headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
});

test('a request without the token, or with a foreign Host or Origin, is refused', async () => {
  const refused = [
    get('/'),
    get(`/${'0'.repeat(48)}/`),
    get(url.pathname, { host: `rebound.example:${url.port}` }),
    get(url.pathname, { origin: 'http://other.example' }),
  ];
  expect((await Promise.all(refused)).map((response) => response.statusCode)).toEqual([403, 403, 403, 403]);
  await expect(connect('/api', url.origin)).rejects.toThrow(/403/);
  await expect(connect(`${url.pathname}api`, 'http://other.example')).rejects.toThrow(/403/);
  await expect(connect(`${url.pathname}api`, undefined)).rejects.toThrow(/403/);
});

test.each(['../cli.js', '%2e%2e/cli.js', 'assets/../../cli.js', '..\\cli.js'])('%s is not served', async (path) => {
  expect((await get(url.pathname + path)).statusCode).toBe(404);
});

test('arguments are validated, and a malformed message does not stop the host', async () => {
  const socket = await connect(`${url.pathname}api`, url.origin);
  for (const garbage of ['{', 'null', '{"t":"q","m":"constructor","a":7}']) socket.send(garbage);
  expect((await call(socket, 'constructor', {})).failure.message).toMatch(/Unknown operation/);
  expect((await call(socket, 'workspace.restore', { file: 'backup.plumbline' })).failure.kind).toBe('input');
  const { value } = await call(socket, 'workspace.backup', {});
  expect(Buffer.from(value.bytes).subarray(0, 6).toString()).toBe('SQLite');
  socket.close();
});

test.each(Object.keys(operations))('%s refuses a stray argument and takes no path', (name) => {
  const { input } = operations[name];
  expect(input.safeParse('text').success).toBe(false);
  const schema = JSON.stringify(z.toJSONSchema(input, { io: 'input', unrepresentable: 'any' }));
  expect(schema).not.toMatch(/"(path|filePath|folder|directory|out)":/);
});

test('a port in use is a usage error that names the fix', () => {
  const { status, stderr } = runCli(['app', '--browser', '--no-open', '--port', url.port]);
  expect(stderr).toMatch(/Choose another with --port/);
  expect(status).toBe(2);
});
