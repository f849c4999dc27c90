import type { Config } from '../../config.js';
import { digest, isTransient, secondMs, type Store } from '../../engine/index.js';
import { catalogueShape } from '../catalogue/documents.js';
import { deliver, type Courier } from '../notices/delivery.js';
import type { Failure, Sent, ShopEvent } from '../notices/model.js';
import type { Outbox } from '../notices/outbox.js';
import { buyers } from '../orders/documents.js';
import { saleOf, type Buyer, type Line, type OrderLine, type OrderNews } from '../orders/model.js';
import { lookOf } from '../look/queries.js';
import { pastSales } from '../sales/documents.js';
import { saleNumberOf } from '../sales/model.js';
import { logFailures } from './direct.js';
import { orderLetter, turnLetter, type Letter, type Reader } from './letters/letters.js';
import { messageOf, storefrontAt } from './letters/message.js';
import { languageOf, type MailEvent, type MailLane } from './model.js';
import { addressFor, outboxOf } from './queries.js';
import { mailKindOf } from './rules/events.js';
import { heldInTurn, lineKey, type TurnNews } from './rules/turns.js';
import { Smtp } from './smtp.js';

/** The longest that a lane rests while the server is down. */
const maxPausesMs: Record<MailLane, number> = { order: 30 * secondMs, turn: 4 * secondMs };

type Addressed = { readonly letter: Letter; readonly to: string | undefined } | undefined;

/** Mails one lane's events. Each lane has its own connections, so a turn never waits for one. */
export class MailCourier implements Courier {
  readonly atOnce: number;
  readonly maxPauseMs: number;
  readonly #smtp: Smtp;
  readonly #outbox: Outbox;

  constructor(
    private readonly store: Store,
    private readonly config: Config & { smtpUrl: string },
    lane: MailLane,
  ) {
    this.#smtp = new Smtp(config.smtpUrl, { isLocal: config.isLocal, pool: true });
    this.#outbox = outboxOf(store, lane);
    this.atOnce = this.#smtp.connections;
    this.maxPauseMs = maxPausesMs[lane];
  }

  deliver(untilMs: number): Promise<boolean> {
    return deliver(this.store, this.#outbox, () => Promise.resolve(this), untilMs);
  }

  /** A read that fails must not end the round, which has yet to record what it has sent. */
  send(event: ShopEvent): Promise<Sent> {
    return this.#send(event as MailEvent).catch((error: unknown) => {
      if (!isTransient(error)) throw error;
      return { error: 'the database did not answer', kind: 'outage' };
    });
  }

  async #send(event: MailEvent): Promise<Sent> {
    const found = await (event.type === 'line.called' ? this.#ofTurn(event) : this.#ofOrder(event));
    if (!found?.to) return 'dropped';
    const sale = await this.store.meta.get();
    if (!sale.mailFrom) return { error: 'mail has been turned off', kind: 'outage' };
    const envelope = { id: digest(JSON.stringify(event)), to: found.to, atMs: event.atMs };
    const saleId = 'order' in event ? saleOf(event.order) : Infinity;
    const past =
      saleId < saleNumberOf(sale) ? await this.store.reader.get(pastSales.key(saleId)) : undefined;
    const look = await lookOf(this.store, sale);
    const message = messageOf(found.letter, envelope, { ...sale, ...past }, this.config, look);
    return (await this.#smtp.send(message)) ?? 'delivered';
  }

  onFailures(failures: readonly Failure[]): void {
    logFailures(this.#outbox.lane.type, failures);
  }

  async #ofOrder(news: OrderNews): Promise<Addressed> {
    const kind = mailKindOf(news);
    if (!kind || kind === 'turn') return undefined;
    const buyer = await this.store.reader.get(buyers.key(news.order.userId));
    const { currency } = await this.store.meta.get();
    const letter = orderLetter(kind, news, currency, this.#readerOf(buyer));
    return { letter, to: addressFor(news, buyer) };
  }

  async #ofTurn(call: TurnNews): Promise<Addressed> {
    const { reader, meta, clock } = this.store;
    if (clock.now() >= call.endsAtMs) return undefined;
    const [buyer, line] = await reader.pair(buyers.key(call.userId), lineKey);
    const [sale, nowMs] = [await meta.get(), clock.now()];
    const wish = heldInTurn(call, { buyer, line, sale }, nowMs);
    if (!wish) return undefined;
    const { currency } = sale;
    const held = wish.length > 0 ? { lines: await this.#priced(wish), currency } : undefined;
    const letter = turnLetter(call, nowMs, this.#readerOf(buyer), held);
    return { letter, to: addressFor(call, buyer) };
  }

  async #priced(wish: readonly Line[]): Promise<OrderLine[]> {
    const listings = await this.store.mirror(catalogueShape).current();
    return wish.map((line) => {
      const { price = 0, name, details } = listings.get(line.itemId) ?? {};
      return { ...line, price, name, variant: details?.variant };
    });
  }

  #readerOf(buyer: Buyer | undefined): Reader {
    return { language: languageOf(buyer), url: storefrontAt(this.config.publicUrl) };
  }
}
