import { queryOf } from '../common/api.js';
import { pageUrl } from '../common/opened-link.js';
import { Signal } from '../common/signal.js';

// The address says which product is open, so links, Back, Forward and a reload all keep it.

const inAddress = (name: string): string => new URLSearchParams(location.search).get(name) ?? '';

/** The console's key to a shop that the public cannot see yet. */
export const previewKey = inAddress('preview');

/** Empty while none is open. */
export const openKey = new Signal(inAddress('product'));

/** Its name, once that is known. */
export const openName = new Signal('');

/** Marks an entry of the history whose neighbour behind is the grid. */
const fromGrid = 'from-grid';
let isGoingBack = false;

export function productHref(key: string): string {
  const query = queryOf({ product: key, preview: previewKey });
  return pageUrl + (query && `?${query}`);
}

/** Where a buyer who leaves to sign in or to pay comes back to. */
export function returnUrl(): string {
  const query = queryOf({ product: openKey.value });
  return pageUrl + (query && `?${query}`);
}

export function openProduct(key: string): void {
  if (!isGoingBack) history.pushState(fromGrid, '', productHref(key));
  openKey.set(key);
}

export function closeProduct(): void {
  openKey.set('');
  if (isGoingBack) return;
  // Going back from a link that was opened directly would leave the shop.
  if (history.state !== fromGrid) return history.replaceState(null, '', productHref(''));
  isGoingBack = true;
  history.back();
}

addEventListener('popstate', () => {
  const wasClosed = isGoingBack;
  isGoingBack = false;
  if (!wasClosed) openKey.set(inAddress('product'));
  // Another was opened before the browser had gone back.
  else if (openKey.value) openProduct(openKey.value);
});

/** A link's handler, which leaves a click that asks for a new tab or window to the browser. */
export function unlessElsewhere(follow: () => void): (event: MouseEvent) => void {
  return (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    follow();
  };
}
