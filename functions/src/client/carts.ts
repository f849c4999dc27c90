import type { Connection } from './connection.js';
import type { CallOptions } from './options.js';
import type { Cart, Units } from './types.js';

function pathOf(id: string): string {
  return `carts/${encodeURIComponent(id)}`;
}

export class Carts {
  readonly #shop: Connection;

  constructor(shop: Connection) {
    this.#shop = shop;
  }

  /** Makes a cart, and puts any items in it. A cart holds no stock. */
  async create(
    params: { items?: readonly Units[] } = {},
    { idempotencyKey, ...options }: CallOptions = {},
  ): Promise<{ cart_id: string }> {
    const shop = this.#shop;
    const lines = (params.items ?? []).map(({ item_id, count }) => ({ item_id, count }));
    const make = { ...options, method: 'POST', path: 'carts' } as const;
    // A repeat is given the same cart, whose id makes each line's key, so no line goes in twice.
    return shop.underOneKey({ ...make, body: lines }, idempotencyKey, async (key) => {
      const made = await shop.sendAsIs({ ...make, key }, shop.http.json<{ cart_id: string }>);
      const add = { ...options, method: 'PATCH', path: pathOf(made.cart_id) } as const;
      for (const [n, body] of lines.entries())
        await shop.sendAsIs({ ...add, body, key: key && `${made.cart_id}/${n}` }, shop.http.json);
      return made;
    });
  }

  get(id: string, options?: CallOptions): Promise<Cart> {
    return this.#shop.request('GET', pathOf(id), options);
  }

  /** A negative `count` takes units out, down to none. */
  add(id: string, { item_id, count }: Units, options?: CallOptions): Promise<void> {
    const body = { item_id, count };
    return this.#shop.request('PATCH', pathOf(id), { ...options, body });
  }
}
