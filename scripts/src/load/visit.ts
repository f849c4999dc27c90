import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PlaceReply } from '#functions/shop';
import { waitForTurn } from './line-wait.js';
import type { Pool } from './pool.js';
import { codeOf, jsonOf, sendUntilAnswered } from './requests.js';

const shareWhoCancel = 0.05;

export interface Sale {
  readonly currency: string | null;
  readonly max_cart_units: number;
  readonly payment: string;
  readonly line: { readonly per_minute: number } | null;
  readonly shipping_rates: readonly { readonly countries: readonly string[] }[] | null;
  readonly opens_at: string | null;
  readonly closes_at: string | null;
  readonly now: string;
}

interface Offer {
  readonly id: number;
  readonly stock: number;
  readonly held?: number;
  readonly max_per_order?: number;
  readonly max_per_product?: number;
}

/** One pretend buyer, and how they behave. */
export interface Visitor {
  /** A token, or what to log in with. */
  readonly login: string | { readonly username: string; readonly password: string };
  /** How many of the first products they choose among. */
  readonly productsSeen: number;
  readonly maxThinkMs: number;
  readonly slowestPollSeconds?: number;
  /** Hears each thing that the line tells them. */
  readonly onPlace?: (place: PlaceReply) => void;
  readonly signal?: AbortSignal;
}

type Call = <T>(method: string, path: string, body?: object) => Promise<T>;

interface Cart {
  readonly cart_id: string;
}

interface Visit {
  readonly call: Call;
  readonly sale: Sale;
  readonly visitor: Visitor;
}

/** A new cart of one item, of which `unitsOf` says how many can be had. Undefined if none can. */
async function fillCart(
  { call, sale, visitor }: Visit,
  unitsOf: (item: Offer) => number,
): Promise<Cart | undefined> {
  const products = await call<{ items: Offer[] }[]>(
    'GET',
    `/products?limit=${visitor.productsSeen}`,
  );
  const left = products.flatMap(({ items }) => items).filter((item) => unitsOf(item) > 0);
  // Squaring makes the first items the hot ones.
  const item = left[Math.floor(Math.random() ** 2 * left.length)];
  if (!item) return undefined;
  const wanted = 1 + Math.floor(Math.random() * sale.max_cart_units);
  const { max_per_order = wanted, max_per_product = wanted } = item;
  const count = Math.min(wanted, unitsOf(item), max_per_order, max_per_product);
  const cart = await call<Cart>('POST', '/carts');
  await call('PATCH', `/carts/${cart.cart_id}`, { item_id: item.id, count });
  return cart;
}

/** Joins with the cart as the wish. Returns the cart that is held in their turn, or how the wait ended. */
async function queue(visit: Visit, perMinute: number, first: Cart): Promise<Cart | string> {
  const { call, visitor } = visit;
  let cart = first;
  async function ask(method: string, path: string, body?: object): Promise<PlaceReply> {
    const place = await call<PlaceReply>(method, path, body);
    visitor.onPlace?.(place);
    return place;
  }
  const ending = await waitForTurn(
    await ask('POST', '/line', cart),
    perMinute,
    {
      look: () => ask('GET', '/line/me'),
      leave: () => call('DELETE', '/line/me'),
      sleep,
      async chooseAgain() {
        const other = await fillCart(visit, ({ stock, held = 0 }) => stock - held);
        try {
          if (other) cart = await call('POST', '/line', other).then(() => other);
        } catch (error) {
          // Their turn came meanwhile, and the first wish is held.
          if ((error as Error).message !== 'ITEM_OUT_OF_STOCK') throw error;
        }
      },
    },
    visitor.slowestPollSeconds,
  );
  if (!ending) return cart;
  const { closes_at, now } = await call<Sale>('GET', '/sale');
  return closes_at && closes_at <= now ? 'SALE_CLOSED' : ending;
}

/** Returns how the visit ended: `paid`, `cancelled`, or the code that it was refused with. */
export async function visitShop(pool: Pool, sale: Sale, visitor: Visitor): Promise<string> {
  const { login, signal } = visitor;
  let token = typeof login === 'string' ? login : undefined;
  const unlessStopped = (): Pool => (signal?.throwIfAborted(), pool);
  const call = async <T>(method: string, path: string, body?: object): Promise<T> => {
    const reply = await sendUntilAnswered(unlessStopped, {
      method,
      path,
      token,
      body,
      key: randomUUID(),
    });
    if (reply.status >= 400) throw new Error(codeOf(reply));
    return reply.status === 204 ? (undefined as T) : jsonOf<T>(reply);
  };
  try {
    if (typeof login !== 'string') {
      token = (await call<{ access_token: string }>('POST', '/login', login)).access_token;
    }
    const visit = { call, sale, visitor };
    const chosen = await fillCart(visit, ({ stock }) => stock);
    if (!chosen) return 'ITEM_OUT_OF_STOCK';
    const cart = sale.line ? await queue(visit, sale.line.per_minute, chosen) : chosen;
    if (typeof cart === 'string') return cart;
    const order = await call<{ order_id: string }>('POST', '/orders', cart);
    await sleep(Math.random() * visitor.maxThinkMs);
    const cancels = Math.random() < shareWhoCancel;
    if (!cancels && sale.payment === 'stripe') {
      const country = sale.shipping_rates?.[0]?.countries[0];
      const { url } = await call<{ url: string }>('POST', `/orders/${order.order_id}/checkout`, {
        country,
      });
      // Only the stand-in's page can be paid by a script.
      if (new URL(url).hostname !== '127.0.0.1') return 'left on the payment page';
      await (await fetch(url, { method: 'POST', redirect: 'manual' })).arrayBuffer();
      await call('POST', `/orders/${order.order_id}/confirm`);
      return (await call<{ status: string }[]>('GET', '/orders'))[0]?.status ?? 'expired';
    }
    await call('POST', cancels ? `/orders/${order.order_id}/cancel` : '/pay', order);
    return cancels ? 'cancelled' : 'paid';
  } catch (error) {
    return (error as Error).message;
  }
}

/** Most of a crowd comes early. */
export function arrivalMs(overSeconds: number): number {
  return Math.random() ** 1.5 * overSeconds * 1_000;
}

/** The commonest first. */
export function countEndings(endings: readonly string[]): Record<string, number> {
  const counts = Array.from(
    Map.groupBy(endings, String),
    ([end, all]) => [end, all.length] as const,
  );
  return Object.fromEntries(counts.sort((a, b) => b[1] - a[1]));
}
