import { commandMaker, Refusal, type Draft, type Outcome } from '../../engine/pure.js';
import { identityKey, loginKey } from '../accounts/documents.js';
import { importUser } from '../accounts/rules/import.js';
import { buyers } from '../orders/documents.js';
import { checkCurrency, type Priced } from '../sales/rules/settings.js';
import type { ImportChange } from './model.js';
import { claimAdding } from './rules.js';

/** An upload never changes a user who exists, so it cannot be used to take over an account. */
function addUser(draft: Draft, args: Priced & Parameters<typeof importUser>[1]): Outcome<null> {
  const { id, username, email } = args.row;
  const [buyer, login] = [buyers.key(id), loginKey(username)];
  const address = email === undefined ? undefined : identityKey('email', email);
  draft.need(address ? [buyer, login, address] : [buyer, login]);
  if (draft.get(login)?.userId === id) return null;
  const isTaken = draft.get(buyer) ?? draft.get(login) ?? (address && draft.get(address));
  if (isTaken) return new Refusal('IMPORT_STOPPED', `user ${id}'s id, name or address is taken`);
  return checkCurrency(draft, args.currency) ?? importUser(draft, args);
}

function recordImport(draft: Draft, { change, by }: { change: ImportChange; by: string }): null {
  draft.record(change, by);
  return null;
}

export const commands = { addUser, claimAdding, recordImport };

export const command = commandMaker<typeof commands>();
