import type { Buyer, NamedOrder, Order } from '../../orders/model.js';

// What other features need to know of a buyer whom `privacy` has erased.

declare module '../../../engine/db/meta.js' {
  interface Meta {
    /** How many erasures have begun and are not finished. */
    readonly erasuresUnderWay?: number;
    /** How many have ever begun. */
    readonly erasuresBegun?: number;
  }
}

/** From the moment that their erasure begins. Nothing may then give them or their orders a name. */
export function isErased({ others }: Buyer): boolean {
  return others?.erasedAtMs !== undefined;
}

/** Stripe's ids stay, since a refund or a dispute can still come. */
export function orderWithoutNames(order: Order): Order {
  const { payment, fulfilment } = order;
  return {
    ...order,
    contact: undefined,
    shipping: undefined,
    card: undefined,
    payment: payment?.method === 'outside' ? { ...payment, reference: '' } : payment,
    fulfilment: fulfilment && { atMs: fulfilment.atMs },
  };
}

/** For an ended order, or an event. `username` is the buyer's neutral one. */
export function withoutNames<Named extends NamedOrder>(named: Named, username: string): Named {
  return { ...named, order: orderWithoutNames(named.order), username };
}
