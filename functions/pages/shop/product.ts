import { productKeyOf } from '../../lib/features/catalogue/product-key.js';
import { money } from '../common/money.js';
import type { Item } from '../common/types.js';
import { words } from './words.js';

export interface Product {
  readonly id: number;
  readonly items: readonly [Item, ...Item[]];
}

export const fewLeft = 10;

/** Not its id, which changes when its first item goes off sale. */
export function keyOf({ items: [first] }: Product): string {
  return productKeyOf(first.id, first.product);
}

export function isSameProduct(a: Item, b: Item): boolean {
  return a.id === b.id || (a.product !== undefined && a.product === b.product);
}

export function pictureOf({ items }: Product): string | undefined {
  return items.find((item) => item.image_url)?.image_url;
}

export function optionNameOf(item: Item): string {
  return item.variant ?? item.sku ?? item.name ?? words.unnamed(item.id);
}

export function limitsOf(item: Item): string[] {
  const { max_per_order: each, max_per_product: inAll } = item;
  return [
    ...(each && each < (inAll ?? Infinity) ? [words.limit(each)] : []),
    ...(inAll ? [words.productLimit(inAll)] : []),
  ];
}

/** A price that only a sold-out size has is not advertised. */
export function priceOf({ items }: Product): string {
  const inStock = items.filter((item) => item.stock > 0);
  const prices = (inStock.length > 0 ? inStock : items).map((item) => item.price);
  const lowest = Math.min(...prices);
  return prices.every((price) => price === lowest) ? money(lowest) : words.from(money(lowest));
}
