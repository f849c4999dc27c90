import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Preview } from '../../lib/features/imports/schemas.js';
import { Button, Field } from '../common/controls.js';
import { number, productNameOf } from '../common/format.js';
import { money, type Currency } from '../common/money.js';
import { Picture } from '../common/picture.js';
import { Badge, Empty } from '../common/states.js';
import { Select } from './import-controls.js';

type Item = Preview['items'][number];

const rowsPerPage = 10;
const variantsAtFirst = 8;

interface PagesProps<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  readonly children: (row: Row) => ComponentChildren;
}

/** Only a page is drawn, however long the file is. */
export function Pages<Row>({ label, rows, children }: PagesProps<Row>): VNode {
  const [wanted, setPage] = useState(0);
  const last = Math.ceil(rows.length / rowsPerPage) - 1;
  const page = Math.min(wanted, last);
  return (
    <>
      <ul class="listed" aria-label={label}>
        {rows.slice(page * rowsPerPage, (page + 1) * rowsPerPage).map(children)}
      </ul>
      {last > 0 && (
        <nav class="pager" aria-label={`Pages: ${label}`}>
          <Button isOff={page === 0} onPress={() => setPage(page - 1)}>
            Previous
          </Button>
          <span role="status">
            Page {number(page + 1)} of {number(last + 1)}
          </span>
          <Button isOff={page === last} onPress={() => setPage(page + 1)}>
            Next
          </Button>
        </nav>
      )}
    </>
  );
}

function Was({ children }: { children: string | false }): VNode | null {
  return children ? <small>was {children}</small> : null;
}

function Product({ items, currency }: { items: Item[]; currency: Currency }): VNode {
  const [shown, setShown] = useState(variantsAtFirst);
  const first = items[0] as Item;
  const isAll = (test: (item: Item) => boolean): boolean => items.every(test);
  const [isNew, isOff] = [
    isAll(({ change }) => change === 'new'),
    isAll(({ on_sale }) => !on_sale),
  ];
  const name = productNameOf(first);
  return (
    <li class="previewed">
      <div class="named">
        <Picture url={items.find(({ image_url }) => image_url)?.image_url} />
        <div>
          <strong>{name}</strong> {isNew && <Badge status="paid">New</Badge>}{' '}
          {isOff && <Badge status="pending">Off sale</Badge>}
          <small>Line {first.line}</small>
        </div>
      </div>
      <ul aria-label={name}>
        {items.slice(0, shown).map((item) => (
          <li key={item.id}>
            <span>
              {item.variant} {item.sku && <code class="muted">{item.sku}</code>}{' '}
              {item.change === 'new' && !isNew && <Badge status="paid">New</Badge>}
              {item.change === 'changed' && <Badge status="changed">Changed</Badge>}{' '}
              {!item.on_sale && !isOff && <Badge status="pending">Off sale</Badge>}
            </span>
            <span class="figure">
              {money(item.price, currency)}
              <Was>{item.price_before !== undefined && money(item.price_before, currency)}</Was>
            </span>
            <span class="figure">
              {number(item.stock)} in stock
              <Was>{item.stock_before !== undefined && number(item.stock_before)}</Was>
            </span>
          </li>
        ))}
        {items.length > variantsAtFirst && (
          <li>
            <Button
              kind="small"
              isOff={shown >= items.length}
              onPress={() => setShown(shown + 100)}
            >
              {shown < items.length ? `Show more of its ${number(items.length)}` : 'All are shown'}
            </Button>
          </li>
        )}
      </ul>
    </li>
  );
}

const filters: Record<string, (item: Item) => boolean> = {
  Everything: () => true,
  New: ({ change }) => change === 'new',
  Changed: ({ change }) => change === 'changed',
  'Off sale': ({ on_sale }) => !on_sale,
  'Out of stock': ({ stock }) => stock === 0,
};

export function productsOf(items: readonly Item[]): Item[][] {
  const products = new Map<string | number, Item[]>();
  for (const item of items) {
    const key = item.product ?? item.id;
    if (!products.get(key)?.push(item)) products.set(key, [item]);
  }
  // As the storefront has them.
  const place = ({ position }: Item): number => position ?? Number.MAX_SAFE_INTEGER;
  return Array.from(products.values(), (variants) =>
    variants.sort((a, b) => place(a) - place(b) || a.id - b.id),
  );
}

export function Products({
  products,
  currency,
}: {
  products: Item[][];
  currency: Currency;
}): VNode {
  const [search, setSearch] = useState('');
  const [filter, setFilter] = useState('Everything');
  const found = useMemo(() => {
    const words = search.trim().toLowerCase();
    const isMatch = (item: Item): boolean =>
      !!filters[filter]?.(item) &&
      `${item.name ?? ''} ${item.sku ?? ''}`.toLowerCase().includes(words);
    return products.filter((items) => items.some(isMatch));
  }, [products, search, filter]);
  return (
    <>
      {(products.length > rowsPerPage || found.length < products.length) && (
        <div class="filters">
          <Field
            label="Find in the file"
            type="search"
            placeholder="Name or SKU"
            value={search}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
          <Select
            label="Show"
            options={Object.keys(filters).map((name) => [name, name])}
            value={filter}
            onChoose={setFilter}
          />
        </div>
      )}
      {found.length === 0 ? (
        <Empty>No product in the file matches that.</Empty>
      ) : (
        <Pages key={`${filter} ${search}`} label="Products in the file" rows={found}>
          {(items) => <Product key={items[0]?.id} items={items} currency={currency} />}
        </Pages>
      )}
    </>
  );
}
