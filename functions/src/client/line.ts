import type { Connection } from './connection.js';
import { hasCode } from './error.js';
import { newKey } from './keys.js';
import type { CallOptions } from './options.js';
import { propagationMs, sleep } from './time.js';
import { turnIn, type TurnOptions } from './turn.js';
import type { Place, WaitingLine } from './types.js';
import { readLine, readPlace, Watch, type LineStatus, type LineWatch } from './watch.js';

/**
 * Joining or leaving twice does no harm, so each call has a key of its own. Under that of an earlier
 * call, which landed unheard, the shop would only tell of a place that may have ended since.
 */
function anew(options?: CallOptions): CallOptions {
  return options?.idempotencyKey === undefined ? { ...options, idempotencyKey: newKey() } : options;
}

export class Line {
  readonly #shop: Connection;
  readonly #watches = new Set<Watch>();
  #joinedAtMs = 0;

  constructor(shop: Connection) {
    this.#shop = shop;
  }

  /**
   * Joins with the cart's lines as the wish, which is held for the buyer during their turn. Sent
   * again, it replaces the wish and keeps the place. After a missed turn, it joins at the back.
   */
  async join(
    params: { cart_id?: string; bot_token?: string } = {},
    options?: CallOptions,
  ): Promise<Place> {
    const watches = this.#toTell();
    // A bot token serves only one key, and marks a repeat as that very join.
    const call = { ...(params.bot_token ? options : anew(options)), body: params };
    const place = await this.#shop.request<Place>('POST', 'line', call);
    this.#joinedAtMs = Date.now();
    for (const watch of watches()) watch.take(place);
    return place;
  }

  /** Gives up the place, if the buyer has one. */
  async leave(options?: CallOptions): Promise<void> {
    const watches = this.#toTell();
    await this.#shop.request('DELETE', 'line/me', anew(options)).catch((error: unknown) => {
      if (!hasCode(error, 'NOT_IN_LINE')) throw error;
    });
    for (const watch of watches()) watch.take(null);
  }

  /** How the line stands. Null if the sale has none. */
  get(options?: CallOptions): Promise<WaitingLine | null> {
    return readLine(this.#shop, options);
  }

  /** The buyer's place, read afresh. Null if they have none. To follow it, use `watch`. */
  async place(options?: CallOptions): Promise<Place | null> {
    const watches = this.#toTell();
    const place = await readPlace(this.#shop, options);
    for (const watch of watches()) watch.setPlace(place);
    return place;
  }

  /** Follows the line and the buyer's place until it is stopped, at a pace that spreads a crowd. */
  watch(onUpdate: (status: LineStatus) => void): LineWatch {
    const watch = new Watch(this.#shop, onUpdate);
    this.#watches.add(watch);
    watch.refresh();
    return {
      refresh: (when) => watch.refresh(when),
      stop: () => {
        this.#watches.delete(watch);
        watch.stop();
      },
    };
  }

  /**
   * Resolves when the buyer may order. Rejects with `SOLD_OUT`, `SALE_CLOSED`, `TURN_MISSED`,
   * `NOT_IN_LINE` or `NO_LINE` if that will not come, or `ORDER_OUT_OF_LIMIT` if they have ordered.
   */
  async waitForTurn(options: TurnOptions = {}): Promise<Place> {
    // Until every instance has heard of the join, one may still tell of the place before it.
    const unsureMs = Math.min(propagationMs, this.#joinedAtMs + propagationMs - Date.now());
    if (unsureMs > 0) await sleep(unsureMs, options.signal);
    return turnIn(this.#shop, (onUpdate) => this.watch(onUpdate), options);
  }

  /** The watches that a reply is news for: none that began after its request, or under another buyer. */
  #toTell(): () => Watch[] {
    const [watches, { buyerId }] = [[...this.#watches], this.#shop.sessions];
    return () => (this.#shop.sessions.buyerId === buyerId ? watches : []);
  }
}
