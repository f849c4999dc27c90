import { randomUUID } from 'node:crypto';
import { chunksOf } from '../../../engine/db/reads.js';
import { spread } from '../../../engine/db/spread.js';
import { hourMs } from '../../../engine/time.js';
import type { FileKind, ImportChange } from '../model.js';
import type { Plan } from '../plan/index.js';
import { writesOf, type Writes } from '../plan/write.js';
import type { Seen } from '../rules.js';
import type { Preview } from '../schemas.js';
import { seal, type Part } from './seal.js';

const rowsPerPart = 500;
/** Each password takes a slow hash. */
const passwordsPerPart = 50;
/** Under the 64 KiB of any JSON body. */
const maxPartLength = 60_000;
/** Shorter than the day for which the shop remembers that a part was written. */
const goodForMs = 12 * hourMs;

function changeOf(of: FileKind, plan: Plan, { offSale, users }: Writes): ImportChange {
  return {
    kind: 'import',
    of,
    added: plan[of].added.length,
    updated: plan[of].updated.length,
    takenOffSale: offSale.length,
    balances: users.reduce((sum, { balance }) => sum + balance, 0),
  };
}

/** None if the plan changes nothing. */
export function cutIntoParts(
  of: FileKind,
  plan: Plan,
  seen: Seen,
  keys: readonly string[],
  nowMs: number,
): Preview['parts'] {
  const all = writesOf(plan, (rows) => [...rows]);
  const none = { ...all, items: [], offSale: [], users: [] };
  const shared = {
    planId: randomUUID(),
    expiresAtMs: nowMs + goodForMs,
    change: changeOf(of, plan, all),
    seen: plan.items.added.length > 0 ? seen : undefined,
  };
  const sealed = (writes: Writes, index: number, isLast: boolean): string => {
    const currency: Part['currency'] = index === 0 ? plan.currency : undefined;
    return seal({ ...shared, index, isLast, writes, currency }, keys);
  };
  const fitting = (
    list: 'items' | 'offSale' | 'users',
    rows: readonly unknown[],
    size: number,
  ): Writes[] =>
    [...chunksOf(rows, size)].flatMap((some) => {
      const writes = { ...none, [list]: some };
      const fits = some.length === 1 || sealed(writes, 0, false).length <= maxPartLength;
      return fits ? writes : fitting(list, some, Math.ceil(some.length / 2));
    });

  const hasPasswords = all.users.some(({ email }) => !email);
  // A product's rows stay together, where they compress well, and the parts are spread instead.
  const parts = [
    ...spread(fitting('items', all.items, rowsPerPart)),
    ...fitting('offSale', all.offSale, rowsPerPart),
    ...spread(fitting('users', all.users, hasPasswords ? passwordsPerPart : rowsPerPart)),
  ];
  // There may be no row to write, and yet a currency to set or a run of stock to finish.
  if (parts.length === 0 && (plan.currency.edit || plan.items.stock)) parts.push(none);
  return parts.map((writes, index) => ({
    rows: writes.items.length + writes.offSale.length + writes.users.length,
    part: sealed(writes, index, index === parts.length - 1),
  }));
}
