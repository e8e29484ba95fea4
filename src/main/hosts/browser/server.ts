import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { decodeMessage, encodeMessage } from '../../../common/wire.ts';
import { InputError, messageOf } from '../../../engine/errors.ts';
import { servePage } from '../../api/page-link.ts';
import type { Service } from '../../api/service.ts';
import { logFailure, writeLog } from '../log-file.ts';
import { readRendererFile } from '../renderer-files.ts';

export interface BrowserHost {
  /** Holds the token. */
  url: string;
  close(): void;
}

const LOOPBACK = '127.0.0.1';
const LARGEST_MESSAGE_BYTES = 500_000_000;

/** The token is the first part of every path. A cookie would also go to every other server on this machine. */
export async function startBrowserHost(service: Service, port: number): Promise<BrowserHost> {
  const token = randomBytes(24).toString('hex');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE_BYTES });
  const server = createServer((request, response) => serveFile(request, response, admittedPath(request, token)));
  server.on('upgrade', (request, socket, head) => {
    if (admittedPath(request, token) === '/api' && request.headers.origin) {
      sockets.handleUpgrade(request, socket, head, (page) => serveSocket(service, page));
    } else {
      socket.on('error', () => socket.destroy()).end('HTTP/1.1 403 Forbidden\r\n\r\n');
    }
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    throw new InputError(`Cannot listen on port ${port} (${messageOf(error)}). Choose another with --port.`);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    close: () => {
      for (const page of sockets.clients) page.terminate();
      server.close().closeAllConnections();
    },
  };
}

/** The path after the token, or null where the token, the Host or the Origin is not ours. */
function admittedPath({ headers, socket, url = '' }: IncomingMessage, token: string): string | null {
  const ownHosts = [LOOPBACK, 'localhost'].map((name) => `${name}:${socket.localPort}`);
  if (!ownHosts.includes(headers.host ?? '')) return null;
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) return null;
  const expected = Buffer.from(`/${token}/`);
  const given = Buffer.from(url).subarray(0, expected.length);
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return null;
  return url.slice(expected.length - 1).split('?')[0];
}

async function serveFile(request: IncomingMessage, response: ServerResponse, path: string | null): Promise<void> {
  const plainText = { 'Content-Type': 'text/plain; charset=utf-8' };
  if (path === null || request.method !== 'GET') {
    response.writeHead(403, plainText).end('Open the whole address that Plumbline printed when it started.');
    return;
  }
  const file = await readRendererFile(path, `ws://${request.headers.host}`);
  if (file) response.writeHead(200, file.headers).end(file.bytes);
  else response.writeHead(404, plainText).end('Not found.');
}

function serveSocket(service: Service, page: WebSocket): void {
  const stop = servePage(
    service,
    {
      post: (text) => page.send(text),
      on: (listener) => page.on('message', (data) => listener(String(data))),
      serialize: encodeMessage,
      deserialize: decodeMessage,
    },
    logFailure,
  );
  page.on('close', stop).on('error', (error) => writeLog(`The page's connection failed: ${error.message}`));
}
