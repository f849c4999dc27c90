import { digest } from '../../../engine/db/collection.js';
import type { Meta } from '../../../engine/db/meta.js';
import type { Reads } from '../../../engine/db/reads.js';
import { existingUsers, ownersOfEmails } from '../../accounts/queries.js';
import { isErased } from '../../accounts/rules/erased.js';
import { buyers } from '../../orders/documents.js';
import type { UserRow } from '../read/index.js';

/** Above the ids that signing up and staff are given, and within what a spreadsheet shows whole. */
const madeIds = [2 ** 49, 10 ** 15] as const;

export type PlacedUser = UserRow & {
  readonly id: number;
  /** The id was made for this row, whose address nobody had. */
  readonly isNew?: true;
};

/**
 * It is worked out from the address, since an erased buyer keeps nothing but their id, and an old
 * list must not bring them back. `tries` moves past an id that is somebody else's.
 */
export function madeIdOf(email: string, tries = 0): number {
  const [least, limit] = madeIds;
  const bits = BigInt(`0x${digest('member', email, tries)}`);
  return least + Number(bits % BigInt(limit - least));
}

/** Sorts rows that have no id. Whoever has a row's address already is that member, and stays as they are. */
export async function placeMembers(
  reads: Reads,
  rows: readonly UserRow[],
): Promise<{
  added: PlacedUser[];
  erased: PlacedUser[];
  ignored: PlacedUser[];
  unchanged: number;
}> {
  const added: PlacedUser[] = [];
  const erased: PlacedUser[] = [];
  const emails = rows.map((row) => row.email ?? '');
  const owners = await ownersOfEmails(reads, emails);
  let open = rows.filter((_, index) => owners[index] === undefined);
  const unchanged = rows.length - open.length;
  const funded = rows.flatMap((row, index) => {
    const id = owners[index];
    return id !== undefined && row.balance > 0 ? { ...row, id } : [];
  });
  const holders = await reads.all(funded.map(({ id }) => buyers.key(id)));
  const ignored = funded.filter(({ balance }, index) => balance !== holders[index]?.imported);
  const given = new Set<number>();

  for (let tries = 0; open.length > 0; tries++) {
    const tried = open.map((row) => ({ ...row, id: madeIdOf(row.email ?? '', tries) }));
    const { byId, byName } = await existingUsers(reads, tried);
    open = tried.filter((row, index) => {
      const buyer = byId[index];
      if (buyer && isErased(buyer)) erased.push(row);
      else if (buyer || given.has(row.id)) return true;
      else {
        // A username that only looks like this address is somebody else's.
        const username = byName[index] ? `${row.username} (${row.id})` : row.username;
        added.push({ ...row, username, isNew: true });
        given.add(row.id);
      }
      return false;
    });
  }
  return { added, erased, ignored, unchanged };
}

/** The shop keeps no trace of an erased buyer's address, so it knows only those who came from a list. */
export function erasureWarning(
  { erasuresBegun = 0 }: Meta,
  { added, erased }: { added: readonly PlacedUser[]; erased: readonly UserRow[] },
): string | undefined {
  const unknown = erasuresBegun - erased.length;
  if (unknown <= 0 || !added.some(({ isNew }) => isNew)) return undefined;
  const who = unknown === 1 ? '1 buyer has' : `${unknown} buyers have`;
  return `${who} been erased whom the shop cannot recognise in this list. If it is older than that, delete their rows first, or they become members again.`;
}
