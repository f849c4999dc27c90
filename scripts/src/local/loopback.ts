// Preloaded into local servers. Functions Framework listens on every interface, and has no flag
// to say otherwise.
import { Server } from 'node:net';

// oxlint-disable-next-line typescript/unbound-method -- applied to a server below
const listen = Server.prototype.listen as (...args: unknown[]) => Server;

Server.prototype.listen = function (this: Server, ...args: unknown[]): Server {
  const [port, next] = args;
  const isPort = typeof port === 'number' || (typeof port === 'string' && /^\d+$/.test(port));
  if (isPort && typeof next !== 'string') args.splice(1, next === undefined ? 1 : 0, '127.0.0.1');
  return listen.apply(this, args);
};
