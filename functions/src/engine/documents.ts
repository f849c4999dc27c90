import { randomUUID } from 'node:crypto';
import { Collection, expiring, plain, stamped, withJson } from './db/collection.js';
import type { Expiring, Key } from './db/collection.js';
import { landsWithinMs } from './db/errors.js';
import type { Meta } from './db/meta.js';
import type { Position } from './mirror/table.js';
import type { Packed } from './refusal.js';

// The engine's own collections. A change to what any `documents.ts` stores needs a new format
// version and a migration, and docs/internals/storage.md describes it all.

export const formatVersion = 3;

/** Stands in for the document until the first import writes it. */
export const blankMeta = { format: formatVersion, saleId: '', resetting: false, changedAtMs: 0 };

interface KeptReply extends Expiring {
  readonly fingerprint: string;
  /** JSON of the result, or of the refusal. */
  readonly outcome: string;
}

/** What became of each command in one request to the writer; null for one that has not landed. */
interface DeliveryReceipt extends Expiring {
  readonly outcomes: readonly (Packed | null)[];
}

/** Its other fields are the JSON of each mirror's rows, as the batch left them. */
export interface JournalEntry extends Expiring {
  /** False for the marker that rules out a batch whose commit failed. */
  readonly landed: boolean;
  readonly [mirror: string]: unknown;
}

/** One committer's minute: how far its journal goes, and each series' counts for each second. */
interface JournalPage {
  readonly minute: number;
  readonly entries: number;
  readonly [series: string]: number | string;
}

/** Users whose time runs out together. */
interface Deadline {
  readonly dueAtMs: number;
  readonly userIds: readonly number[];
}

/** Something that the operator did. Its other fields are its feature's. */
export interface RecordedChange {
  readonly kind: string;
  readonly by: string;
  readonly atMs: number;
}

export interface SnapshotHead {
  readonly generation: string;
  readonly pieces: number;
  /** JSON of the rows that differ from the pieces. */
  readonly changed: string;
  /** JSON of how much of the journal the snapshot includes. */
  readonly position: string;
}

export const metaKey = new Collection('meta', plain<Meta>()).key('shop');
export const sweepKey = new Collection('meta', plain<{ fromMs: number; atMs?: number }>()).key(
  'sweep',
);
export const snapshotHeads = new Collection('snapshots', plain<SnapshotHead>());
export const snapshotPieces = new Collection('snapshots', plain<{ bytes: Buffer }>());
export const tallies = new Collection('tallies', plain<Record<string, number>>());
export const changes = new Collection('changes', plain<RecordedChange>());
export const deadlines = new Collection('deadlines', withJson<Deadline>('userIds'));
export const journal = new Collection('journal', stamped(expiring<JournalEntry>()));
export const journalPages = new Collection('pages', stamped(plain<JournalPage>()));
export const keptReplies = new Collection('keys', expiring<KeptReply>());
export const deliveries = new Collection(
  'deliveries',
  expiring<DeliveryReceipt>(withJson('outcomes')),
);

export const engineCollections = [
  tallies,
  changes,
  deadlines,
  journal,
  journalPages,
  keptReplies,
  deliveries,
  snapshotPieces,
];

export function entryKey(pageId: string, number: number): Key<JournalEntry> {
  return journal.key(`${pageId}_${number}`);
}

/** Deadlines' ids sort by time, so finding those that are due takes no index. */
export function deadlineIdAt(timeMs: number): string {
  return String(timeMs).padStart(15, '0');
}

/** Each is small enough to be met in one batch beside other commands. */
export function* newDeadlines({
  dueAtMs,
  userIds,
}: Deadline): Generator<[Key<Deadline>, Deadline]> {
  const maxUsers = 50;
  for (let start = 0; start < userIds.length; start += maxUsers) {
    const key = deadlines.key(`${deadlineIdAt(dueAtMs)}_${randomUUID()}`);
    yield [key, { dueAtMs, userIds: userIds.slice(start, start + maxUsers) }];
  }
}

/** For a table that is known to be empty now, which spares every instance a read of its source. */
export function emptySnapshot(nowMs: number): SnapshotHead {
  const position: Position = { sinceMs: nowMs - landsWithinMs, pages: {} };
  return { generation: randomUUID(), pieces: 0, changed: '[]', position: JSON.stringify(position) };
}
