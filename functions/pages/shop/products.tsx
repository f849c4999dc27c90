import type { VNode } from 'preact';
import { Pager } from '../common/paging.js';
import { Await, Empty } from '../common/states.js';
import type { Sale } from '../common/types.js';
import type { Listing, Shopper } from './catalogue.js';
import { useReach } from './limits.js';
import { OpenProduct } from './open-product.js';
import { ProductCard } from './product-card.js';
import { keyOf } from './product.js';
import { words } from './words.js';

interface ProductsProps {
  readonly listing: Listing;
  readonly shopper: Shopper;
  readonly sale: Sale;
}

export function Products({ listing, shopper, sale }: ProductsProps): VNode {
  const { products, isSearch } = listing;
  const shared = { shopper, reach: useReach(sale) };
  return (
    <section class="stack" aria-label={words.products}>
      <Await of={products}>
        {({ rows }) =>
          rows.length === 0 ? (
            <Empty>{isSearch ? words.noMatch : words.nothingOnSale}</Empty>
          ) : (
            <ul class="products" aria-busy={products.isStale}>
              {rows.map((product) => (
                <ProductCard key={keyOf(product)} product={product} {...shared} />
              ))}
            </ul>
          )
        }
      </Await>
      <Pager of={products} />
      <OpenProduct listing={listing} {...shared} />
    </section>
  );
}
