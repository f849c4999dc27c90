import type { Connection } from './connection.js';
import type { RushShopError } from './error.js';
import { listOf, type List, type ListParams } from './list.js';
import type { CallOptions } from './options.js';
import { withJitter } from './time.js';
import type { Order } from './types.js';

/** For a failure that names no wait of its own. */
const pauseMs = 3_000;

export interface CheckoutParams {
  /** Where Stripe's page leads back to: the shop's host or an allowed origin. The storefront by default. */
  return_url?: string;
  /** Where to deliver, if the shipping rates differ by it. */
  country?: string;
}

export interface PaymentOptions extends Pick<CallOptions, 'signal' | 'timeoutMs'> {
  /** Called each time that the buyer has to wait on. The error's `waitSeconds` may say how long. */
  onWait?: (error: RushShopError) => void | Promise<void>;
}

type OrderRef = { order_id: string };

export class Orders {
  readonly #shop: Connection;

  constructor(shop: Connection) {
    this.#shop = shop;
  }

  /** Takes the stock, for all of the cart or none. With `expected_total`, a new price takes nothing. */
  create(
    params: { cart_id: string; expected_total?: number },
    options?: CallOptions,
  ): Promise<OrderRef> {
    return this.#shop.request('POST', 'orders', { ...options, body: params });
  }

  /** The buyer's own. By default, those of the current sale that are pending or paid. */
  list(
    params?: ListParams & { status?: Order['status'] | 'all'; sale?: number | 'all' },
    options?: CallOptions,
  ): List<Order> {
    return listOf(this.#shop, 'orders', { ...options, query: params });
  }

  /** One of the buyer's orders, of any sale, whatever became of it. */
  async get(id: string, options?: CallOptions): Promise<Order> {
    // The live order costs the shop one read, and is nearly always the one that is wanted.
    for (const params of [{}, { status: 'all', sale: 'all' } as const])
      for await (const order of this.list(params, options)) if (order.id === id) return order;
    throw this.#shop.http.error('There is no such order', 'ORDER_NOT_FOUND', { status: 404 });
  }

  /** Pays from the buyer's balance. */
  pay(id: string, options?: CallOptions): Promise<OrderRef> {
    return this.#shop.request('POST', 'pay', { ...options, body: { order_id: id } });
  }

  /** Ends a pending order, and gives its stock back. */
  cancel(id: string, options?: CallOptions): Promise<OrderRef> {
    return this.#shop.request('POST', `orders/${encodeURIComponent(id)}/cancel`, options);
  }

  /**
   * The address of the order's card payment page. In a rush there is a queue for it, and this waits
   * for as long as that takes. Give a function if the buyer can change their country meanwhile.
   */
  async checkout(
    id: string,
    params: CheckoutParams | (() => CheckoutParams) = {},
    options?: PaymentOptions,
  ): Promise<{ url: string }> {
    const wanted = (): CheckoutParams => (typeof params === 'function' ? params() : params);
    for (;;) {
      let sent: CheckoutParams | undefined;
      const read = (): CheckoutParams => (sent = { ...wanted() });
      const page = await this.#persist<{ url: string }>(id, 'checkout', options, read);
      if (sent?.country === wanted().country) return page;
    }
  }

  /** For the buyer's return from the page: has the shop ask Stripe now. Read the order afterwards. */
  confirm(id: string, options?: PaymentOptions): Promise<void> {
    return this.#persist(id, 'confirm', options);
  }

  /** Tries without limit, at the server's pace. An order has one page, so neither step needs a key. */
  #persist<T>(
    id: string,
    step: 'checkout' | 'confirm',
    { onWait, ...options }: PaymentOptions = {},
    body?: () => object,
  ): Promise<T> {
    const path = `orders/${encodeURIComponent(id)}/${step}`;
    const once = { ...options, maxTries: 1, idempotencyKey: null };
    return this.#shop.repeat(
      () => this.#shop.request<T>('POST', path, { ...once, body: body?.() }),
      async (error) => {
        // Only the operator can mend a key that Stripe refuses.
        if (error.code === 'SHOP_MISCONFIGURED') return undefined;
        await onWait?.(error);
        return withJitter(error.retryAfterMs || pauseMs);
      },
      options.signal,
    );
  }
}
