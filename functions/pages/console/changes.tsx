import type { VNode } from 'preact';
import type { z } from 'zod';
import type { importChange } from '../../lib/features/imports/schemas.js';
import type { parcelChange } from '../../lib/features/parcels/schemas.js';
import type { eraseChange } from '../../lib/features/privacy/schemas.js';
import type { staffChange } from '../../lib/features/staff/schemas.js';
import { nameOf, number, time } from '../common/format.js';
import { money } from '../common/money.js';
import { usePaged } from '../common/paging.js';
import type { Change as OlderChange } from '../common/types.js';
import { useOrderNumbers } from './order-numbers.js';
import { PagedTable } from './table.js';
import { describeTerms, kindOf } from './turns.js';
import { useUsernames } from './usernames.js';

type Change =
  | OlderChange
  | z.infer<typeof importChange | typeof parcelChange | typeof eraseChange | typeof staffChange>;

const orderVerbs = {
  refund: 'Refunded',
  part_refund: 'Refunded part of',
  cancel: 'Cancelled',
  mark_paid: 'Marked as paid',
  fulfil: 'Fulfilled',
  refund_again: 'Tried again to refund',
};

const parcelVerbs = { unfulfil: 'Undid the fulfilment of', address: 'Corrected the address on' };
const staffVerbs = { add: 'Added', change: 'Changed the role of', remove: 'Removed' };

const webhookHeadlines = {
  add: 'Added a webhook',
  remove: 'Removed a webhook',
  end: 'A webhook was ended by its receiver',
  resend: "Sent a webhook's events again",
};

function describeField([name, value]: [string, unknown]): string {
  if (name === 'on_sale') return value === false ? 'taken off sale' : 'put on sale';
  if (name === 'max_per_product')
    return value === null ? 'no limit per product' : `limit ${JSON.stringify(value)} per product`;
  if (name === 'description') return 'description changed';
  return `${name.replaceAll('_', ' ')} ${value === null ? 'cleared' : JSON.stringify(value)}`;
}

/** A headline and its details. A change to an item, the sale or the line records how it was left. */
function describe(
  change: Change,
  buyerOf: (id: number) => string,
  numberOf: (orderId: string) => string,
): [string, ...(string | false | null | undefined)[]] {
  switch (change.kind) {
    case 'item':
      return [
        nameOf({ id: change.item_id, name: change.name ?? undefined }),
        `Id ${change.item_id}`,
        `price ${money(change.price)}`,
        change.add_stock !== 0 &&
          `stock ${change.add_stock > 0 ? '+' : ''}${number(change.add_stock)}`,
        ...Object.entries(change.set ?? {}).map(describeField),
      ];
    case 'import':
      return [
        `Began importing a file of ${change.of === 'items' ? 'items' : 'buyers'}`,
        `${number(change.added)} new`,
        change.updated > 0 && `${number(change.updated)} changed`,
        change.taken_off_sale > 0 && `${number(change.taken_off_sale)} taken off sale`,
        change.balances > 0 && `balances of ${money(change.balances)} in all`,
      ];
    case 'credit':
      return [
        `${change.amount < 0 ? 'Debited' : 'Credited'} ${buyerOf(change.user_id)} ${money(Math.abs(change.amount))}`,
      ];
    case 'ban':
      return [`Banned ${buyerOf(change.user_id)}`];
    case 'unban':
      return [`Unbanned ${buyerOf(change.user_id)}`];
    case 'sale':
      return [
        change.sale_id ? `Started sale ${change.sale_id}` : 'Changed the settings',
        change.title,
        change.currency ?? 'No currency',
        `cart limit ${change.max_cart_units}`,
        change.opens_at && `opens ${time(change.opens_at)}`,
        change.closes_at && `closes ${time(change.closes_at)}`,
        change.payment_window_seconds !== null && `${change.payment_window_seconds} s to pay`,
        change.line && `a ${kindOf(change.line.turn_seconds)} with ${describeTerms(change.line)}`,
        change.line?.beacon && 'beacon on',
        change.one_per_person && 'one per person',
        change.bot_check && 'bot check on',
        change.sign_up && 'sign-up on',
        change.payment === 'stripe' && 'paid by card',
        ...(change.shipping_rates?.map(
          ({ name, amount, countries }) => `${name} to ${countries.join(', ')} at ${money(amount)}`,
        ) ?? [change.shipping_countries && `ships to ${change.shipping_countries.join(', ')}`]),
        change.tax && `${change.tax} tax`,
        change.promotion_codes && 'promotion codes on',
        change.mail_from && `mail from ${change.mail_from}`,
      ];
    case 'line':
      return [
        'Changed the line',
        change.paused ? 'Paused' : 'Not paused',
        change.message === null ? 'no message' : `message “${change.message}”`,
      ];
    case 'look':
      return [
        'Changed the look',
        ...Object.entries(change.set).map(([field, value]) => {
          const name = field.replace('_url', '');
          const isShort = !['logo', 'cover', 'introduction'].includes(name);
          return isShort || value === null ? describeField([name, value]) : `new ${name}`;
        }),
      ];
    case 'webhook':
      return [webhookHeadlines[change.action], change.url];
    case 'staff':
      return [`${staffVerbs[change.action]} ${change.email}`, `Staff, as ${change.role}`];
    case 'erase':
      return [`Erased the names and addresses of buyer ${change.user_id}`];
    case 'unfulfil':
    case 'address':
      return [
        `${parcelVerbs[change.kind]} the order of ${buyerOf(change.user_id)}`,
        `order ${numberOf(change.order_id)}`,
        change.fields?.join(', ').replaceAll('_', ' '),
      ];
    default:
      return [
        `${orderVerbs[change.kind]} the order of ${buyerOf(change.user_id)}`,
        money(change.refunded ?? change.amount),
        `order ${numberOf(change.order_id)}`,
        change.reference && `reference ${change.reference}`,
      ];
  }
}

export function Changes(): VNode {
  const changes = usePaged<Change>('admin/changes', 'limit=25');
  const buyerOf = useUsernames(changes.data?.rows);
  const numberOf = useOrderNumbers(changes.data?.rows);
  return (
    <section class="card stack">
      <PagedTable
        of={changes}
        kind="changes"
        label="Changes, newest first"
        columns={['When and who', 'Change']}
        empty="Nothing has been changed yet."
      >
        {(change) => {
          const [headline, ...details] = describe(change, buyerOf, numberOf);
          return (
            <tr key={change.id}>
              <th scope="row">
                {time(change.at)} <small>by {change.by}</small>
              </th>
              <td>
                {headline} <small>{details.filter(Boolean).join(' · ')}</small>
              </td>
            </tr>
          );
        }}
      </PagedTable>
    </section>
  );
}
