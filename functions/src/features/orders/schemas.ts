import { z } from 'zod';
import { paging } from '../../http/paging.js';
import { amount, named, recordedChange, time } from '../../http/schemas.js';
import { item } from '../catalogue/schemas.js';
import { saleAsked, saleId } from '../sales/schemas.js';
import { ownerOf } from './ids.js';
import { addressFields, flagKinds, orderStatuses, orderSteps } from './model.js';

export const line = named('Line', { item_id: amount, count: z.int().min(1) });

export const cart = named('Cart', { id: z.string(), items: z.array(line), total: amount });

const orderLine = line
  .extend({ price: amount, ...item.pick({ name: true, sku: true, variant: true }).shape })
  .meta({ id: 'OrderLine' });

const charged = named('Charged', {
  discount: amount,
  shipping: amount,
  tax: amount.describe('If it is inclusive, it is inside the prices and adds nothing'),
  total: amount.describe('What the card was charged'),
});

export const order = named('Order', {
  id: z.string(),
  items: z.array(line),
  total: amount,
  paid: z.boolean(),
  status: z.enum(orderStatuses),
  created_at: time,
  expires_at: time.nullable(),
  lines: z.array(orderLine).describe('The items as they were bought'),
  fulfilled_at: time.optional(),
  fulfilment_reference: z.string().optional(),
  in_checkout: z.literal(true).optional().describe('Its payment page is open'),
  shipping: z.partialRecord(z.enum(addressFields), z.string()).optional(),
  refunded_amount: amount.optional().describe('What has gone back to the buyer, or is on its way'),
  disputed: z
    .literal(true)
    .optional()
    .describe("The buyer's bank is asking for the money back, or has taken it"),
  sale_id: saleId,
  number: z.string().max(12).describe("Letters and digits to read aloud. It is no other order's."),
  charged: charged.optional().describe('If its page had shipping rates, tax or promotion codes'),
  shipping_rate: z.string().optional().describe('The name of the one that the buyer chose'),
  carrier: z.string().optional(),
  tracking_url: z.string().optional(),
  refunded_items: z
    .array(line)
    .optional()
    .describe('The units that part refunds were for. They are not shipped.'),
});

export const contact = { email: z.string().optional(), phone: z.string().optional() };

export const adminOrder = named('AdminOrder', {
  ...order.shape,
  user_id: amount,
  username: z.string(),
  ...contact,
  payment: z
    .object({ method: z.enum(['outside', 'stripe']), reference: z.string() })
    .optional()
    .describe("Only if it was not paid from the buyer's balance"),
  not_restocked: z.array(line).optional().describe('The units that its refund left off sale'),
  restocked: z.array(line).optional().describe('The units that part refunds put back on sale'),
  shipping_tax: amount.optional().describe('The part of `charged.tax` that is on delivery'),
  refund_queued: amount.optional().describe('Part refunds that Stripe has yet to make'),
  flags: z
    .array(z.enum(flagKinds))
    .optional()
    .describe('What it has in common with another order of its sale'),
});
export const orderRef = named('OrderRef', { order_id: z.string() });

const orderId = z
  .string()
  .refine((id) => ownerOf('order', id) !== undefined, 'expected an order id');

export const orderPaging = paging('order', orderId).extend({
  status: z
    .enum([...orderStatuses, 'all'])
    .optional()
    .describe('Without it, only live orders: the pending and the paid'),
  sale: saleAsked,
});

export const totals = z.object({
  orders: z.record(z.enum(orderStatuses), amount),
  units_sold: amount.describe('Units in live orders, and refunded ones that were not restocked'),
  takings: amount.describe("Paid from buyers' balances to root's"),
  taken_outside: amount.describe('Paid by card or marked as paid, less refunds and lost disputes'),
  charged: charged
    .omit({ total: true })
    .optional()
    .describe('Summed over paid orders as they were charged, if any is above zero'),
});

export const orderChange = recordedChange.extend({
  kind: z.enum([...orderSteps, 'refund_again', 'part_refund']),
  user_id: amount,
  order_id: z.string(),
  amount: amount.describe(
    "The order's total, or the sum of a part refund or one that is tried again",
  ),
  refunded: amount.optional().describe("What a `refund` gave back, if not the order's total"),
  reference: z.string().optional(),
});
