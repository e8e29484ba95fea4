// Loaded into every process and thread of the product. It notes that it is there, and every use of the network.
import dgram from 'node:dgram';
import dns from 'node:dns';
import { appendFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { isMainThread } from 'node:worker_threads';

const note = (line) => appendFileSync(process.env.NETWORK_SPY_FILE, `${line}\n`);

// HTTP, TLS, WebSocket and fetch all end in Socket.connect.
const doors = [
  [net.Socket.prototype, 'connect'],
  [net.Server.prototype, 'listen'],
  [dgram.Socket.prototype, 'bind'],
  [dns, 'lookup'],
  [dns, 'resolve'],
  [dns.promises, 'lookup'],
  [dns.promises, 'resolve'],
];
for (const [owner, name] of doors) {
  owner[name] = () => {
    note(`network ${name}`);
    throw new Error('The network is not to be used.');
  };
}
syncBuiltinESMExports();
note(isMainThread ? 'process' : 'thread');
