import { useEffect, useState } from 'preact/hooks';
import { productKeyOf } from '../../lib/features/catalogue/product-key.js';
import { get, queryOf } from '../common/api.js';
import { ApiError } from '../common/http.js';
import { usePaged, type Paged } from '../common/paging.js';
import { session } from '../common/session.js';
import type { DescribedItem, Item, Sale } from '../common/types.js';
import { useLoad } from '../common/use-load.js';
import { useSettled } from '../common/use-settled.js';
import type { Account, CartLine } from './account.js';
import { previewKey } from './address.js';
import { useIsWaiting } from './line/use-line.js';
import { isSameProduct, type Product } from './product.js';

/** Whoever is looking at the products: a buyer, or a visitor, who has no account. */
export interface Shopper {
  readonly account?: Account;
  readonly isReady: boolean;
  readonly add: (item: Item) => void;
  readonly switchTo?: (item: Item, from: CartLine) => void;
}

export interface Listing {
  readonly route: string;
  readonly products: Paged<Product>;
  readonly everyMs: number;
  readonly isSearch: boolean;
  readonly search: (text: string) => void;
}

export function getItem(id: number): Promise<DescribedItem> {
  if (previewKey) return get(`catalogue/items/${id}?${queryOf({ preview: previewKey })}`);
  return get(`${session.value ? '' : 'catalogue/'}items/${id}`);
}

export function useListing(sale: Sale, reloadSale: () => Promise<void>): Listing {
  const [text, search] = useState('');
  const q = useSettled(text.trim());
  const isCacheable = !!previewKey || !session.value || (sale.sign_up && !!sale.line);
  const [route, waitingMs] = isCacheable ? ['catalogue/products', 30_000] : ['products', 60_000];
  const everyMs = useIsWaiting() ? waitingMs : 3_000;
  const products = usePaged<Product>(
    route,
    queryOf({ limit: 24, q, preview: previewKey }),
    everyMs,
  );
  const code = products.error instanceof ApiError && products.error.code;
  const isShut = code === 'SIGN_UP_CLOSED' || code === 'SALE_NOT_OPEN';
  useEffect(() => void (isShut && reloadSale()), [isShut]);
  return { route, products, everyMs, isSearch: q !== '', search };
}

/** The item's other sizes. If its product is not on the page on show, it is asked for. */
export function useSizes(item: Item, { route, products }: Listing): readonly Item[] {
  const among = (rows: readonly Product[] = []): readonly Item[] | undefined =>
    rows.find(({ items }) => isSameProduct(items[0], item))?.items;
  const listed = among(products.data?.rows);
  const isElsewhere = products.data && !listed && item.product !== undefined;
  const product = isElsewhere ? productKeyOf(item.id, item.product) : '';
  const found = useLoad(
    product,
    async () => (product ? get<Product[]>(`${route}?${queryOf({ product })}`) : []),
    60_000,
  );
  return (listed ?? among(found.data) ?? []).filter(({ id }) => id !== item.id);
}
