import { Auth } from './auth.js';
import { Carts } from './carts.js';
import { Catalogue } from './catalogue.js';
import { Connection } from './connection.js';
import type { Reply } from './http.js';
import { Line } from './line.js';
import { listOf, type List } from './list.js';
import type { CallOptions, Method, RequestOptions, RushShopOptions } from './options.js';
import { Orders } from './orders.js';
import type { Sale } from './types.js';

/** One user's way to one shop. Each write happens once, however often it has to be sent. */
export class RushShop {
  readonly auth: Auth;
  readonly catalogue: Catalogue;
  readonly carts: Carts;
  readonly line: Line;
  readonly orders: Orders;
  readonly sale: {
    /** The current sale's settings. */
    get(options?: CallOptions): Promise<Sale>;
    /** As `Date.now()`, but by the shop's clock once `get` has been called. For countdowns. */
    now(): number;
  };
  readonly #shop: Connection;

  /** `url` is where the API's routes begin, with any prefix. */
  constructor(url: string | URL, options: RushShopOptions = {}) {
    const shop = (this.#shop = new Connection(url, options));
    this.auth = new Auth(shop);
    this.catalogue = new Catalogue(shop);
    this.carts = new Carts(shop);
    this.line = new Line(shop);
    this.orders = new Orders(shop);
    this.sale = { get: (call) => shop.readSale(call), now: () => shop.now() };
  }

  /** Calls any route, with the same token, keys and retries, and gives its JSON. */
  request<T = unknown>(method: Method, path: string, options?: RequestOptions): Promise<T> {
    return this.#shop.request(method, path, options);
  }

  /** As `request`, for a route that gives a list in pages. */
  list<Row = unknown>(path: string, options?: Omit<RequestOptions, 'body'>): List<Row> {
    return listOf(this.#shop, path, options);
  }

  /** As `request`, but gives the reply's text and headers, as for a CSV file. */
  send(method: Method, path: string, options?: RequestOptions): Promise<Reply> {
    return this.#shop.send(method, path, (reply) => reply, options);
  }
}
