// Loaded into the stand-in's utility process: it gets Electron's parentPort, and loses Node's own channel.
import { EventEmitter } from 'node:events';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  const send = process.send.bind(process);
  const port = Object.assign(new EventEmitter(), { postMessage: (message) => send(message) });
  // Like Electron's, it holds messages until someone listens.
  port.once('newListener', () => process.on('message', (data) => port.emit('message', { data, ports: [] })));
  process.on('disconnect', () => process.exit());
  process.parentPort = port;
  process.send = undefined;
}
