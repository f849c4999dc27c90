import type { Listings } from './documents.js';
import { isOnSale, type Listing, maxPosition } from './model.js';
import { productKeyOf } from './product-key.js';

/** Only its items that are on sale. */
export interface Product {
  readonly id: number;
  readonly items: Listing[];
}

interface Grouped {
  readonly revisions: number;
  readonly byKey: ReadonlyMap<string, Product>;
  readonly products: Product[];
}

const placeOf = ({ details }: Listing): number => details?.position ?? maxPosition + 1;
const byPosition = (a: Listing, b: Listing): number => placeOf(a) - placeOf(b);

const grouped = new WeakMap<Listings, Grouped>();

/** The listings are the table's own, so their stock stays fresh with no need to group again. */
function group(listings: Listings): Grouped {
  const { revisions } = listings;
  const last = grouped.get(listings);
  if (last?.revisions === revisions) return last;
  const onSale = listings.all().filter(isOnSale);
  const groups = Map.groupBy(onSale, ({ id, details }) => productKeyOf(id, details?.product));
  const byKey = new Map(
    Array.from(groups, ([key, items]) => [
      key,
      { id: items[0]?.id ?? 0, items: items.toSorted(byPosition) },
    ]),
  );
  const made = { revisions, byKey, products: [...byKey.values()] };
  grouped.set(listings, made);
  return made;
}

export function productsIn(listings: Listings): Product[] {
  return group(listings).products;
}

export function productByKey(listings: Listings, key: string): Product | undefined {
  return group(listings).byKey.get(key);
}
