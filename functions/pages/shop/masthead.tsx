import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { pictureUrl } from '../common/picture.js';
import { SaleClock } from '../common/sale.js';
import { useSignal } from '../common/signal.js';
import type { Sale } from '../common/types.js';
import type { Listing } from './catalogue.js';
import { useLine } from './line/use-line.js';
import { headingOf, look } from './look.js';
import { Opening } from './opening.js';
import { words } from './words.js';

/** A Chinese character is as wide as two letters. */
function isLong(heading: string): boolean {
  return heading.replace(/\p{sc=Han}/gu, 'mm').length > 40;
}

/** With no line to say so, it is known only of a shop whose products fit one page. */
function hasNothingLeft({ products: { data, trail, isStale }, isSearch }: Listing): boolean {
  if (!data?.rows.length || data.next || trail.length > 0 || isSearch || isStale) return false;
  return data.rows.every(({ items }) => items.every((item) => item.stock === 0));
}

interface MastheadProps {
  readonly sale: Sale;
  readonly listing?: Listing;
  /** Said in place of the clock and the date. */
  readonly notice?: string;
}

export function Masthead({ sale, listing, notice }: MastheadProps): VNode {
  const stock =
    useLine().line?.stock ?? (listing && hasNothingLeft(listing) ? 'sold_out' : 'available');
  const whyEmpty = { available: undefined, all_reserved: words.reserved, sold_out: words.soldOut };
  const shown = useSignal(look);
  const heading = headingOf(sale, shown);
  const [hasNoCover, setNoCover] = useState(false);
  // No word stands on the cover, so that each can be read whatever the picture is.
  return (
    <div class="masthead">
      {shown.cover_url && !hasNoCover && (
        <div class="cover">
          <img alt="" src={pictureUrl(shown.cover_url)} onError={() => setNoCover(true)} />
        </div>
      )}
      <div class="billing">
        <h1 class={isLong(heading) ? 'long' : undefined}>{heading}</h1>
        {shown.introduction && (
          <p class="introduction" dir="auto">
            {shown.introduction}
          </p>
        )}
        <div class="when">
          {notice ? (
            <p>{notice}</p>
          ) : (
            <>
              <SaleClock sale={sale} whyEmpty={whyEmpty[stock]} />
              <Opening sale={sale} />
            </>
          )}
        </div>
      </div>
    </div>
  );
}
