import { rootId, type Draft } from '../../../engine/pure.js';
import { buyers } from '../../orders/documents.js';
import { noneEnded, type Buyer } from '../../orders/model.js';
import { saveBuyer } from '../../orders/rules/invariants.js';
import { identityKey, loginKey } from '../documents.js';
import { logOut } from './log-out.js';
import { contactKeys } from './sign-up.js';

/** Adds a user, or gives one who exists a new password or address, and ends their sessions. */
export function importUser(
  draft: Draft,
  args: { row: NewBuyer & { isNew?: true }; passwordHash: string | null },
): null {
  const { row, passwordHash } = args;
  const key = loginKey(row.username);
  draft.need([key, buyers.key(row.id)]);
  // A listed member may have signed up since the import looked for their address.
  if (row.isNew && draft.get(identityKey('email', row.email ?? ''))) return null;
  const login = draft.get(key);
  if (login && login.userId !== row.id) throw new Error(`User ${login.userId} has that name`);
  const buyer = importBuyer(draft, row);
  if (row.email !== buyer.contact?.email) changeEmail(draft, buyer, row.email);
  const revokedAtMs = login ? logOut(draft, { userId: row.id }) : 0;
  draft.set(key, { ...login, userId: row.id, username: row.username, passwordHash, revokedAtMs });
  return null;
}

/** The operator gives a buyer an address, or none. Whoever had their old one, or its phone, is shut out. */
function changeEmail(draft: Draft, buyer: Buyer, email: string | undefined): void {
  if (email !== undefined) {
    const key = identityKey('email', email);
    if (buyer.id === rootId || draft.get(key))
      throw new Error(`User ${buyer.id} cannot have that address`);
    draft.set(key, { userId: buyer.id });
  }
  for (const [, old] of contactKeys(buyer.contact)) if (draft.get(old)) draft.set(old, undefined);
  saveBuyer(draft, { ...buyer, contact: email === undefined ? undefined : { email } });
}

export interface NewBuyer {
  readonly id: number;
  readonly username: string;
  readonly balance: number;
  readonly email?: string;
}

/** A buyer who exists keeps their balance: spent stays spent. */
export function importBuyer(draft: Draft, { id, username, balance }: NewBuyer): Buyer {
  const existing = draft.get(buyers.key(id));
  if (existing && existing.username !== username) throw new Error(`User ${id} has another name`);
  if (existing) return existing;
  const buyer = {
    id,
    username,
    balance,
    imported: balance,
    credited: 0,
    cart: null,
    cartsMade: 0,
    cartsSinceMs: 0,
    ended: noneEnded,
    order: null,
  };
  saveBuyer(draft, buyer);
  draft.tally({ funded: balance });
  return buyer;
}
