import { users } from './columns.js';
import { plain } from './items/plain.js';
import { type Format, readSheet } from './sheet.js';
import { etsy } from './formats/etsy.js';
import { feed } from './formats/feed.js';
import { has, memberLists } from './formats/members.js';
import { shopifyInventory } from './formats/shopify-inventory.js';
import { square } from './formats/square.js';
import { squarespace } from './formats/squarespace.js';
import { wix } from './formats/wix.js';
import { shopify } from './formats/shopify.js';
import { wooCommerce } from './formats/woocommerce.js';
import type { GivenFile, ItemRow, ReadOptions, Sheet, UserRow } from './types.js';
import { readUserRows } from './users.js';

export type { FieldMap } from './columns.js';
export { formatProblem, Report } from './report.js';
export type * from './types.js';

const ownUsers: Format<UserRow> = {
  kind: users,
  isHeader: (cells, map) => has(cells, map, 'password'),
  read: readUserRows,
};

// A file is of the first format that knows its header.
const otherItems = [wix, square, squarespace, etsy, feed, shopifyInventory, shopify, wooCommerce];

function fieldsOf(formats: Format<unknown>[]): string[] {
  return [...new Set(formats.flatMap(({ kind }) => Object.keys(kind.headings)))];
}

/** What `--map` can name. */
export const fields = {
  users: fieldsOf([ownUsers, ...memberLists]),
  items: fieldsOf([plain, ...otherItems]),
};

/** Checks the whole file. Bad input is never thrown: it comes back as problems. */
export function readUsers(file: GivenFile, options: ReadOptions = {}): Promise<Sheet<UserRow>> {
  return readSheet(file, [ownUsers, ...memberLists], options);
}

/** Checks the whole file. Bad input is never thrown: it comes back as problems. */
export function readItems(file: GivenFile, options: ReadOptions = {}): Promise<Sheet<ItemRow>> {
  return readSheet(file, [plain, ...otherItems], options);
}
