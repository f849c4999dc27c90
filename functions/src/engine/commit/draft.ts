import { randomUUID } from 'node:crypto';
import type { Key } from '../db/collection.js';
import { changes } from '../documents.js';
import { Refusal } from '../refusal.js';
import { microsOf } from '../time.js';
import type { Version } from './versions.js';

export interface Write {
  readonly key: Key<unknown>;
  /** Undefined deletes. */
  readonly value: unknown;
  /** The version that it was decided on. A write that has none is a new document's. */
  readonly base: Version | undefined;
}

/** Something that the world outside may be told of. Its other fields are its feature's. */
export interface News {
  readonly type: string;
}

/** What a command did besides writing its own documents. A batch's effects are written summed. */
type Effect =
  | { type: 'tally'; changes: Record<string, number> }
  | { type: 'deadline'; userId: number; atMs: number }
  | { type: 'news'; news: News };

export type Result =
  /** `needsCommit` is false if the outcome holds whatever becomes of the batch. */
  | { type: 'done'; outcome: unknown; needsCommit: boolean }
  | { type: 'failed'; error: unknown }
  | { type: 'read'; keys: readonly Key<unknown>[] }
  | { type: 'wait'; ms: number };

/** Where a draft starts from. */
export interface Source {
  get(path: string): Version | undefined;
  /** Someone else is writing too, so a version in hand is likely to be out of date. */
  readonly hasRivals: boolean;
  /** How long a command that would write this document must stand aside. */
  waitMs(path: string, version: Version): number;
}

/** Thrown through a rule to stop it for now. Not an Error: a batch throws hundreds. */
class Suspended {
  constructor(readonly result: Result) {}
}

function suspend(result: Result): never {
  // oxlint-disable-next-line typescript/only-throw-error -- see Suspended
  throw new Suspended(result);
}

const absent: Version = { data: undefined, updateTime: undefined, asOf: 0, checkedAt: 0 };

/**
 * All that a rule may see and change: one batch's documents, as its commands have left them so far.
 * It does no I/O, and what a command did is undone if it refuses or throws.
 */
export class Draft {
  readonly writes = new Map<string, Write>();
  readonly effects: Effect[] = [];
  readonly #undoLog: [path: string, before: Write | undefined][] = [];
  readonly #assumedAbsent = new Set<string>();
  #since = 0;
  #unchecked: Key<unknown>[] = [];
  #needsCommit = false;
  /** When the newest document that the command has seen was written, in microseconds. */
  #newest = 0;

  constructor(
    private readonly source: Source,
    readonly nowMs: number,
  ) {}

  /**
   * Runs one command, and keeps its work only if it is done. Each document that it looked at must
   * be one that the batch writes, whose precondition checks it, or have been read after `since`.
   * So a version in hand can approve, but never refuse.
   */
  apply(since: number, command: () => unknown): Result {
    this.#since = since;
    this.#unchecked = [];
    this.#newest = 0;
    this.#needsCommit = false;
    const undo = this.#mark();
    let result: Result;
    try {
      result = { type: 'done', outcome: command(), needsCommit: this.#needsCommit };
    } catch (error) {
      undo();
      if (error instanceof Suspended) return error.result;
      result = { type: 'failed', error };
    }
    const keys = this.#unchecked.filter((key) => !this.writes.has(key.path));
    if (keys.length === 0) return result;
    undo();
    return { type: 'read', keys };
  }

  /** Suspends the command until all of these are in hand, so that they are read in one call. */
  need(keys: readonly Key<unknown>[]): void {
    const unread = keys.filter(({ path }) => !this.writes.has(path) && !this.#inHand(path));
    if (unread.length > 0) suspend({ type: 'read', keys: unread });
  }

  get<T>(key: Key<T>): T | undefined {
    const write = this.writes.get(key.path);
    this.#needsCommit ||= !!write;
    const { updateTime } = write?.base ?? this.source.get(key.path) ?? {};
    if (updateTime) this.#newest = Math.max(this.#newest, microsOf(updateTime));
    if (write) return write.value as T;
    const version = this.#inHand(key.path) ?? suspend({ type: 'read', keys: [key] });
    // What has moved here from a document that the command has seen was not here until it did.
    const mayHaveCome = !version.data && version.asOf < this.#newest;
    if (version.checkedAt < this.#since || mayHaveCome) this.#unchecked.push(key);
    return version.data && ((version.value ??= key.codec.decode(version.data, key.id)) as T);
  }

  /** For a document that cannot change while `isFinal` holds, so that any version in hand will do. */
  getFinal<T>(key: Key<T>, isFinal: (value: T) => boolean): T | undefined {
    const data = this.writes.has(key.path) ? undefined : this.source.get(key.path)?.data;
    const value = data && key.codec.decode(data, key.id);
    return value && isFinal(value) ? value : this.get(key);
  }

  /** A hint that costs no read: the document if this committer has it, however old that copy is. */
  peek<T>(key: Key<T>): T | undefined {
    const write = this.writes.get(key.path);
    if (write) return write.value as T;
    const version = this.source.get(key.path);
    return version?.data && ((version.value ??= key.codec.decode(version.data, key.id)) as T);
  }

  /** Saves the read of a document that should not exist yet. The caller must write it. */
  getIfKnown<T>(key: Key<T>): T | undefined {
    const { path } = key;
    if (this.source.hasRivals || this.writes.has(path) || this.source.get(path)) {
      return this.get(key);
    }
    this.#assumedAbsent.add(path);
    return undefined;
  }

  set<T>(key: Key<T>, value: T | undefined): void {
    const { path } = key;
    const before = this.writes.get(path);
    const base = before ? before.base : this.source.get(path);
    const ms = !before && base ? this.source.waitMs(path, base) : 0;
    if (ms > 0) suspend({ type: 'wait', ms });
    this.#undoLog.push([path, before]);
    this.writes.set(path, {
      key,
      value,
      base: base ?? (this.#assumedAbsent.has(path) ? absent : undefined),
    });
    this.#needsCommit = true;
  }

  tally(changes: Record<string, number>): void {
    this.effects.push({ type: 'tally', changes });
  }

  setDeadline(userId: number, atMs: number): void {
    this.effects.push({ type: 'deadline', userId, atMs });
  }

  announce<N extends News>(news: N): void {
    this.effects.push({ type: 'news', news });
  }

  /** Adds to the log of the operator's changes. */
  record<Change extends { kind: string }>(change: Change, by: string): void {
    this.set(changes.key(randomUUID()), { ...change, by, atMs: this.nowMs });
  }

  /** Runs `change`, and undoes it if it refuses or throws. */
  allOrNothing<T>(change: () => T): T {
    const undo = this.#mark();
    let keep = false;
    try {
      const outcome = change();
      keep = !(outcome instanceof Refusal);
      return outcome;
    } finally {
      if (!keep) undo();
    }
  }

  #inHand(path: string): Version | undefined {
    const version = this.source.get(path);
    return version && (!this.source.hasRivals || version.checkedAt >= this.#since)
      ? version
      : undefined;
  }

  #mark(): () => void {
    const [writes, effects] = [this.#undoLog.length, this.effects.length];
    return () => {
      for (const [path, before] of this.#undoLog.splice(writes).reverse()) {
        if (before) this.writes.set(path, before);
        else this.writes.delete(path);
      }
      this.effects.length = effects;
    };
  }
}
