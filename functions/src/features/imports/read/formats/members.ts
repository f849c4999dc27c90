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
import { hasHeadings, inRanks, type Vendor } from './vendor.js';

// A list of addresses with no ids or passwords. Each becomes a member, who signs in by e-mail.

const email = 'email emailaddress 邮箱 emails mail emailadresse customeremail contactemail';
const balance = users.headings.balance?.flat().join(' ') ?? '';
const status = 'emailmarketingstatus subscriptionstatus emailsubscriberstatus status';

/** Statuses of those who have left a list, cannot be reached, or never confirmed. */
const gone =
  /^(unsubscribed|cleaned|bounced|archived|deleted|pending|unconfirmed|suppressed|complained|cancell?ed|disabled|inactive|banned|blocked)$/i;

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
  // A customer who declines marketing is a customer still.
  list('Shopify customers', { email }, (cells, map) => {
    const marks = 'acceptsemailmarketing acceptsmarketing totalspent';
    return (
      hasHeadings(cells, ['email', marks]) && !hasOwnIds(cells, map) && !has(cells, map, 'balance')
    );
  }),
  list(
    'Mailchimp',
    { email, status, balance, unsubscribed: 'unsubtime', cleaned: 'cleantime' },
    (cells, map) =>
      hasHeadings(cells, [email, 'memberrating optintime leid euid']) && !hasOwnIds(cells, map),
  ),
  list('mailing list', { email, status, balance }, (cells, map) => {
    const hasEmail = hasHeadings(cells, [email]) || has(cells, map, 'email');
    return isAddress(cells) || (hasEmail && !cells.some(isNumeric) && !has(cells, map, 'id'));
  }),
];

/** A vendor's ids mean nothing here, but a column that the operator has added does. */
function hasOwnIds(cells: string[], map: FieldMap): boolean {
  return !!map.id || hasHeadings(cells, ['id userid']);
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
  for (const record of records) {
    const { line } = record;
    const text = table.cell(record, 'email').trim();
    const address = addressIn(text);
    const left = whyGone(table, record);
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

function whyGone(table: Table, record: CsvRecord): string | undefined {
  const word = (['unsubscribed', 'cleaned'] as const).find((field) =>
    table.cell(record, field).trim(),
  );
  const state = word ?? gone.exec(table.cell(record, 'status').trim())?.[0].toLowerCase();
  return state && `a contact who is marked ${state}`;
}

function balanceOf(table: Table, record: CsvRecord): number | undefined {
  return table.cell(record, 'balance').trim() === '' ? 0 : table.amount(record, 'balance');
}
