import { hasCode, RushShopError } from './error.js';
import type { Try } from './http.js';
import type { RushShopOptions } from './options.js';

/** Not `randomUUID`, which a page served over plain HTTP lacks. */
function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (n) => n.toString(36)).join('-');
}

/** Whether doing it twice would add money, stock or an item twice. */
function adds(request: string): boolean {
  const body = (JSON.parse(request) as (Record<string, unknown> | null)[])[3];
  return ['add_stock', 'amount', 'stock'].some((field) => body?.[field] !== undefined);
}

/**
 * The keys of writes that have had no definite answer, by request. Any of them may have landed, so
 * asking again must reuse its key. Most are forgotten at the next write, after which asking again
 * means it anew. Those that add money, stock or an item are kept, in the store too if there is one.
 */
export class Keys {
  readonly #unsettled: Map<string, string>;
  /** All files look alike as JSON. */
  readonly #fileNames = new WeakMap<Blob, string>();

  constructor(private readonly store: RushShopOptions['keyStore']) {
    this.#unsettled = new Map(store?.get());
  }

  /** One thing that the user means to do: one key, however many tries and calls it takes. */
  async use<T>(asker: unknown, call: Try, send: (key: string) => Promise<T>): Promise<T> {
    const body = call.body instanceof Blob ? this.#nameOf(call.body) : call.body;
    const request = JSON.stringify([asker, call.method, call.path, body]);
    const known = this.#unsettled.get(request);
    // Writes that failed side by side can each be repeated. Any other write means that the user has moved on.
    if (!known || adds(request))
      for (const other of this.#unsettled.keys()) if (!adds(other)) this.#unsettled.delete(other);
    const key = known ?? newKey();
    // A page may be reloaded or pressed again meanwhile. A program that asks twice means both.
    this.#note(request, this.store && key);
    try {
      const result = await send(key);
      this.#settle(request, key);
      return result;
    } catch (error) {
      // A token that has ended says nothing of an earlier try.
      const isDefinite =
        error instanceof RushShopError &&
        !error.isTransient &&
        !(hasCode(error, 'INVALID_ACCESS_TOKEN') && adds(request));
      if (isDefinite) this.#settle(request, key);
      else this.#note(request, key);
      throw error;
    }
  }

  /** A twin of this write may have failed meanwhile, under a key of its own. */
  #settle(request: string, key: string): void {
    if (this.#unsettled.get(request) === key) this.#note(request, undefined);
  }

  #note(request: string, key: string | undefined): void {
    if (key) this.#unsettled.set(request, key);
    else this.#unsettled.delete(request);
    this.store?.set([...this.#unsettled].filter(([other]) => adds(other)));
  }

  #nameOf(file: Blob): string {
    const name = this.#fileNames.get(file) ?? newKey();
    this.#fileNames.set(file, name);
    return name;
  }
}
