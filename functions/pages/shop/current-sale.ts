import { useEffect, useRef } from 'preact/hooks';
import { announce } from '../common/frame.js';
import { keptInBrowser, type Kept } from '../common/storage.js';
import { words } from './words.js';

let saleOnShow: number | undefined;

/** What this browser holds for one buyer in the sale on show. The next sale starts with none of it. */
export function keptForSale<T>(name: string, userId: number): Kept<T> {
  // The first sale's names are those of the versions that had only one.
  const sale = saleOnShow === 1 ? '' : `-${saleOnShow}`;
  return keptInBrowser(`${name}-${userId}${sale}`);
}

export function useSaleOnShow(saleId: number | undefined): void {
  // Not in an effect: the page's parts read it as they are drawn.
  saleOnShow = saleId;
  const last = useRef(saleId);
  useEffect(() => {
    if (last.current !== undefined && last.current !== saleId) announce(words.newSale);
    last.current = saleId;
  }, [saleId]);
}
