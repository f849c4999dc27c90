import { RushShopError } from './error.js';
import type { Try } from './http.js';
import type { RushShopOptions } from './options.js';

/** Not `randomUUID`, which a page served over plain HTTP lacks. */
export function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (n) => n.toString(36)).join('-');
}

type Entry = [request: string, key: string];

/** Whether doing it twice would add money, stock or an item twice. A refund may name only `items`. */
function adds([request]: Entry): boolean {
  const body = (JSON.parse(request) as (Record<string, unknown> | null)[])[3];
  return ['add_stock', 'amount', 'items', 'stock'].some((field) => body?.[field] !== undefined);
}

/** A token that has ended, or a proxy's refusal, says nothing of an earlier try. */
function settles(error: unknown): boolean {
  if (!(error instanceof RushShopError) || error.isTransient) return false;
  return error.code !== 'INVALID_ACCESS_TOKEN' && error.code !== 'UNEXPECTED_REPLY';
}

/**
 * The keys of writes that have had no definite answer. Any of them may have landed, so asking again
 * must reuse its key. Most are forgotten at the next write, after which asking again means it anew.
 * Those that add money, stock or an item are kept, in the store if there is one.
 */
export class Keys {
  #inMemory: Entry[] = [];
  /** All files look alike as JSON. */
  readonly #fileNames = new WeakMap<Blob, string>();

  constructor(private readonly store: RushShopOptions['keyStore']) {}

  /** One thing that the user means to do: one key, however many tries and calls it takes. */
  async use<T>(
    asker: unknown,
    call: Try,
    given: string | undefined,
    send: (key: string) => Promise<T>,
  ): Promise<T> {
    const body = call.body instanceof Blob ? this.#nameOf(call.body) : call.body;
    const request = JSON.stringify([asker, call.method, call.path, body]);
    const known = this.#unsettled.find(
      ([other, key]) => other === request && key === (given ?? key),
    );
    // Writes that failed side by side can each be repeated. Any other write means that the user has moved on.
    if (!known || adds(known)) this.#unsettled = this.#unsettled.filter(adds);
    if (given && !known) return send(given);
    const entry = known ?? [request, newKey()];
    // A page may be reloaded or pressed again meanwhile. A program that asks twice means both.
    this.#note(entry, !!this.store);
    try {
      const result = await send(entry[1]);
      this.#note(entry, false);
      return result;
    } catch (error) {
      this.#note(entry, !settles(error));
      throw error;
    }
  }

  /** Read afresh, since another tab may share the store. */
  get #unsettled(): Entry[] {
    return [...this.#inMemory, ...(this.store?.get() ?? [])];
  }

  set #unsettled(entries: Entry[]) {
    this.#inMemory = entries.filter((entry) => !this.store || !adds(entry));
    this.store?.set(entries.filter(adds));
  }

  #note(entry: Entry, isUnsettled: boolean): void {
    const others = this.#unsettled.filter(([, key]) => key !== entry[1]);
    this.#unsettled = isUnsettled ? [...others, entry] : others;
  }

  #nameOf(file: Blob): string {
    const name = this.#fileNames.get(file) ?? newKey();
    this.#fileNames.set(file, name);
    return name;
  }
}
