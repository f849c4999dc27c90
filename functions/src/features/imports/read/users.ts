import { show } from '../../../csv/messages.js';
import type { CsvRecord } from '../../../csv/records.js';
import { rootId, rootUsername } from '../../../engine/root.js';
import {
  maxPasswordLength,
  maxUsernameLength,
  normalizeEmail,
  normalizeUsername,
} from '../../accounts/model.js';
import { maxMoneyInSale } from '../../sales/money.js';
import { showLimit } from './numbers.js';
import { PasswordPadding } from './padding.js';
import type { Table } from './table.js';
import type { UserRow } from './types.js';

export function readUserRows(table: Table, records: Iterable<CsvRecord>): UserRow[] {
  const reader = new UserReader(table);
  const rows = Array.from(records, (record) => reader.read(record)).filter((row) => !!row);
  reader.finish(rows);
  return rows;
}

class UserReader {
  private readonly usernameLines = new Map<string, number>();
  private readonly inLowerCase = new Map<string, number>();
  private readonly emailLines = new Map<string, number>();
  private readonly padding: PasswordPadding;

  constructor(private readonly table: Table) {
    this.padding = new PasswordPadding(table);
  }

  read(record: CsvRecord): UserRow | undefined {
    const id = this.table.id(record);
    const username = this.username(record, id);
    // Beside a password, an address is just another column, and opens nothing.
    const isMember =
      id !== rootId &&
      !this.table.cell(record, 'password').trim() &&
      this.table.cell(record, 'email').trim();
    const secret = isMember ? this.email(record) : this.password(record);
    const balance = this.table.has('balance') ? this.balance(record, username) : 0;
    if (id === undefined || balance === undefined || !username || !secret) return undefined;
    const row = { line: record.line, id, username, password: secret, balance };
    if (isMember) return { ...row, password: '', email: secret };
    this.padding.see(record, row);
    return row;
  }

  finish(rows: UserRow[]): void {
    this.padding.settle();
    let total = 0;
    const last = rows.find(({ balance }) => (total += balance) > maxMoneyInSale);
    if (!last) return;
    this.table.report.refuse(
      `The balances up to here add up to more than the limit of ${showLimit(maxMoneyInSale, this.table.options.currency)}. Use smaller balances.`,
      last.line,
    );
  }

  private username(record: CsvRecord, id: number | undefined): string | undefined {
    const { table } = this;
    const written = normalizeUsername(
      table.cell(record, table.has('username') ? 'username' : 'email').trim(),
    );
    if (written === '') return table.refuse(record, 'The username is empty. Fill it in.');
    const username = table.text(record, 'username', written, maxUsernameLength);
    if (username === undefined) return undefined;

    if (id === rootId && username !== rootUsername) {
      return table.refuse(
        record,
        `User ${rootId} is the administrator and must be named ${rootUsername}. Rename this user, or give it another id.`,
      );
    }
    if (id !== undefined && id !== rootId && username === rootUsername) {
      return table.refuse(
        record,
        `The username ${rootUsername} belongs to the administrator, user ${rootId}. Give this row id ${rootId}, or another username.`,
      );
    }
    const first = this.usernameLines.get(username);
    if (first !== undefined) {
      return table.refuse(
        record,
        `Duplicate username ${show(username)}: line ${first} has it too. Rename or delete one.`,
      );
    }
    this.usernameLines.set(username, record.line);
    const twin = this.inLowerCase.get(username.toLowerCase());
    this.inLowerCase.set(username.toLowerCase(), twin === undefined ? record.line : 0);
    // The first of them is noted once, when the second is met.
    for (const line of twin === undefined ? [] : [twin, record.line].filter(Boolean)) {
      table.report.note(
        'warning: these usernames differ from one another only in case. Each is an account of its own, and a login must match exactly.',
        line,
      );
    }
    return username;
  }

  private email(record: CsvRecord): string | undefined {
    const email = normalizeEmail(this.table.cell(record, 'email'));
    if (!email)
      return this.table.refuse(
        record,
        'The email is not an address. Correct it, or give a password.',
      );
    const first = this.emailLines.get(email);
    this.emailLines.set(email, first ?? record.line);
    if (first === undefined) return email;
    return this.table.refuse(
      record,
      `Duplicate email ${show(email)}: line ${first} has it too. Delete one.`,
    );
  }

  private password(record: CsvRecord): string | undefined {
    const { table } = this;
    const password = table.cell(record, 'password');
    const quoted = record.quoted?.[table.layout.positions.get('password') ?? 0];
    if ((quoted ? password : password.trim()) === '') {
      return table.refuse(record, 'The password is empty. Fill it in.');
    }
    if (/^(\d([.,]\d+)?E\+\d\d|=".*")$/.test(password)) {
      table.report.note(
        "the password looks like a spreadsheet's rounded number or formula, and was kept as written.",
        record.line,
      );
    }
    return table.text(record, 'password', password, maxPasswordLength);
  }

  private balance(record: CsvRecord, username: string | undefined): number | undefined {
    const { table } = this;
    const balance = table.amount(record, 'balance');
    if (!balance || !username?.startsWith('zero')) return balance;

    switch (table.options.zeroUsers) {
      case 'zero':
        table.report.note('the balance of a zero… username was set to 0.', record.line);
        return 0;
      case 'keep':
        table.report.note('a zero… username keeps a balance that is not 0.', record.line);
        return balance;
      default:
        return table.refuse(
          record,
          `The username ${show(username)} starts with "zero", which marks a balance of 0, but its balance is not 0. ${table.report.say('zeroUsers')}.`,
        );
    }
  }
}
