import { z } from 'zod';
import { amount, named, queryInteger, recordedChange, text } from '../../http/schemas.js';
import { maxStock } from '../catalogue/model.js';
import { isCurrency } from '../sales/money.js';
import { fileKinds } from './model.js';

const maxColumns = 500;
const flag = z.enum(['true', 'false']).optional();

function repeated(each: z.ZodString): z.ZodType<string[] | undefined> {
  const listed = (given: unknown): unknown => (typeof given === 'string' ? [given] : given);
  return z.preprocess(listed, z.array(each).max(maxColumns).optional());
}

export const previewQuery = z.object({
  kind: z.enum(fileKinds).default('items').describe('What the file lists'),
  map: repeated(text(300).regex(/^[a-z][a-z\d_]*=/, 'expected FIELD=HEADING')).describe(
    '`FIELD=HEADING`: reads the field from that column, or with no heading from none. May repeat.',
  ),
  ignore: repeated(text(300)).describe('The heading of a column not to read. May repeat.'),
  currency: z
    .string()
    .refine(isCurrency, 'expected an ISO 4217 code, such as USD')
    .optional()
    .describe("What the amounts are in. It becomes the shop's."),
  keep_amounts: flag.describe('Confirms a change of currency in a shop that has items'),
  default_stock: queryInteger(0, maxStock).optional().describe('For an item that is given none'),
  set_stock: flag.describe("Makes each row's stock the item's units left"),
  missing: z.enum(['keep', 'off-sale']).optional().describe('For items that the file lacks'),
  encoding: text(40).optional().describe('For a file that is not UTF-8, such as `windows-1251`'),
  thousands: z.enum([',', '.', ' ', "'"]).optional().describe('The mark that groups digits'),
  zero_users: z.enum(['zero', 'keep']).optional().describe('For the balance of a `zero…` username'),
});

const line = amount.describe('In the file, from 1');
const change = z.enum(['new', 'changed', 'same']);

export const preview = named('ImportPreview', {
  format: z.string().nullable().describe('The program whose export the file is'),
  encoding: z.string(),
  currency: z.string().nullable().describe('What the amounts were read in'),
  columns: z.array(
    z.object({
      name: z.string().describe('For `map` and `ignore`'),
      heading: z.string(),
      samples: z.array(z.string()),
      use: z.enum(['read', 'ignored', 'unused', 'undecided']),
      fields: z.array(z.string()),
    }),
  ),
  fields: z.array(z.string()).describe('What `map` can name in this format'),
  problems: z.array(z.object({ line: line.optional(), message: z.string() })).describe('The first'),
  problem_count: amount.describe('With any, there are no rows and no parts'),
  notes: z.array(z.string()),
  asides: z.array(
    z.object({
      line,
      name: z.string(),
      fate: z.enum(['off_sale', 'left_out']),
      reason: z.string(),
    }),
  ),
  items: z.array(
    z.object({
      line,
      id: amount,
      change,
      name: z.string().optional(),
      product: z.string().optional(),
      variant: z.string().optional(),
      position: z.int().optional().describe("Among its product's variants"),
      sku: z.string().optional(),
      image_url: z.string().optional(),
      price: amount.describe('Once imported'),
      stock: amount.describe('The units left once imported'),
      on_sale: z.boolean().describe('Once imported'),
      price_before: amount.optional().describe('Only if it changes'),
      stock_before: amount.optional().describe('Only if it changes'),
    }),
  ),
  users: z
    .array(z.object({ line, username: z.string(), is_member: z.boolean(), balance: amount }))
    .describe('Those who would be added'),
  added: amount,
  updated: amount,
  unchanged: amount,
  missing: amount.describe('Items that are on sale, and not in the file'),
  taken_off_sale: z
    .array(z.object({ id: amount, name: z.string().optional(), variant: z.string().optional() }))
    .describe('Items that sizes in the file replace, and with `missing=off-sale` the missing ones'),
  parts: z
    .array(z.object({ rows: amount, part: z.string() }))
    .describe('To import the file, send each to `POST /admin/imports/parts`, in order'),
});

export const partDone = named('ImportPartDone', {
  warning: z.string().optional().describe('With the last part: what the operator must see to'),
});

export type PartDone = z.infer<typeof partDone>;
export type PreviewQuery = z.infer<typeof previewQuery>;
export type Preview = z.infer<typeof preview>;

export const importChange = recordedChange.extend({
  kind: z.literal('import'),
  of: z.enum(fileKinds),
  added: amount,
  updated: amount,
  taken_off_sale: amount,
  balances: amount.describe('Of the users that it adds, together'),
});
