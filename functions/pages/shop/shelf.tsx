import type { VNode } from 'preact';
import type { Listing } from './catalogue.js';
import { words } from './words.js';

/** What stands over the products. Their own section has the name, for a screen reader. */
export function Shelf({ listing }: { listing: Listing }): VNode {
  return (
    <div class="shelf">
      <p aria-hidden="true">{words.products}</p>
      <div class="search">
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <circle cx="7" cy="7" r="5" />
          <path d="m11 11 4 4" />
        </svg>
        <input
          type="search"
          aria-label={words.search}
          placeholder={words.search}
          maxLength={200}
          onInput={(event) => listing.search(event.currentTarget.value)}
        />
      </div>
    </div>
  );
}
