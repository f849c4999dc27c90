import { type Kind, users } from './columns.js';
import { plain } from './items/plain.js';
import { readSheet } from './sheet.js';
import { shopify } from './formats/shopify.js';
import { wooCommerce } from './formats/woocommerce.js';
import type { GivenFile, ItemRow, ReadOptions, Sheet, UserRow } from './types.js';
import { readUserRows } from './users.js';

export type { FieldMap } from './columns.js';
export { formatProblem, Report } from './report.js';
export type * from './types.js';

function fieldsOf(...kinds: Kind[]): string[] {
  return [...new Set(kinds.flatMap((kind) => Object.keys(kind.headings)))];
}

/** What `--map` can name. */
export const fields = {
  users: fieldsOf(users),
  items: fieldsOf(plain.kind, shopify.kind, wooCommerce.kind),
};

/** Checks the whole file. Bad input is never thrown: it comes back as problems. */
export function readUsers(file: GivenFile, options: ReadOptions = {}): Promise<Sheet<UserRow>> {
  return readSheet(file, [{ kind: users, read: readUserRows }], options);
}

/** Checks the whole file. Bad input is never thrown: it comes back as problems. */
export function readItems(file: GivenFile, options: ReadOptions = {}): Promise<Sheet<ItemRow>> {
  return readSheet(file, [plain, shopify, wooCommerce], options);
}
