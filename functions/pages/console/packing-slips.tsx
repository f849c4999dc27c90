import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Address } from '../common/address.js';
import { get, getPage, queryOf, type Page } from '../common/api.js';
import { Button } from '../common/controls.js';
import { productNameOf } from '../common/format.js';
import { Logo } from '../common/logo.js';
import { Pager } from '../common/paging.js';
import { Await } from '../common/states.js';
import type { AdminOrder, Look } from '../common/types.js';
import { useLoad } from '../common/use-load.js';
import { holdOf, linesToSend } from './fulfil-dialog.js';
import { can } from './role.js';
import { counted } from './tracking-report.js';

export type SlipsOf =
  | { readonly ids: readonly string[] }
  | { readonly filter: Record<string, string> };

/** A browser's print preview takes minutes over many more pages than this. */
const slipsAtOnce = 500;
const readsAtOnce = 10;
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'long' });

/** Selected orders are read again, since an address may have been corrected since they were ticked. */
async function loadOrders(of: SlipsOf, place: string | undefined): Promise<Page<AdminOrder>> {
  if ('filter' in of) {
    return getPage(`admin/orders?${place ?? queryOf({ ...of.filter, limit: slipsAtOnce })}`);
  }
  const end = Number(place ?? 0) + slipsAtOnce;
  const ids = of.ids.slice(end - slipsAtOnce, end);
  const rows: AdminOrder[] = [];
  while (ids.length > 0) {
    const some = ids.splice(0, readsAtOnce).map((id) => get<AdminOrder>(`admin/orders/${id}`));
    rows.push(...(await Promise.all(some)));
  }
  return { rows, next: end < of.ids.length ? String(end) : undefined };
}

/** It goes in the parcel, so it has no prices, and nothing that only staff should see. */
function Slip({ order, look }: { order: AdminOrder; look: Look | undefined }): VNode {
  return (
    <article class="slip" aria-label={`Slip for order ${order.number}`}>
      <header>
        {look && (look.name ?? look.logo_url) && <Logo url={look.logo_url} name={look.name} />}
        <h2>Order {order.number}</h2>
        <p>Packing slip · ordered {dates.format(new Date(order.created_at))}</p>
      </header>
      <dl>
        <div>
          <dt>{order.shipping ? 'Send to' : 'For'}</dt>
          <dd>{order.shipping ? <Address of={order.shipping} /> : order.username}</dd>
        </div>
        {order.shipping_rate && (
          <div>
            <dt>Delivery</dt>
            <dd>{order.shipping_rate}</dd>
          </div>
        )}
      </dl>
      <table>
        <thead>
          <tr>
            <th>Item</th>
            <th>Variant</th>
            <th>SKU</th>
            <th class="figure">Units</th>
          </tr>
        </thead>
        <tbody>
          {linesToSend(order).map((line) => (
            <tr key={line.item_id}>
              <th scope="row">{productNameOf({ ...line, id: line.item_id })}</th>
              <td>{line.variant}</td>
              <td>{line.sku && <code>{line.sku}</code>}</td>
              <td class="figure">{line.count}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </article>
  );
}

interface SlipsProps {
  readonly of: SlipsOf;
  /** Otherwise one that has been fulfilled since it was ticked gets none, or it would be packed twice. */
  readonly areReprints: boolean;
  readonly onFulfil: (orders: AdminOrder[]) => void;
  readonly onClose: () => void;
}

export function Slips({ of, areReprints, onFulfil, onClose }: SlipsProps): VNode {
  const [trail, setTrail] = useState<readonly string[]>([]);
  const page = useLoad(trail.join(), () => loadOrders(of, trail.at(-1)));
  const look = useLoad('look', () => get<Look>('look')).data;
  const rows = page.data?.rows ?? [];
  const sendable = rows.filter(
    (order) => order.paid && (order.fulfilled_at ? areReprints : !holdOf(order)),
  );
  const unshipped = sendable.filter((order) => !order.fulfilled_at);
  const leftOut = rows.length - sendable.length;
  // The button that led here has gone, and the keyboard's place with it.
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <>
      <section class="card stack">
        <div class="row">
          <div>
            <h2 ref={heading} tabIndex={-1}>
              Packing slips
            </h2>
            <p class="muted" role="status">
              {page.data && `${counted(sendable.length, 'slip')}, one to a page.`}
              {leftOut > 0 &&
                ` None for ${counted(leftOut, 'order')} on hold, refunded or sent already.`}
              {page.data?.next && ' More follow: print these, and then press Next.'}
            </p>
          </div>
          <div class="actions">
            <Button onPress={onClose}>Back to the orders</Button>
            {can('packer') && unshipped.length > 0 && (
              <Button isOff={page.isStale} onPress={() => onFulfil(unshipped)}>
                Fulfil these
              </Button>
            )}
            <Button
              kind="primary"
              isOff={page.isStale || sendable.length === 0}
              onPress={() => print()}
            >
              Print
            </Button>
          </div>
        </div>
        <Pager of={{ ...page, trail, setTrail }} />
      </section>
      <Await of={page}>
        {() => (
          <div class="slips printed" aria-busy={page.isStale}>
            {sendable.map((order) => (
              <Slip key={order.id} order={order} look={look} />
            ))}
          </div>
        )}
      </Await>
    </>
  );
}
