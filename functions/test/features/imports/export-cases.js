import { join } from 'node:path';

// What each shop's export must come to, whether it is read in memory, by the command or in the
// console. A case starts from an empty shop, and has:
//   file, options   a name in fixtures/exports, and the options of `readItems` or `readUsers`
//   first           a file and options that are imported before it
//   items           the shop's items afterwards, by id, as `itemAs` writes them
//   offered         the variants in the order that buyers see, which is by `position`
//   members         in place of `items`, for a users file: the addresses that have an account
//   refused         in place of either: the import is refused, and writes nothing
//   says            what its notes or its refusal must match, wherever it is shown
//   details         more that the first item must have, under the names of a row

export const exportPath = (file) => join(import.meta.dirname, 'fixtures/exports', file);

/** Takes a row of a file, or an item with its details spread into it. */
export function itemAs({ name, variant, price, stock, onSale }) {
  const label = [name, variant].filter(Boolean).join(', ');
  return `${label}: ${stock} at ${price}${onSale === false ? ', off sale' : ''}`;
}

const usd = { currency: 'USD' };
const eur = { currency: 'EUR' };
const annAndBo = ['ann@example.test', 'bo@example.test'];
const products = { file: 'shopify-no-qty.csv', options: { ...usd, defaultStock: 0 } };

export const exportCases = [
  {
    title: 'WooCommerce in Spanish sells no draft, external or sold-out product',
    file: 'woo-spanish.csv',
    options: { ...eur, defaultStock: 5 },
    items: ['Taza: 4 at 500', 'Borrador secreto: 9 at 3000, off sale', 'Gorra agotada: 0 at 1000'],
    says: [/sold on another site/],
  },
  {
    title: 'WooCommerce in German keeps its names, sizes and sale price',
    file: 'woo-german.csv',
    options: eur,
    items: [
      'Hemd, S: 4 at 1500',
      'Hemd, M: 6 at 2000',
      'Geheimer Entwurf: 9 at 3000, off sale',
      'Tasse: 0 at 800',
    ],
  },
  {
    title: 'Squarespace has two sizes at the sale price, and a hidden cap',
    file: 'squarespace.csv',
    options: usd,
    items: [
      'Plain tee, S: 3 at 1600',
      'Plain tee, M: 4 at 1600',
      'Hidden cap: 5 at 1200, off sale',
    ],
    says: [/Visible.* is .*No/],
  },
  {
    title: 'Wix keeps a discount, and hides what is hidden',
    file: 'wix-simple.csv',
    options: usd,
    items: ['Mug: 5 at 1500', 'Hidden cap: 3 at 1200, off sale'],
    says: [/visible.* is .*false/],
  },
  {
    title: "Wix adds a variant's surcharge",
    file: 'wix.csv',
    options: usd,
    items: ['Plain tee, S: 3 at 2000', 'Plain tee, M: 4 at 2200'],
  },
  {
    title: 'Square has sizes, and does not sell what is archived',
    file: 'square.csv',
    options: usd,
    items: ['Tee, Small: 3 at 2000', 'Tee, Large: 4 at 2200', 'Old cap: 2 at 900, off sale'],
  },
  {
    title: 'a product feed is refused while it has no stock',
    file: 'google-feed.csv',
    options: usd,
    refused: true,
    says: [/no number of units/, /default.stock/i],
  },
  {
    title: 'a product feed has sizes, and does not sell what is out of stock',
    file: 'google-feed.csv',
    options: { ...usd, defaultStock: 5 },
    items: [
      'Plain tee, S: 5 at 2000',
      'Plain tee, M: 0 at 2000, off sale',
      'Cap: 0 at 900, off sale',
    ],
  },
  {
    title: 'a WooCommerce variation of any size is not sold without one',
    file: 'woo-any-size.csv',
    options: usd,
    items: ['Blue', 'Red'].flatMap((colour) =>
      ['S', 'M', 'L'].map((size) => `Tee, ${colour} / ${size}: 0 at 2000`),
    ),
    says: [/no stock by/i],
  },
  {
    title: 'an Etsy listing is not sold without a size',
    file: 'etsy.csv',
    options: usd,
    items: ['S', 'M', 'L'].map((size) => `Plain tee, ${size}: 0 at 2000`),
    details: { sku: 'TEE-S' },
    says: [/no stock by size/],
  },
  {
    title: "WooCommerce's sizes keep their order",
    file: 'woo-size-order.csv',
    options: usd,
    items: ['L', 'M', 'S'].map((size) => `Tee, ${size}: 3 at 2000`),
    offered: ['S', 'M', 'L'],
  },
  {
    title: 'a free Shopify product is warned of',
    file: 'shopify-zero-price.csv',
    options: usd,
    items: ['Gold ring: 4 at 0'],
    says: [/warning: .*(free|price is 0)/i],
  },
  {
    title: 'a padded Shopify heading is read',
    file: 'shopify-padded-heading.csv',
    options: usd,
    items: ['Tee: 3 at 2000'],
    details: { description: 'Soft cotton' },
  },
  {
    title: "Shopify's inventory is refused unless it is to set stock",
    first: products,
    file: 'shopify-inventory.csv',
    options: usd,
    refused: true,
    says: [/set.stock/i],
  },
  {
    title: "Shopify's inventory sets the available units",
    first: products,
    file: 'shopify-inventory.csv',
    options: { ...usd, setStock: true },
    items: ['Plain tee, S: 3 at 2000', 'Plain tee, M: 0 at 2000'],
  },
  { title: 'a list of addresses makes members', file: 'emails-only.csv', members: annAndBo },
  { title: 'a Mailchimp audience makes members', file: 'mailchimp.csv', members: annAndBo },
  {
    title: "Shopify's customers become members, if they have an address",
    file: 'shopify-customers.csv',
    members: annAndBo,
    says: [/no e-mail address/],
  },
  {
    title: "WooCommerce's over-long SKU is left out",
    file: 'woo-long-sku.csv',
    options: usd,
    items: ['Mug: 5 at 800'],
    says: [/sku was left out/],
  },
];
