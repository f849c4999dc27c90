import type { Connection } from './connection.js';
import { listOf, type List, type ListParams } from './list.js';
import type { CallOptions } from './options.js';
import type { DescribedItem, Item, Product } from './types.js';

/** A buyer can always read it, and anyone else can while the sale's `sign_up` is on. */
export class Catalogue {
  readonly #shop: Connection;

  constructor(shop: Connection) {
    this.#shop = shop;
  }

  /** What is on sale, with each product's variants together. `q` searches, and `product` picks one. */
  products(
    params?: ListParams & { q?: string; product?: string },
    options?: CallOptions,
  ): List<Product> {
    return listOf(this.#shop, `${this.#prefix}products`, { ...options, query: params });
  }

  /** Each variant by itself, in order of id. A buyer also sees those that are off sale. */
  items(params?: ListParams, options?: CallOptions): List<Item> {
    return listOf(this.#shop, this.#prefix ? 'catalogue' : 'items', { ...options, query: params });
  }

  /** One item, with its description. */
  item(id: number, options?: CallOptions): Promise<DescribedItem> {
    return this.#shop.request('GET', `${this.#prefix}items/${encodeURIComponent(id)}`, options);
  }

  get #prefix(): string {
    return this.#shop.sessions.buyerId ? '' : 'catalogue/';
  }
}
