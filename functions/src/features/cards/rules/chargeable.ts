import { ifAccepted, Refusal, type Draft } from '../../../engine/pure.js';
import { items } from '../../catalogue/documents.js';
import { buyers } from '../../orders/documents.js';
import { totalOf, type Line, type OrderLine } from '../../orders/model.js';
import { findOwnCart } from '../../orders/rules/carts.js';
import type { OrderRequest } from '../../orders/rules/orders.js';
import { settingsKey } from '../../sales/documents.js';
import type { ShippingRate, Terms } from '../../sales/model.js';
import type { SaleChange } from '../../sales/rules/settings.js';
import { isCardCurrency, whyNotCharge } from '../../sales/rules/card-limits.js';
import { toStripe } from '../money.js';

// What Stripe is known to refuse is refused here first, before any stock is held for it.

function checkCharge(lines: readonly OrderLine[], sale: Terms): Refusal | undefined {
  const currency = sale.cardCurrency ?? '';
  // Each line's price must be a whole number of Stripe's units too.
  const odd = lines.find(({ price }) => !Number.isInteger(toStripe(price, currency)));
  const isPart = sale.chargesDelivery;
  const fault = whyNotCharge(odd?.price ?? totalOf(lines), currency, { isPart });
  return fault ? new Refusal('PAYMENT_REFUSED', fault) : undefined;
}

export function orderIfChargeable(
  draft: Draft,
  { userId, sale }: OrderRequest,
  placeOrder: () => unknown,
): unknown {
  if (!sale.cardCurrency) return placeOrder();
  return ifAccepted(placeOrder(), (reply) => {
    const { lines = [] } = draft.get(buyers.key(userId))?.order ?? {};
    return checkCharge(lines, sale) ?? reply;
  });
}

/** Or the buyer would wait for a turn in which their order is refused. */
export function wishIfChargeable(
  draft: Draft,
  { userId, cartId, sale }: { userId: number; cartId?: string; sale: Terms },
  joinLine: () => unknown,
): unknown {
  if (!sale.cardCurrency || cartId === undefined) return joinLine();
  const priced = (line: Line): OrderLine => ({
    ...line,
    price: draft.get(items.key(line.itemId))?.price ?? 0,
  });
  return ifAccepted(joinLine(), (reply) =>
    ifAccepted(
      findOwnCart(draft, userId, cartId),
      ({ cart }) => checkCharge(cart.lines.map(priced), sale) ?? reply,
    ),
  );
}

/** An edit that leaves these settings alone is let through, so that such a sale can still be closed. */
export function changeSaleIfChargeable(
  draft: Draft,
  { edit }: SaleChange,
  changeSale: () => unknown,
): unknown {
  return ifAccepted(changeSale(), (reply) => {
    const { payment, currency, shippingRates } = draft.get(settingsKey) ?? {};
    if (payment !== 'stripe' || !(edit.payment ?? edit.currency ?? edit.shippingRates))
      return reply;
    const fault = whyNotSellIn(currency ?? '', shippingRates ?? []);
    return fault ? new Refusal('INVALID_SALE_SETTINGS', fault) : reply;
  });
}

function whyNotSellIn(currency: string, rates: readonly ShippingRate[]): string | undefined {
  if (!isCardCurrency(currency)) return `Stripe does not charge cards in ${currency}`;
  for (const [n, { amount }] of rates.entries()) {
    const fault = whyNotCharge(amount, currency, { isPart: true });
    if (fault) return `shipping_rates.${n}.amount: ${fault}`;
  }
  return undefined;
}
