import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { SignOut } from '../common/account.js';
import { money } from '../common/money.js';
import type { Session } from '../common/session.js';
import type { Item, Sale } from '../common/types.js';
import { isLive } from './account.js';
import { useListing } from './catalogue.js';
import { Checkout } from './checkout.js';
import { chosenId } from './email-link.js';
import { ShopFrame } from './frame.js';
import { LinePanel } from './line/panel.js';
import { TurnBanner } from './line/turn.js';
import { usePlaceInStep, useShortInStep } from './line/use-line.js';
import { Masthead } from './masthead.js';
import { MyOrders } from './my-orders.js';
import type { Product } from './product.js';
import { Products } from './products.js';
import { Shelf } from './shelf.js';
import { useBuyer, type Buyer } from './use-buyer.js';
import { words } from './words.js';

/** The list is polled more often than the cart, so it is the first to hear of a change to an item. */
function useCartInStep({ account }: Buyer, rows: readonly Product[] | undefined): void {
  useEffect(() => {
    const listed = new Map(rows?.flatMap(({ items }) => items.map((item) => [item.id, item])));
    const isBehind = account.data?.cart.some(({ item, count }) => {
      const facts = ({ price, stock, held = 0 }: Item): string =>
        String([price, Math.min(stock, count), Math.min(stock - held, count)]);
      return facts(listed.get(item.id) ?? item) !== facts(item);
    });
    if (isBehind && !account.error) void account.reloadItems();
  }, [rows]);
}

function useEarlierChoice({ account: { data: account }, isReady, addById }: Buyer): void {
  useEffect(() => {
    const id = chosenId.value;
    if (!account || !isReady || id === undefined) return;
    chosenId.set(undefined);
    if (!isLive(account.order) && !account.cart.some(({ item }) => item.id === id)) addById(id);
  }, [account, isReady]);
}

interface ShopProps {
  readonly user: Session;
  readonly sale: Sale;
  readonly reloadSale: () => Promise<void>;
}

export function Shop({ user, sale, reloadSale }: ShopProps): VNode {
  const listing = useListing(sale, reloadSale);
  const buyer = useBuyer(user.user_id, sale, reloadSale, listing.products.reload);
  useCartInStep(buyer, buyer.isBusy ? undefined : listing.products.data?.rows);
  useEarlierChoice(buyer);
  const account = buyer.account.data;
  usePlaceInStep(account, buyer.error);
  useShortInStep(buyer.account, listing.products.reload);
  const isBehind = (account?.order?.sale_id ?? 0) > sale.id;
  useEffect(() => void (isBehind && reloadSale()), [isBehind]);
  const shopper = { account, isReady: buyer.isReady, add: buyer.add, switchTo: buyer.switchTo };
  const who = (
    <p class="who">
      <span>{words.hello(user.username)}</span>
      {sale.payment === 'balance' && (
        <span class="muted">
          {words.balance} {account ? money(account.balance) : '…'}
        </span>
      )}
    </p>
  );
  return (
    <ShopFrame
      lead={
        <>
          {who}
          <TurnBanner sale={sale} />
        </>
      }
      tools={
        <>
          <MyOrders />
          <SignOut />
        </>
      }
    >
      <Masthead sale={sale} listing={listing} />
      <LinePanel sale={sale} shopping={{ buyer, listing }} />
      <Shelf listing={listing} />
      <div class="floor">
        <Products listing={listing} shopper={shopper} sale={sale} />
        <Checkout buyer={buyer} sale={sale} />
      </div>
    </ShopFrame>
  );
}
