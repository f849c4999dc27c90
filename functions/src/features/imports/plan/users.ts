import { verifyPassword } from '../../accounts/login/passwords.js';
import { rootId } from '../../../engine/root.js';
import { isErased } from '../../accounts/rules/erased.js';
import { chunksOf, type Reads } from '../../../engine/db/reads.js';
import { existingUsers, ownersOfEmails } from '../../accounts/queries.js';
import type { Problem, UserRow } from '../read/index.js';
import { placeMembers, type PlacedUser } from './members.js';
import { ImportRefused } from './refused.js';
import type { Progress } from './progress.js';
import type { Say } from '../read/remedies.js';

const checksAtOnce = 64;

/** What an import would do with one file's rows. */
export interface Changes<Row> {
  readonly added: Row[];
  /** Users with a new password or address; items with anything new but their stock. */
  readonly updated: Row[];
  unchanged: number;
  /** Rows whose balance or stock is not the one first imported. The shop's is kept. */
  readonly ignored: Row[];
  /** Rows of buyers who have been erased, which are skipped. */
  readonly erased: Row[];
}

export function noChanges<Row>(): Changes<Row> {
  return { added: [], updated: [], unchanged: 0, ignored: [], erased: [] };
}

/** Throws if a row's id or name is already another user's. */
export async function planUsers(
  reads: Reads,
  file: string,
  given: readonly UserRow[],
  progress: Progress,
  say: Say,
  addsOnly: boolean = false,
): Promise<Changes<PlacedUser>> {
  const rows = given.filter((row): row is PlacedUser => row.id !== undefined);
  const listed = given.filter((row) => row.id === undefined);
  const changes = { ...noChanges<PlacedUser>(), ...(await placeMembers(reads, listed)) };
  const problems: Problem[] = [];
  const known: { row: PlacedUser; passwordHash: string | null; email?: string }[] = [];
  const { byId, byName } = await existingUsers(reads, rows);

  const erased = new Set(rows.filter((_, index) => byId[index] && isErased(byId[index])));
  const members = rows.filter((row) => row.email && !erased.has(row));
  (
    await ownersOfEmails(
      reads,
      members.map((row) => row.email ?? ''),
    )
  ).forEach((owner, index) => {
    const { id, line } = members[index] as PlacedUser;
    if ((owner ?? id) === id) return;
    problems.push({
      file,
      line,
      message: `this email is already user ${owner}'s. Correct or delete the row.`,
    });
  });

  rows.forEach((row, index) => {
    const [buyer, login] = [byId[index], byName[index]];
    if (erased.has(row)) return changes.erased.push(row);
    if (!buyer && !login) return changes.added.push(row);
    if (buyer && login?.userId === row.id) {
      if (row.balance !== buyer.imported && row.id !== rootId) changes.ignored.push(row);
      return known.push({ row, passwordHash: login.passwordHash, email: buyer.contact?.email });
    }
    const clash = login
      ? `this username is already user ${login.userId}'s`
      : `user ${row.id} already exists under another username`;
    const message = `${clash}. Correct the row${say('orReset')}.`;
    return problems.push({ file, line: row.line, message });
  });
  if (problems.length > 0) throw new ImportRefused(problems);

  if (addsOnly) return { ...changes, unchanged: changes.unchanged + known.length };
  const advance = progress('Checking passwords', known.length);
  for (const chunk of chunksOf(known, checksAtOnce)) {
    const same = await Promise.all(
      chunk.map(async ({ row, passwordHash, email }) =>
        passwordHash === null
          ? !!row.email && row.email === email
          : !row.email && verifyPassword(passwordHash, row.password),
      ),
    );
    chunk.forEach(({ row }, index) =>
      same[index] ? changes.unchanged++ : changes.updated.push(row),
    );
    advance(chunk.length);
  }
  return changes;
}
