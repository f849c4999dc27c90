import http, { type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Express } from 'express';
import { inFunctionsEmulator } from '../../config.js';
import { httpErrors } from '../errors.js';
import { jsonType, newRequestId, securityHeaders } from '../reply.js';
import { drainOnSignal } from './drain.js';
import { bornFor } from './express-server.js';
import { keepHeapSmall } from './heap.js';
import { defuseEscapes, hideFromEmulator } from './raw-request.js';

/** Longer than the proxy in front keeps a connection, so that it is never closed under it. */
const keepAliveTimeoutMs = 620_000;

/**
 * Functions Framework and the Functions emulator answer bad bodies and paths with HTML before the
 * function is called, and the framework exits at once on SIGTERM. Neither has a switch. Both load
 * this module and then call `http.createServer`, so that one call is where we step in.
 *
 * The framework's requests then go straight to `listener`. Its own middleware does nothing that we
 * need, and wraps each request in a `domain`, as `onRequest` does in an `AsyncLocalStorage`. The
 * hooks of either slow every promise in the process.
 */
export function adoptHostServer(listener: Express | RequestListener, isIdle: () => boolean): void {
  keepHeapSmall();
  const { createServer } = http;
  http.createServer = ((host: RequestListener): Server => {
    http.createServer = createServer;
    // The emulator has routes of its own to answer.
    const server = inFunctionsEmulator() ? serverFor(host, hideFromEmulator) : serverFor(listener);
    drainOnSignal(server, isIdle);
    return server;
  }) as typeof http.createServer;
}

/** @public For tests too, which serve many shops from one process. */
export function serverFor(
  listener: Express | RequestListener,
  prepare?: (req: IncomingMessage) => void,
): Server {
  const server = http.createServer(
    !prepare && 'use' in listener ? bornFor(listener) : {},
    (req, res) => {
      defuseEscapes(req);
      prepare?.(req);
      if (!server.listening) res.shouldKeepAlive = false;
      (listener as RequestListener)(req, res);
    },
  );
  server.keepAliveTimeout = keepAliveTimeoutMs;
  return server.on('clientError', refuseUnparsed);
}

/** For what is not even HTTP, or has a URL or headers past Node's 16 KiB. */
function refuseUnparsed(error: Error & { code?: string }, socket: Duplex): void {
  if (!socket.writable || !error.code?.startsWith('HPE_')) return void socket.destroy();
  const body = JSON.stringify({
    code: 'INVALID_PARAMETER',
    message: httpErrors.INVALID_PARAMETER.zh,
  });
  const headers = Object.entries({
    ...securityHeaders,
    'X-Request-Id': newRequestId(),
    'Content-Type': jsonType,
    'Content-Length': Buffer.byteLength(body),
    Connection: 'close',
  }).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.end(`HTTP/1.1 400 Bad Request\r\n${headers.join('')}\r\n${body}`);
}
