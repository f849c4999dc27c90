import { z } from 'zod';
import { dayMs, secondMs } from '../../engine/index.js';
import { amount, edit, label, queryInteger, recordedChange, time } from '../../http/schemas.js';
import { countries, givenRates, shippingRate } from './delivery-schemas.js';
import { mostCartUnits, taxModes } from './model.js';
import { isCurrency } from './money.js';
import type { SaleEdit } from './rules/settings.js';
import { senderIn } from './sender.js';

export const saleSettings = z.object({
  opens_at: time.nullable(),
  closes_at: time.nullable(),
  payment_window_seconds: z.int().min(1).nullable(),
  title: z.string().nullable(),
  currency: z.string().nullable().describe('An ISO 4217 code'),
  currency_decimals: amount.describe('With 2, an amount of 2450 is 24.50'),
  max_cart_units: z.int().min(1),
  line: z
    .object({ turn_seconds: amount, per_minute: amount, beacon: z.literal(true).optional() })
    .nullable(),
  sign_up: z.boolean(),
  payment: z.enum(['balance', 'stripe']),
  shipping_countries: z.array(z.string()).nullable(),
  mail_from: z.string().nullable().describe("Who the shop's mail is from"),
  one_per_person: z.boolean(),
  bot_check: z.boolean(),
  shipping_rates: z.array(shippingRate).nullable(),
  tax: z.enum(taxModes).nullable(),
  promotion_codes: z.boolean(),
  hidden: z.literal(true).optional().describe('Only while buyers cannot see the items or order'),
});

export const saleId = z.int().min(1).describe('Sales count from 1');

export const sale = saleSettings.extend({ now: time, id: saleId }).meta({ id: 'Sale' });

export const saleAsked = z
  .union([queryInteger(1, Number.MAX_SAFE_INTEGER), z.literal('all')], 'expected an id, or all')
  .optional()
  .describe("A sale's id, or `all`. Without it, the current sale.");

const maxPaymentWindowSeconds = (365 * dayMs) / secondMs;
const maxTurnSeconds = (3 * dayMs) / secondMs;
const latestTimeMs = Date.UTC(9999, 0);

const instant = z.iso
  .datetime({ offset: true, error: 'expected a time with its zone, like 2030-01-31T09:00:00Z' })
  .transform((text) => Date.parse(text))
  .refine((timeMs) => timeMs >= 0 && timeMs < latestTimeMs, 'expected a year from 1970 to 9998');

const editable = {
  opens_at: instant.nullish(),
  closes_at: instant.nullish(),
  payment_window_seconds: z.int().min(1).max(maxPaymentWindowSeconds).nullish(),
  title: label().nullish(),
  currency: z
    .string()
    .toUpperCase()
    .refine(isCurrency, 'expected an ISO 4217 code, such as USD')
    .nullish(),
  keep_amounts: z
    .boolean()
    .optional()
    .describe("Confirms that the stored prices and balances are in the new currency's minor unit"),
  max_cart_units: z.int().min(1).max(mostCartUnits).optional(),
  line: z
    .object({
      turn_seconds: z.int().min(1).max(maxTurnSeconds),
      per_minute: z.int().min(1).max(120_000),
      beacon: z
        .boolean()
        .optional()
        .describe('The shuffle also depends on a drand round. Left out, it stays as it is.'),
    })
    .nullish()
    .describe('Turning it on starts a new line, with no one in it'),
  sign_up: z
    .boolean()
    .optional()
    .describe('Anyone with a verified Firebase account may become a buyer'),
  payment: z.enum(['balance', 'stripe']).optional(),
  shipping_countries: countries
    .nullish()
    .describe("Has Stripe's page ask for an address in one of these"),
  mail_from: label()
    .refine(senderIn, 'expected shop@example.com, or Our Shop <shop@example.com>')
    .nullish()
    .describe('Turns mail on, in a shop that has a mail server'),
  one_per_person: z
    .boolean()
    .optional()
    .describe('Refuses a second account of one mailbox, and throwaway addresses'),
  bot_check: z
    .boolean()
    .optional()
    .describe('Joining the line and asking for a sign-in link need a Turnstile token'),
  shipping_rates: givenRates
    .nullish()
    .describe("Delivery on Stripe's page. Their countries replace `shipping_countries`."),
  tax: z.enum(taxModes).nullish().describe('Stripe works out tax, inside the prices or on top'),
  promotion_codes: z.boolean().optional().describe("Stripe's page takes promotion codes"),
  hidden: z.boolean().optional().describe('Keeps buyers from the items, the line and ordering'),
};

const toEdit = (body: z.infer<z.ZodObject<typeof editable>>): SaleEdit => ({
  opensAtMs: body.opens_at,
  closesAtMs: body.closes_at,
  paymentWindowSeconds: body.payment_window_seconds,
  title: body.title === '' ? null : body.title,
  currency: body.currency,
  keepAmounts: body.keep_amounts,
  maxCartUnits: body.max_cart_units,
  line: body.line && {
    turnSeconds: body.line.turn_seconds,
    perMinute: body.line.per_minute,
    beacon: body.line.beacon,
  },
  signUp: body.sign_up,
  payment: body.payment,
  shippingCountries: body.shipping_countries,
  mailFrom: body.mail_from,
  onePerPerson: body.one_per_person,
  botCheck: body.bot_check,
  shippingRates: body.shipping_rates?.length === 0 ? null : body.shipping_rates,
  tax: body.tax,
  promotionCodes: body.promotion_codes,
  hidden: body.hidden,
});

/** A setting left out stays as it is; null turns it off. */
export const saleEdit = edit(editable).transform(toEdit);
export const nextSale = z.object({ ...editable, opens_at: instant }).transform(toEdit);

export const saleChange = recordedChange.extend({
  kind: z.literal('sale'),
  ...saleSettings.shape,
  sale_id: saleId.optional().describe('Only if this change began that sale'),
});
