import { get } from '../common/api.js';
import { ApiError, client, once } from '../common/http.js';
import type { Kept } from '../common/storage.js';
import type { Item, Line, Order } from '../common/types.js';

export interface CartLine {
  readonly item: Item;
  readonly count: number;
}

export type Cart = readonly CartLine[];

export interface Account {
  readonly balance: number;
  readonly hasAddress: boolean;
  readonly cart: Cart;
  /** The latest in this sale, whatever became of it. */
  readonly order: Order | undefined;
}

export function unitsIn(cart: Cart): number {
  return cart.reduce((units, line) => units + line.count, 0);
}

/** From the prices on show, so that the lines, the total and the order always agree. */
export function totalOf(cart: Cart): number {
  return cart.reduce((total, line) => total + line.count * line.item.price, 0);
}

export function linesOf(cart: Cart): Line[] {
  return cart.map(({ item, count }) => ({ item_id: item.id, count }));
}

export function isLive(order: Order | undefined): boolean {
  return order?.status === 'pending' || order?.status === 'paid';
}

/** The second is a cart that was being made just as somebody else signed in. */
const goneCodes = ['CART_NOT_FOUND', 'NOT_AUTHORIZED_TO_ACCESS_CART'];

export async function readLines(cartId: Kept<string>): Promise<Line[]> {
  const id = cartId.latest();
  if (!id) return [];
  try {
    return (await client.carts.get(id, once)).items;
  } catch (failure) {
    if (!(failure instanceof ApiError && goneCodes.includes(failure.code))) throw failure;
    if (cartId.latest() === id) cartId.set(undefined);
    return [];
  }
}

export function readItems(lines: readonly Line[]): Promise<Cart> {
  return Promise.all(
    lines.map(async ({ item_id, count }) => ({ item: await get<Item>(`items/${item_id}`), count })),
  );
}

/** `isBlocked` looks for an unpaid order that landed in the last sale just as that ended. */
export async function loadAccount(
  cartId: Kept<string>,
  saleId: number,
  isBlocked: boolean,
): Promise<Account> {
  const [{ balance, email }, { rows }, cart] = await Promise.all([
    client.auth.me(once),
    client.orders.list({ status: 'all', sale: isBlocked ? 'all' : undefined }, once),
    readLines(cartId).then(readItems),
  ]);
  // An instance may be a second late in hearing of a new sale.
  const orders = rows.filter((order) => order.sale_id >= saleId || order.status === 'pending');
  return { balance, hasAddress: !!email, cart, order: orders.find(isLive) ?? orders.at(-1) };
}
