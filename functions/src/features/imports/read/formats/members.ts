import { isNumeric } from '../../../../csv/cells.js';
import { show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { maxUsernameLength, normalizeEmail, normalizeUsername } from '../../../accounts/model.js';
import { type Field, type FieldMap, users } from '../columns.js';
import { matchHeadings } from '../headings.js';
import { isAddress } from '../layout.js';
import type { Format } from '../sheet.js';
import type { Table } from '../table.js';
import type { UserRow } from '../types.js';
import { findLeavers } from './leavers.js';
import { hasHeadings, inRanks, type Vendor } from './vendor.js';

// A list of addresses with no ids or passwords. Each becomes a member, who signs in by e-mail.

const email = `email emailaddress 邮箱 emails mail emailadresse customeremail contactemail email1
  email1value subscriberemail adresseemail courriel correoelectrónico メールアドレス`;
const balance = users.headings.balance?.flat().join(' ') ?? '';
const status = 'emailmarketingstatus subscriptionstatus emailsubscriberstatus status';
const leaving = { status, unsubscribed: 'unsubtime', cleaned: 'cleantime' };

function list(
  format: string,
  headings: Vendor['headings'],
  isHeader: Format<UserRow>['isHeader'],
): Format<UserRow> {
  const fields: Field[] = ['email'];
  const kind = { format, fields, required: fields, numbers: [], headings: inRanks(headings) };
  return { kind: { name: 'users', ...kind }, isHeader, read: readMembers };
}

export const memberLists = [
  list('Shopify customers', { email }, (cells, map) => {
    const marks = 'acceptsemailmarketing acceptsmarketing totalspent';
    return (
      hasHeadings(cells, ['email', marks]) && !hasOwnIds(cells, map) && !has(cells, map, 'balance')
    );
  }),
  list(
    'Mailchimp',
    { email, balance, ...leaving },
    (cells, map) =>
      hasHeadings(cells, [email, 'memberrating optintime leid euid']) && !hasOwnIds(cells, map),
  ),
  list('mailing list', { email, balance, ...leaving }, (cells, map, below) => {
    const hasEmail = hasHeadings(cells, [email]) || has(cells, map, 'email');
    return (
      isAddress(cells) ||
      (hasEmail && !cells.some(isNumeric) && !hasNumberedRows(cells, map, below))
    );
  }),
];

/** A vendor's ids mean nothing here, but a column that the operator has added does. */
function hasOwnIds(cells: string[], map: FieldMap): boolean {
  return !!map.id || hasHeadings(cells, ['id userid']);
}

/** A service's own ids, such as `64a1f0c2`, could be no user's. */
function hasNumberedRows(cells: string[], map: FieldMap, below: () => CsvRecord[]): boolean {
  const [at] = matchHeadings(cells, users, { map }).get('id') ?? [];
  if (at === undefined) return false;
  const lettered = below().filter((row) => /\p{L}/u.test(row.cells[at] ?? ''));
  return !!map.id || has(cells, map, 'balance') || lettered.length * 2 <= below().length;
}

/** Whether the header has this field of the shop's own form. */
export function has(cells: string[], map: FieldMap, field: Field): boolean {
  return matchHeadings(cells, users, { map }).has(field);
}

/** Also as an address book writes it: `Ann <ann@example.com>`. */
function addressIn(text: string): string | undefined {
  const bare = /^[^<>@]*<([^<>]+)>$/.exec(text.trim())?.[1] ?? text.trim().replace(/^mailto:/i, '');
  return /[,;:|<>"()\ufffd]/.test(bare) ? undefined : normalizeEmail(bare);
}

function readMembers(table: Table, records: Iterable<CsvRecord>): UserRow[] {
  const { report } = table;
  const rows = new Map<string, UserRow>();
  const leavers = new Set<string>();
  // A customer who declines marketing is a customer still.
  const whyGone = report.understood.mappable.includes('status') ? findLeavers(table) : undefined;
  for (const record of records) {
    const { line } = record;
    const text = table.cell(record, 'email').trim();
    const address = addressIn(text);
    const left = whyGone?.(record);
    if (text === '') report.leaveOut('a contact with no e-mail address', line, '');
    else if (left) {
      report.leaveOut(left, line, address ?? '');
      if (address) leavers.add(address);
    } else if (!address)
      table.refuse(record, 'The email is not one address. Correct or delete it.');
    else {
      const [first, funds] = [rows.get(address), balanceOf(table, record)];
      const username = table.text(record, 'email', normalizeUsername(address), maxUsernameLength);
      if (funds === undefined || username === undefined) continue;
      if (!first)
        rows.set(address, { line, username, password: '', email: address, balance: funds });
      else if (first.balance === funds) report.leaveOut('a repeat of an address', line, address);
      else {
        const message = `Line ${first.line} has ${show(address)} with another balance. Delete one.`;
        table.refuse(record, message);
      }
    }
  }
  // Where lists were joined, leaving one counts for all.
  for (const address of leavers) {
    const line = rows.get(address)?.line;
    if (line) report.leaveOut('an address that another row takes off the list', line, address);
    rows.delete(address);
  }
  return [...rows.values()];
}

function balanceOf(table: Table, record: CsvRecord): number | undefined {
  return table.cell(record, 'balance').trim() === '' ? 0 : table.amount(record, 'balance');
}
