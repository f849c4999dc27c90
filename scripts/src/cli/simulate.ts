import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { rootId, type PlaceReply } from '#functions/shop';
import type { UserRow } from '#functions/imports';
import { readFiles, type FileOptions } from '../import/files.js';
import { waitForTurn } from '../load/line-wait.js';
import { Pool } from '../load/pool.js';
import { codeOf, expectOk, jsonOf, sendUntilAnswered } from '../load/requests.js';
import { loopback } from '../local/environment.js';
import { findRunningShop, portsOf } from '../local/registry.js';
import { sampleUsers } from '../paths.js';
import { portNumber, wholeNumber, withReadOptions } from './options.js';
import { print, table } from '../output.js';

/** The first sample buyers are left for the person who is watching. */
const reservedSampleBuyers = 10;
const shareWhoCancel = 0.05;

interface Sale {
  readonly currency: string | null;
  readonly max_cart_units: number;
  readonly payment: string;
  readonly line: { readonly per_minute: number } | null;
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

interface Options extends FileOptions {
  readonly port?: number;
  readonly buyers: number;
  readonly seconds: number;
  readonly json?: boolean;
}

type Call = <T>(method: string, path: string, body?: object) => Promise<T>;

interface Cart {
  readonly cart_id: string;
}

/** A new cart of one item, of which `unitsOf` says how many can be had. Undefined if none can. */
async function fillCart(
  call: Call,
  sale: Sale,
  unitsOf: (item: Offer) => number,
): Promise<Cart | undefined> {
  const products = await call<{ items: Offer[] }[]>('GET', '/products?limit=20');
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
async function queue(
  call: Call,
  sale: Sale,
  perMinute: number,
  first: Cart,
): Promise<Cart | string> {
  let cart = first;
  const ending = await waitForTurn(await call<PlaceReply>('POST', '/line', cart), perMinute, {
    look: () => call('GET', '/line/me'),
    leave: () => call('DELETE', '/line/me'),
    sleep,
    async chooseAgain() {
      const other = await fillCart(call, sale, ({ stock, held = 0 }) => stock - held);
      try {
        if (other) cart = await call('POST', '/line', other).then(() => other);
      } catch (error) {
        // Their turn came meanwhile, and the first wish is held.
        if ((error as Error).message !== 'ITEM_OUT_OF_STOCK') throw error;
      }
    },
  });
  if (!ending) return cart;
  const { closes_at, now } = await call<Sale>('GET', '/sale');
  return closes_at && closes_at <= now ? 'SALE_CLOSED' : ending;
}

/** Returns how the visit ended: `paid`, `cancelled`, or the code that it was refused with. */
async function visit(pool: Pool, sale: Sale, { username, password }: UserRow): Promise<string> {
  let token: string | undefined = undefined;
  const call = async <T>(method: string, path: string, body?: object): Promise<T> => {
    const reply = await sendUntilAnswered(() => pool, {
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
    token = (await call<{ access_token: string }>('POST', '/login', { username, password }))
      .access_token;
    const chosen = await fillCart(call, sale, ({ stock }) => stock);
    if (!chosen) return 'ITEM_OUT_OF_STOCK';
    const cart = sale.line ? await queue(call, sale, sale.line.per_minute, chosen) : chosen;
    if (typeof cart === 'string') return cart;
    const order = await call<{ order_id: string }>('POST', '/orders', cart);
    await sleep(Math.random() * 3_000);
    const cancels = Math.random() < shareWhoCancel;
    if (!cancels && sale.payment === 'stripe') {
      const { url } = await call<{ url: string }>('POST', `/orders/${order.order_id}/checkout`);
      // Only the stand-in's page can be paid by a script.
      if (new URL(url).hostname !== loopback) return 'left on the payment page';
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

async function run(options: Options): Promise<void> {
  const shop = findRunningShop(options.port);
  const pools = portsOf(shop).map((port) => new Pool(`http://${loopback}:${port}`));
  const sale = await expectOk<Sale>(pools[0] as Pool, { method: 'GET', path: '/sale' });
  const users = options.users ?? shop.usersFile ?? sampleUsers;
  const files = await readFiles({ ...options, users, zeroUsers: 'keep' }, sale.currency);
  const crowd = (files.users?.rows ?? [])
    .filter((user) => user.id !== rootId && !user.email)
    .slice(users === sampleUsers ? reservedSampleBuyers : 0)
    .slice(0, options.buyers);
  console.error(
    `Sending ${crowd.length} buyers over ${options.seconds} s. Watch at ${shop.url}/console/`,
  );
  if (sale.line && sale.opens_at && sale.opens_at > sale.now) {
    console.error(`They wait up to ten minutes for the opening, which is at ${sale.opens_at}.`);
  }

  const endings = await Promise.all(
    crowd.map(async (user, n) => {
      // Most of a crowd comes early.
      await sleep(Math.random() ** 1.5 * options.seconds * 1_000);
      return visit(pools[n % pools.length] as Pool, sale, user);
    }),
  );
  const counts = Array.from(
    Map.groupBy(endings, String),
    ([end, all]) => [end, all.length] as const,
  );
  print(options, Object.fromEntries(counts), table(counts.sort((a, b) => b[1] - a[1])));
}

export const simulateCommand = withReadOptions(new Command('simulate'))
  .summary('send a crowd of buyers at the local shop')
  .description('Sends buyers at the running local shop, over HTTP, and counts how each visit ends.')
  .option('--port <port>', 'which local shop, if more than one runs from this folder', portNumber)
  .option('--users <file>', "the buyers' logins; by default, those the shop was started with")
  .option('--buyers <count>', 'the most buyers to send', wholeNumber(1, 100_000), 400)
  .option('--seconds <count>', 'how long they take to arrive', wholeNumber(0, 3_600), 30)
  .option('--json', 'print the result as JSON')
  .action(run);
