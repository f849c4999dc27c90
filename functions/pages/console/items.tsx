import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { queryOf } from '../common/api.js';
import { Button, Field } from '../common/controls.js';
import { nameOf, number } from '../common/format.js';
import { money } from '../common/money.js';
import { usePaged } from '../common/paging.js';
import { Picture } from '../common/picture.js';
import { Badge, Problem } from '../common/states.js';
import type { AdminItem, Sale } from '../common/types.js';
import { useSettled } from '../common/use-settled.js';
import { ImportCard } from './import-file.js';
import { ItemAdder, ItemEditor } from './item-editor.js';
import { can } from './role.js';
import { StockBar, StockLeft } from './stock.js';
import { PagedTable } from './table.js';
import { useDemand } from './use-demand.js';

interface RowProps {
  readonly item: AdminItem;
  /** The units that the line is waiting for, if there is one. */
  readonly wanted: string | undefined;
  readonly onEdit: () => void;
}

function ItemRow({ item, wanted, onEdit }: RowProps): VNode {
  return (
    <tr>
      <td class="muted wide">{item.id}</td>
      <th scope="row">
        <div class="named">
          <Picture url={item.image_url} />
          <div>
            {nameOf(item)} {item.on_sale === false && <Badge status="pending">Off sale</Badge>}{' '}
            {item.max_per_order && <Badge status="limit">{`Limit ${item.max_per_order}`}</Badge>}{' '}
            {item.max_per_product && (
              <Badge status="limit">{`Limit ${item.max_per_product} per product`}</Badge>
            )}
            {item.sku && <code class="muted">{item.sku}</code>}
          </div>
        </div>
      </th>
      <td class="wide">
        <StockBar item={item} />
      </td>
      <td class="figure" data-label="Price">
        {money(item.price)}
      </td>
      <td class="figure" data-label="Sold">
        {number(item.sold)}
      </td>
      <td class="figure" data-label="Left">
        <StockLeft item={item} />
        {item.held && <small>{number(item.held)} held</small>}
      </td>
      {wanted && (
        <td class="figure" data-label="Wanted">
          {wanted}
        </td>
      )}
      {can('manager') && (
        <td class="figure">
          <Button kind="small" label={`Edit ${nameOf(item)}`} onPress={onEdit}>
            Edit
          </Button>
        </td>
      )}
    </tr>
  );
}

export function Items({ sale, onSaved }: { sale: Sale; onSaved: () => Promise<void> }): VNode {
  const [isImporting, setImporting] = useState(false);
  const [search, setSearch] = useState('');
  const [editing, setEditing] = useState<AdminItem>();
  const [isAdding, setAdding] = useState(false);
  const q = useSettled(search.trim());
  const items = usePaged<AdminItem>('admin/items', queryOf({ sort: 'sold', limit: 25, q }), 3_000);
  const demand = useDemand(!!sale.line);
  const wantedOf = ({ id }: AdminItem): string =>
    demand.data && !demand.isStale
      ? number(demand.data.find((row) => row.item_id === id)?.units ?? 0)
      : '…';
  return (
    <>
      {isImporting && (
        <ImportCard
          kind="items"
          sale={sale}
          onImported={() => void Promise.all([onSaved(), items.reload()])}
          onClose={() => setImporting(false)}
        />
      )}
      <section class="card stack">
        <div class="filters">
          <Field
            label="Search"
            type="search"
            placeholder="Name, SKU or id"
            maxLength={200}
            value={search}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
          <div class="actions end">
            <p class="muted">Hottest first</p>
            {can('manager') && <Button onPress={() => setImporting(true)}>Import a file</Button>}
            {can('manager') && (
              <Button kind="primary" onPress={() => setAdding(true)}>
                Add an item
              </Button>
            )}
          </div>
        </div>
        <Problem error={demand.error} />
        <PagedTable
          of={items}
          kind="stock"
          label="Items"
          columns={[
            ['Id', 'wide'],
            'Item',
            ['Share sold', 'wide'],
            ['Price', 'figure'],
            ['Sold', 'figure'],
            ['Left', 'figure'],
            ...(sale.line ? [['Wanted', 'figure'] as const] : []),
          ]}
          hasActions={can('manager')}
          empty={q ? 'No item matches that search.' : 'No items have been imported.'}
        >
          {(item) => (
            <ItemRow
              key={item.id}
              item={item}
              wanted={sale.line ? wantedOf(item) : undefined}
              onEdit={() => setEditing(item)}
            />
          )}
        </PagedTable>
        {isAdding && <ItemAdder onSaved={items.reload} onClose={() => setAdding(false)} />}
        {editing && (
          <ItemEditor item={editing} onSaved={items.reload} onClose={() => setEditing(undefined)} />
        )}
      </section>
    </>
  );
}
