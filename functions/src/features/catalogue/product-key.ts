/**
 * What names a product in a link, as in `/shop/?product=KEY`. An item that belongs to none is `_ID`,
 * so a product's own leading `_` is doubled, and no two share a key.
 */
export function productKeyOf(itemId: number, product: string | undefined): string {
  if (product === undefined) return `_${itemId}`;
  return product.startsWith('_') ? `_${product}` : product;
}
