import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { get, queryOf } from '../common/api.js';
import { Button, Dialog } from '../common/controls.js';
import { productNameOf } from '../common/format.js';
import { useSignal } from '../common/signal.js';
import { Problem } from '../common/states.js';
import { useLoad } from '../common/use-load.js';
import { closeProduct, openKey, openName, previewKey } from './address.js';
import type { Listing, Shopper } from './catalogue.js';
import type { Reach } from './limits.js';
import { ProductDialog } from './product-dialog.js';
import { keyOf, type Product } from './product.js';
import { words } from './words.js';

interface OpenProps {
  readonly listing: Listing;
  readonly shopper: Shopper;
  readonly reach: Reach;
}

/** A dialog says that it has closed a moment after it has gone, when another may be open. */
function useClose(): () => void {
  const isShown = useRef(true);
  useLayoutEffect(() => () => void (isShown.current = false), []);
  return () => isShown.current && closeProduct();
}

/** The same for a product that is off sale as for one that never was, so it gives nothing away. */
function Missing(): VNode {
  const close = useClose();
  return (
    <Dialog title={words.noSuchProduct} onClose={close}>
      <p>{words.whyNoProduct}</p>
      <Button kind="primary" onPress={close}>
        {words.seeProducts}
      </Button>
    </Dialog>
  );
}

function Opened({ name, listing, ...shared }: OpenProps & { name: string }): VNode | null {
  const close = useClose();
  const listed = listing.products.data?.rows.find((product) => keyOf(product) === name);
  // One that is not on the page on show is asked for by itself, as often as that page is.
  const path = `${listing.route}?${queryOf({ product: name, preview: previewKey })}`;
  const asked = useLoad(
    listed ? '' : path,
    async () => (listed ? undefined : get<Product[]>(path)),
    listed ? undefined : listing.everyMs,
  );
  const last = useRef<Product | undefined>(undefined);
  const found = listed ?? (asked.isStale ? last.current : asked.data?.[0]);
  last.current = found ?? last.current;
  // One that is taken off sale under the buyer's eyes stays, and says so.
  const product = found ?? (last.current && offSale(last.current));
  const title = product ? productNameOf(product.items[0]) : '';
  useLayoutEffect(() => {
    openName.set(title);
    return () => openName.set('');
  }, [title]);
  if (product) return <ProductDialog product={product} onClose={close} {...shared} />;
  return asked.data ? <Missing /> : <Problem error={asked.error} />;
}

function offSale({ id, items: [first, ...rest] }: Product): Product {
  const off = { on_sale: false } as const;
  return { id, items: [{ ...first, ...off }, ...rest.map((item) => ({ ...item, ...off }))] };
}

/** The product that the address names. */
export function OpenProduct(props: OpenProps): VNode | null {
  const name = useSignal(openKey);
  return name ? <Opened key={name} name={name} {...props} /> : null;
}
