import { once } from 'node:events';
import { createServer, request, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { loopback } from '#cli/local/environment.js';

/** The ways in which a reply fails to arrive, which take turns. */
const losses: ((res: ServerResponse) => unknown)[] = [
  (res) => res.destroy(),
  (res) => res.writeHead(500, { 'Content-Type': 'text/html' }).end('<h1>Server Error</h1>'),
  (res) => res.writeHead(200, { 'Content-Length': 100 }).write('{"', () => res.destroy()),
];

/** Passes each request to a shop, and loses its first good reply to each kind of write. */
export class LossyProxy {
  /** As `POST /orders`, with no ids. */
  readonly lost: string[] = [];
  readonly #server = createServer((req, res) => {
    this.#relay(req, res).catch(() => res.destroy());
  });

  /** `onReply` is awaited before a reply is passed on. */
  constructor(
    private readonly shopUrl: string,
    private readonly onReply: (route: string, body: string) => Promise<void>,
  ) {}

  /** Resolves with its URL. */
  async start(): Promise<string> {
    await once(this.#server.listen(0, loopback), 'listening');
    return `http://${loopback}:${(this.#server.address() as AddressInfo).port}`;
  }

  stop(): void {
    this.#server.close().closeAllConnections();
  }

  async #relay(req: IncomingMessage, res: ServerResponse): Promise<unknown> {
    const { method, url = '', headers } = req;
    const onward = req.pipe(request(this.shopUrl + url, { method, headers }));
    const [reply] = (await once(onward, 'response')) as [IncomingMessage];
    const [status, body] = [reply.statusCode ?? 502, await buffer(reply)];
    const route = `${method} ${url.replace(/(?<=^\/carts)\/.*/, '')}`;
    await this.onReply(route, body.toString());
    if (method === 'GET' || status >= 300 || this.lost.includes(route))
      return res.writeHead(status, reply.headers).end(body);
    return losses[this.lost.push(route) % losses.length]?.(res);
  }
}
