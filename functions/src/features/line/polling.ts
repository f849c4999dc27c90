import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { Config } from '../../config.js';
import { Fresh, minuteMs, oneEach, type Store, type Table } from '../../engine/index.js';
import type { Services } from '../../http/feature.js';
import { catalogueShape } from '../catalogue/documents.js';
import { termsOf } from '../sales/model.js';
import { checkSaleIsOpen } from '../sales/rules/settings.js';
import { lineKey, placesShape } from './documents.js';
import { turnEndOf, type LineTerms, type Standing } from './model.js';
import { LineMover } from './mover.js';
import { awaitsBeacon } from './rules/draw.js';
import { isDueToOpen } from './rules/opening.js';
import type { Sight } from './rules/plan.js';
import { Queue } from './rules/queue.js';
import { shelfOf, walk } from './rules/walk.js';
import { StockWatcher } from './stock-state.js';
import type { StockState } from './views.js';

const freshness = { maxAgeMs: 900, reloadAfterMs: 500 };
/** However many buyers need a new status, they share one after this long. */
const minLookGapMs = 250;

export interface LineStatus extends Sight {
  readonly places: Table<Standing>;
  readonly stock: StockState;
}

/**
 * An instance's view of the line, which every poll shares. Whoever refreshes it also moves the
 * line on, so that needs no timer, and the work is the same for any crowd.
 */
export class LinePoller {
  readonly #status = new Fresh(() => this.#lookAndMove(), freshness);
  readonly #wroteAt = new LRUCache<number, number>({ max: 5_000 });
  readonly #mover: LineMover;
  readonly #stock: StockWatcher;
  #lookedAt = -Infinity;

  constructor(
    private readonly store: Store,
    config: Config,
  ) {
    this.#mover = new LineMover(store, config);
    this.#stock = new StockWatcher(store);
  }

  /** Undefined if the sale has no line. It shows all that this user has written through this instance. */
  async status(userId?: number): Promise<LineStatus | undefined> {
    const wroteAt = userId === undefined ? undefined : this.#wroteAt.get(userId);
    const status = await (wroteAt === undefined ? this.#status.get() : this.#since(wroteAt));
    if (!status) return this.exact();
    // The whole crowd is waiting for this one, so it is not held back.
    return !status.sale.hidden && isDueToOpen(status.line, this.store.clock.now())
      ? this.#status.get(performance.now())
      : status;
  }

  exact(): Promise<LineStatus | undefined> {
    return this.#since(performance.now());
  }

  /** Only their own next poll waits for a new status. */
  noteWrite(userId: number): void {
    this.#wroteAt.set(userId, performance.now());
  }

  /**
   * The background job, for when nobody is polling, as when a waiting list is restocked. It says
   * whether more will be due before the schedule's next run. In a draw, for hours nothing is.
   */
  async moveOn(): Promise<boolean> {
    const status = await this.status();
    if (!status) return false;
    const [{ line, sale, queue, walk }, nowMs] = [status, this.store.clock.now()];
    for (const { turn } of queue.inTurn.values())
      if (turnEndOf(turn, sale) < nowMs + minuteMs) return true;
    if (checkSaleIsOpen(sale, nowMs)) return false;
    return awaitsBeacon(line) || (walk.callable > 0 && !line.isPaused);
  }

  outdate(): void {
    this.#status.outdate();
  }

  async #since(at: number): Promise<LineStatus | undefined> {
    const waitMs = this.#lookedAt + minLookGapMs - performance.now();
    if (this.#lookedAt < at && waitMs > 0) await sleep(waitMs);
    return this.#status.get(at);
  }

  async #lookAndMove(): Promise<LineStatus | undefined> {
    this.#lookedAt = performance.now();
    await this.store.sweeper.nudge();
    return this.#mover.move(() => this.#look());
  }

  async #look(): Promise<LineStatus | undefined> {
    const { store } = this;
    const settings = await store.meta.get();
    const line = settings.line && (await store.reads.one(lineKey));
    if (!line || line.isOver) return undefined;
    // In this order, so that whoever was waiting when a unit came free is among the places.
    const listings = await store.mirror(catalogueShape).exact();
    const shelf = shelfOf(listings, line);
    const [stock, places] = await Promise.all([
      this.#stock.stateOf(shelf, listings),
      store.mirror(placesShape).exact(),
    ]);
    const [sale, queue] = [termsOf(settings) as LineTerms, Queue.of(places, line)];
    return { line, sale, shelf, places, queue, walk: walk(queue, shelf, line, sale), stock };
  }
}

export const pollerOf = oneEach(({ store, config }: Services) => new LinePoller(store, config));
