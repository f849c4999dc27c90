import { z } from 'zod';
import { paging } from '../../http/paging.js';
import { amount, label, named, queryInteger, recordedChange, text } from '../../http/schemas.js';
import { mostCartUnits } from '../sales/model.js';
import { maxMoney } from '../sales/money.js';
import {
  maxDescriptionLength,
  maxNameLength,
  maxPosition,
  maxSkuLength,
  maxUrlLength,
  maxVariantLength,
  maxWeightGrams,
} from './model.js';
import { isPictureUrl, wireNames } from './rules/details.js';
import type { ItemEdit } from './rules/items.js';

// What the operator may say of an item. Null or an empty text clears a field.

export const name = text(maxNameLength).nullish();
export const price = z.int().min(0).max(maxMoney);

const weight = z.int().min(1).max(maxWeightGrams);
const position = z.int().min(1).max(maxPosition);
const aboutPosition = "Its place among its product's variants. Those with none come last, by id.";

export const details = z.object({
  sku: label(maxSkuLength).nullish(),
  product: label().nullish().describe('The variants of one product share it'),
  variant: label(maxVariantLength).nullish(),
  position: position.nullish().describe(aboutPosition),
  image_url: label(maxUrlLength)
    .refine(
      (url) => url === '' || isPictureUrl(url),
      'expected an https URL, or a path such as /pictures/a.png',
    )
    .nullish(),
  description: text(maxDescriptionLength).nullish().describe('Plain text'),
  max_per_order: z.int().min(1).max(mostCartUnits).nullish(),
  max_per_product: z
    .int()
    .min(1)
    .max(mostCartUnits)
    .nullish()
    .describe("Counts all of its product's variants together. Set it on each of them."),
  on_sale: z.boolean().optional(),
  weight_grams: weight.nullish().describe('Of one unit'),
});

export function editIn(body: z.infer<typeof details> & { name?: string | null }): ItemEdit {
  const fields = Object.entries({ name: 'name', ...wireNames }) as [string, keyof typeof body][];
  return Object.fromEntries(
    fields.map(([field, given]) => [field, body[given] === '' ? null : body[given]]),
  );
}

export const item = named('Item', {
  id: amount,
  price: amount,
  stock: amount,
  held: z
    .int()
    .min(1)
    .optional()
    .describe('How much of the stock is kept for buyers in their turn'),
  name: z.string().optional(),
  sku: z.string().optional(),
  product: z.string().optional().describe('The variants of one product share it'),
  variant: z.string().optional(),
  image_url: z.string().optional().describe("An https URL, or a path from the shop's root"),
  max_per_order: z.int().min(1).optional(),
  max_per_product: z.int().min(1).optional().describe("Of all its product's variants together"),
  on_sale: z.literal(false).optional(),
});

export const adminItem = item
  .extend({
    sold: amount.describe('Units in live orders'),
    position: position.optional().describe(aboutPosition),
    weight_grams: weight.optional().describe('Of one unit'),
  })
  .meta({ id: 'AdminItem' });

export const described = { description: z.string().optional().describe('Plain text') };

export const itemPaging = paging('item', queryInteger(-1, Number.MAX_SAFE_INTEGER));

export const itemChange = recordedChange.extend({
  kind: z.literal('item'),
  item_id: amount,
  add_stock: z.int(),
  price: amount,
  name: z.string().nullable(),
  set: z.record(z.string(), z.unknown()).optional().describe('The other fields that changed'),
});
