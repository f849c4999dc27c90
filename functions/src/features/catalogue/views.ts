import type { z } from 'zod';
import type { Listing } from './model.js';
import type { adminItem, item } from './schemas.js';

export type ItemReply = z.infer<typeof item>;

/** What is undefined here is left out of the JSON. */
export function itemView({ id, price, stock, hold, name, details }: Listing): ItemReply {
  const view: ItemReply = name === null ? { id, price, stock } : { id, price, stock, name };
  if (hold) view.held = hold.units;
  if (!details) return view;
  const { sku, product, variant, imageUrl, maxPerOrder, maxPerProduct, onSale } = details;
  const offer = { max_per_order: maxPerOrder, max_per_product: maxPerProduct, on_sale: onSale };
  return { ...view, sku, product, variant, image_url: imageUrl, ...offer };
}

export function adminItemView(listing: Listing): z.infer<typeof adminItem> {
  const { position, weightGrams } = listing.details ?? {};
  return { ...itemView(listing), sold: listing.sold, position, weight_grams: weightGrams };
}
