import type { Connection } from './connection.js';
import { hasCode, RushShopError, type ErrorCode } from './error.js';
import type { CallOptions } from './options.js';
import { Pace } from './pace.js';
import { after, propagationMs } from './time.js';
import type { Place, WaitingLine } from './types.js';

/** A poll that hangs must not outlast a turn, and the next poll is its retry. */
export const asPoll = { timeoutMs: 10_000, maxTries: 1 };
const slowestRetryMs = 20_000;

export interface LineStatus {
  /** Null if the sale has none. Undefined until it is known. */
  readonly line?: WaitingLine | null;
  /** Null if the buyer has none. Undefined until it is known, and if no buyer is signed in. */
  readonly place?: Place | null;
  /** A poll has just ended well, so that `line` and `place` belong together. */
  readonly isInStep?: boolean;
  /** Two polls in a row have failed, so the rest may be out of date. */
  readonly isOutOfTouch?: boolean;
  /** Why the last poll failed, if it did. */
  readonly error?: RushShopError;
}

export interface LineWatch {
  /**
   * Looks at the line now, and reads the place:
   * - `now`, the default, for a buyer who has come back to the page;
   * - `soon`, once every instance has heard of something that has just happened;
   * - `twice`, now and at the next poll, after a write of your own such as an order;
   * - `ifDue`, only if it would have anyway, for a device that is online again.
   */
  refresh(when?: 'now' | 'soon' | 'twice' | 'ifDue'): void;
  stop(): void;
}

function nullFor(code: ErrorCode): (error: unknown) => null {
  return (error) => {
    if (hasCode(error, code)) return null;
    throw error;
  };
}

export function readLine(shop: Connection, options?: CallOptions): Promise<WaitingLine | null> {
  return shop.request<WaitingLine>('GET', 'line', options).catch(nullFor('NO_LINE'));
}

export function readPlace(shop: Connection, options?: CallOptions): Promise<Place | null> {
  return shop.request<Place>('GET', 'line/me', options).catch(nullFor('NOT_IN_LINE'));
}

/** Keeps a status up to date, mostly from the reply that a CDN can give a whole crowd. */
export class Watch implements LineWatch {
  readonly #pace: Pace;
  #status: LineStatus = {};
  #buyerId: number | undefined;
  #cancelTimer: (() => void) | undefined;
  #latest = 0;
  #failures = 0;
  #rereads = 0;
  #isStopped = false;

  constructor(
    private readonly shop: Connection,
    private readonly onUpdate: (status: LineStatus) => void,
  ) {
    this.#pace = new Pace(shop);
    this.#buyerId = shop.sessions.buyerId;
  }

  stop(): void {
    this.#isStopped = true;
    this.#interrupt();
  }

  refresh(when: Parameters<LineWatch['refresh']>[0] = 'now'): void {
    if (when === 'now') this.#pace.dueIn(0);
    if (when === 'soon') this.#pace.dueIn(propagationMs);
    if (when === 'twice') this.#rereads = 2;
    if (!this.#isStopped) void this.#look();
  }

  /** For the reply to a write, which is newer than any read that is under way. */
  take(place: Place | null): void {
    this.setPlace(place);
    // Such a reply cannot say whether a new wish is likely to be met.
    this.refresh(place?.state === 'waiting' && place.likely_in_stock === null ? 'soon' : 'ifDue');
  }

  setPlace(place: Place | null): void {
    this.#pace.sawPlace(place, this.#status.line?.called ?? 0);
    this.#tell({ place });
  }

  #interrupt(): number {
    this.#cancelTimer?.();
    return ++this.#latest;
  }

  #tell(change: LineStatus): void {
    this.#status = { ...this.#status, isInStep: false, ...change };
    try {
      if (!this.#isStopped) this.onUpdate(this.#status);
    } catch (fault) {
      // As with an event's listener, its fault is reported and the watch goes on.
      queueMicrotask(() => {
        throw fault;
      });
    }
  }

  async #look(): Promise<void> {
    const turn = this.#interrupt();
    const isLatest = (): boolean => turn === this.#latest;
    let error: RushShopError | undefined;
    try {
      await this.#read(isLatest);
    } catch (cause) {
      error =
        cause instanceof RushShopError
          ? cause
          : this.shop.http.error('The line could not be read', 'UNEXPECTED_REPLY', { cause });
    }
    if (!isLatest()) return;
    const { line, place } = this.#status;
    const waitMs = error
      ? Math.max(Math.min(slowestRetryMs, 2_000 * 2 ** this.#failures), error.retryAfterMs)
      : (line?.poll_after_seconds ?? 5) * 1_000;
    const dueInMs = error ? Infinity : this.#pace.nextInMs(place);
    this.#failures = error ? this.#failures + 1 : 0;
    const spreadMs = waitMs * (1 + Math.random() / 3);
    this.#cancelTimer = after(Math.min(spreadMs, dueInMs), () => void this.#look());
    this.#tell({ error, isInStep: !error, isOutOfTouch: this.#failures > 1 });
  }

  async #read(isLatest: () => boolean): Promise<void> {
    const line = await readLine(this.shop, asPoll);
    const isOtherLine = line?.seed_hash !== (this.#status.line ?? line)?.seed_hash;
    // The pace depends on the line's terms, and a turn's end on the shop's clock.
    if (line && (isOtherLine || !this.shop.sale?.line || this.shop.hasClockMoved)) {
      await this.shop.readSale(asPoll);
      this.#pace.dueIn(0);
    }
    if (!isLatest()) return;
    const { buyerId } = this.shop.sessions;
    const isOtherBuyer = buyerId !== this.#buyerId;
    this.#buyerId = buyerId;
    if (isOtherBuyer || isOtherLine) this.#pace.dueIn(0);
    this.#tell(line && !isOtherBuyer ? { line } : { line, place: undefined });
    if (
      line &&
      buyerId &&
      (this.#rereads > 0 || (await this.#pace.isDue(this.#status.place, line)))
    ) {
      const place = await readPlace(this.shop, asPoll);
      if (!isLatest()) return;
      this.#rereads--;
      this.setPlace(place);
    }
    if (isLatest()) this.#pace.sawLine(line);
  }
}
