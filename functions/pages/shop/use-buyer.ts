import { useEffect, useRef } from 'preact/hooks';
import { ApiError, client } from '../common/http.js';
import type { Item, Line, Order, Sale } from '../common/types.js';
import { useAction } from '../common/use-action.js';
import { linesOf, loadAccount, readItems, type Cart, type CartLine } from './account.js';
import { getItem } from './catalogue.js';
import { keptForSale } from './current-sale.js';
import { cartWith } from './limits.js';
import { useWishInStep } from './line/use-wish.js';
import { newCart, Wish } from './line/wish.js';
import { oneTabAtATime, tellOtherTabs, useOtherTabs } from './other-tabs.js';
import { useAccount, type LoadedAccount } from './use-account.js';
import { useAgreedPrices, type AgreedPrices } from './use-agreed-prices.js';
import { words } from './words.js';

export interface Buyer {
  readonly account: LoadedAccount;
  readonly isBusy: boolean;
  /** Whether the cart may be changed now. */
  readonly isReady: boolean;
  /** The cart is not the wish that the line has. */
  readonly isApart: boolean;
  readonly error?: Error;
  readonly formerPriceOf: AgreedPrices['formerPriceOf'];
  readonly acceptPrices: (cart: Cart) => void;
  readonly add: (item: Item) => void;
  readonly addById: (id: number) => void;
  readonly remove: (item: Item, count: number) => void;
  readonly switchTo: (item: Item, from: CartLine) => void;
  /** Whoever calls it shows its failure. */
  readonly join: () => Promise<void>;
  readonly sendCart: () => void;
  readonly followWish: (wish: readonly Line[]) => void;
  readonly placeOrder: (totalOnShow: number) => void;
  readonly pay: (order: Order) => void;
  readonly cancel: (order: Order) => void;
}

/** Everything that a buyer asks of the API. The server holds the state; this only rereads it. */
export function useBuyer(
  userId: number,
  sale: Sale,
  reloadSale: () => Promise<void>,
  reloadStock: () => Promise<void>,
): Buyer {
  const cartId = keptForSale<string>('cart', userId);
  const { isBusy, error, run } = useAction();
  const { agreeTo, formerPriceOf } = useAgreedPrices(userId);
  const isBlocked = useRef(false);
  const account = useAccount(() => loadAccount(cartId, sale.id, isBlocked.current));
  useOtherTabs(account.reload);
  const wish = new Wish(userId, sale, cartId);
  const { isSettled, isApart } = useWishInStep(wish, sale, account.data, {
    isBusy,
    error,
    run: actAlone,
  });

  // However it was paid, the cart that it came from is done with.
  const isPaid = account.data?.order?.paid;
  useEffect(() => {
    if (!isPaid || !cartId.latest()) return;
    cartId.set(undefined);
    tellOtherTabs();
  }, [isPaid]);

  async function makeCart(): Promise<string> {
    const made = cartId.latest() ?? (await newCart());
    // If another tab has made one meanwhile, that is the cart.
    const id = cartId.latest() ?? made;
    cartId.set(id);
    return id;
  }

  function reword(failure: unknown): never {
    // The sale is seldom read while waiting. It may have closed, or had its bot check turned on or off.
    const isOfSale =
      !(failure instanceof ApiError) || /^(BOT_CHECK|SALE_CLOSED)/.test(failure.code);
    if (isOfSale) void reloadSale();
    if (failure instanceof ApiError) {
      isBlocked.current ||= failure.code === 'ORDER_OUT_OF_LIMIT';
      failure.message = words.refusals[failure.code] ?? failure.message;
    }
    throw failure;
  }

  /** A refusal usually means that what the page shows is out of date, so it rereads then too. */
  function act(work: () => Promise<unknown>): void {
    run(async () => {
      let mustWait = false;
      try {
        await work();
      } catch (failure) {
        mustWait = failure instanceof ApiError && failure.isTransient;
        reword(failure);
      } finally {
        tellOtherTabs();
        if (!mustWait) await Promise.all([account.reload(), reloadStock()]);
      }
    });
  }

  function actAlone(work: () => Promise<unknown>): void {
    act(() => oneTabAtATime(work));
  }

  function agreeIfNew(item: Item): void {
    if (!account.data?.cart.some((line) => line.item.id === item.id)) agreeTo([item]);
  }

  async function changeCart(item: Item, count: number): Promise<void> {
    agreeIfNew(item);
    const edit = (id: string, by: number): Promise<void> =>
      client.carts.add(id, { item_id: item.id, count: by });
    if (!sale.line) return edit(cartId.latest() ?? (await oneTabAtATime(makeCart)), count);
    await oneTabAtATime(async () => {
      const had = (await wish.linesToChange()).find((line) => line.item_id === item.id);
      // Another device may have taken it out already.
      const by = Math.max(count, -(had?.count ?? 0));
      if (by === 0) return;
      await edit(await makeCart(), by);
      await wish.sendCart().catch(async (failure: unknown) => {
        // The cart has changed all the same, and a buyer who did not see that would add it twice.
        await account.reload();
        throw failure;
      });
    });
  }

  return {
    account,
    isBusy,
    isReady: !!account.data && !isBusy && isSettled,
    isApart,
    error,
    formerPriceOf,
    // As an action, so that it clears the refusal that led to it.
    acceptPrices: (cart) => run(() => Promise.resolve(agreeTo(cart.map((line) => line.item)))),
    add: (item) => act(() => changeCart(item, 1)),
    addById: (id) => act(async () => changeCart(await getItem(id), 1)),
    remove: (item, count) => act(() => changeCart(item, -count)),
    switchTo: (item, from) =>
      actAlone(async () => {
        agreeIfNew(item);
        const cart = await readItems(await wish.linesToChange());
        const old = cart.find((line) => line.item.id === from.item.id);
        if (old) await wish.replace(linesOf(cartWith(cart, item, old)));
      }),
    join: () => oneTabAtATime(() => wish.join()).catch(reword),
    sendCart: () => actAlone(() => wish.sendCart()),
    followWish: (lines) => actAlone(() => wish.follow(lines)),
    placeOrder: (total) =>
      act(() => client.orders.create({ cart_id: cartId.value ?? '', expected_total: total })),
    pay: ({ id }) => act(() => client.orders.pay(id)),
    cancel: ({ id }) => act(() => client.orders.cancel(id)),
  };
}
