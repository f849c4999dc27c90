import { z } from 'zod';
import { Refusal, refusing } from '../../../engine/index.js';
import { route } from '../../../http/route.js';
import { catalogueShape, type Listings } from '../../catalogue/documents.js';
import type { Listing } from '../../catalogue/model.js';
import { command } from '../commands.js';
import { clipId, newId } from '../ids.js';
import { totalOf } from '../model.js';
import { readCart } from '../queries/buyers.js';
import type { Variant } from '../rules/carts.js';
import { cart } from '../schemas.js';
import { lineView } from '../views.js';

/** Any whole number, however large: one that names no item is not found rather than malformed. */
const anyInteger = z
  .number()
  .refine(Number.isInteger, 'expected a whole number')
  .meta({ type: 'integer' });

const limited = new WeakMap<Listings, { revisions: number; byProduct: Map<string, Variant[]> }>();

function variantOf({ id, details }: Listing): Variant {
  return details?.maxPerProduct ? [id, details.maxPerProduct] : [id];
}

/** The items of its product, or undefined if none of them has a `maxPerProduct`. */
function limitedVariants(listings: Listings, listing: Listing): Variant[] | undefined {
  const { product, maxPerProduct } = listing.details ?? {};
  if (product === undefined) return maxPerProduct ? [variantOf(listing)] : undefined;
  let known = limited.get(listings);
  if (known?.revisions !== listings.revisions) {
    const all = listings.all();
    const byProduct = new Map<string, Variant[]>();
    for (const { details } of all) {
      if (details?.maxPerProduct && details.product) byProduct.set(details.product, []);
    }
    for (const each of all) byProduct.get(each.details?.product ?? '')?.push(variantOf(each));
    limited.set(listings, (known = { revisions: listings.revisions, byProduct }));
  }
  return known.byProduct.get(product);
}

export const cartRoutes = [
  route('editCart', 'PATCH /carts/:id', {
    summary: 'Adds units to a cart, or discards them',
    access: 'buyer',
    body: z.object({
      item_id: anyInteger,
      count: anyInteger.describe('A change. A negative one discards units, and stops at zero.'),
    }),
    refusals: [
      'SALE_NOT_OPEN',
      'ITEM_NOT_FOUND',
      'CART_NOT_FOUND',
      'NOT_AUTHORIZED_TO_ACCESS_CART',
      'ITEM_NOT_ON_SALE',
      'ITEM_OUT_OF_LIMIT',
    ],
    async handle({ services: { store }, session: { userId }, meta, id, body, submit }) {
      const { item_id: itemId, count } = body;
      // A cart's total would tell an item's price.
      if (meta.hidden) return submit(refusing('SALE_NOT_OPEN'));
      const listings = await store.mirror(catalogueShape).current();
      const listing = listings.get(itemId);
      if (!listing) return submit(refusing('ITEM_NOT_FOUND'));
      const { details } = listing;
      const offer = details && { onSale: details.onSale, maxPerOrder: details.maxPerOrder };
      const variants = count > 0 ? limitedVariants(listings, listing) : undefined;
      const limits = { offer, variants, maxCartUnits: meta.maxCartUnits };
      const edit = { itemId, count };
      return submit(command('editCart', { userId, cartId: clipId(id), edit, ...limits }));
    },
  }),
  route('createCart', 'POST /carts', {
    summary: 'Makes an empty cart',
    access: 'buyer',
    reply: z.object({ cart_id: z.string() }),
    handle: ({ services, session: { userId }, submit }) =>
      submit(
        command('createCart', {
          userId,
          cartId: newId('cart', userId, services.store.clock.now()),
        }),
      ),
  }),
  route('getCart', 'GET /carts/:id', {
    summary: "A cart, totalled at today's prices",
    access: 'buyer',
    reply: cart,
    refusals: ['CART_NOT_FOUND', 'NOT_AUTHORIZED_TO_ACCESS_CART'],
    async handle({ services: { store }, session, id }) {
      const cart = await readCart(store.reader, session.userId, id);
      if (cart instanceof Refusal) return cart;
      const listings = await store.mirror(catalogueShape).current();
      const priced = cart.lines.map((l) => ({ ...l, price: listings.get(l.itemId)?.price ?? 0 }));
      return { id, items: cart.lines.map(lineView), total: totalOf(priced) };
    },
  }),
];
