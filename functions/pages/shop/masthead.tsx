import type { VNode } from 'preact';
import { SaleClock } from '../common/sale.js';
import type { Sale } from '../common/types.js';
import type { Listing } from './catalogue.js';
import { useLine } from './line/use-line.js';
import { Opening } from './opening.js';
import { words } from './words.js';

/** With no line to say so, it is known only of a shop whose products fit one page. */
function hasNothingLeft({ products: { data, trail, isStale }, isSearch }: Listing): boolean {
  if (!data?.rows.length || data.next || trail.length > 0 || isSearch || isStale) return false;
  return data.rows.every(({ items }) => items.every((item) => item.stock === 0));
}

export function Masthead({ sale, listing }: { sale: Sale; listing?: Listing }): VNode {
  const stock =
    useLine().line?.stock ?? (listing && hasNothingLeft(listing) ? 'sold_out' : 'available');
  const whyEmpty = { available: undefined, all_reserved: words.reserved, sold_out: words.soldOut };
  return (
    <div class="masthead">
      <h1>{sale.title ?? words.untitled}</h1>
      <SaleClock sale={sale} whyEmpty={whyEmpty[stock]} />
      <Opening sale={sale} />
      {listing && (
        <input
          type="search"
          aria-label={words.search}
          placeholder={words.search}
          maxLength={200}
          onInput={(event) => listing.search(event.currentTarget.value)}
        />
      )}
    </div>
  );
}
