import type { Connection } from './connection.js';
import type { CallOptions } from './options.js';
import type { Cart, Units } from './types.js';

export class Carts {
  readonly #shop: Connection;

  constructor(shop: Connection) {
    this.#shop = shop;
  }

  /** Makes a cart, and puts any items in it. A cart holds no stock. */
  async create(
    params: { items?: readonly Units[] } = {},
    options: CallOptions = {},
  ): Promise<{ cart_id: string }> {
    const made = await this.#shop.request<{ cart_id: string }>('POST', 'carts', options);
    const key = options.idempotencyKey;
    for (const [n, units] of (params.items ?? []).entries())
      await this.add(made.cart_id, units, { ...options, idempotencyKey: key && `${key}/${n}` });
    return made;
  }

  get(id: string, options?: CallOptions): Promise<Cart> {
    return this.#shop.request('GET', `carts/${encodeURIComponent(id)}`, options);
  }

  /** A negative `count` takes units out, down to none. */
  add(id: string, { item_id, count }: Units, options?: CallOptions): Promise<void> {
    const body = { item_id, count };
    return this.#shop.request('PATCH', `carts/${encodeURIComponent(id)}`, { ...options, body });
  }
}
