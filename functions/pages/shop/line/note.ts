import type { Kept } from '../../common/storage.js';
import type { Place, PublicLine } from '../../common/types.js';
import { keptForSale } from '../current-sale.js';
import { isHex, timeOfRound, type Noted } from './fairness.js';

/** What the shop committed itself to before the shuffle. */
export interface Note extends Noted {
  readonly seedHash: string;
  readonly ticket: number;
  /** The ticket may date from the wait for the beacon, when the entries had closed. */
  readonly mayBeLate?: boolean;
  /** The round and the count were noted before the round existed. */
  readonly isInTime?: boolean;
}

export function noteOf(userId: number): Note | undefined {
  const note = keptForSale<Note>('draw', userId).latest();
  // The hash is the shop's word, and goes into a command for the buyer's shell.
  return isHex(note?.seedHash) ? note : undefined;
}

/** Kept apart from the note, since a buyer who joins the next line late gets none. */
export function discardedDraw(userId: number): Kept<boolean> {
  return keptForSale('redrawn', userId);
}

function withBeacon(note: Note, line: PublicLine): Note {
  const { beacon, joined_before_opening: count } = line;
  const isCounted = count === null && note.ticket <= line.joined;
  const seen = {
    ...note,
    ...(beacon && { wasPromised: true }),
    ...(note.mayBeLate && isCounted && { mayBeLate: false }),
  };
  if (!beacon?.round || count === null || note.round !== undefined) return seen;
  // By this device's clock: the shop's would let it pass off an old round as one to come.
  return { ...seen, round: beacon.round, count, isInTime: Date.now() < timeOfRound(beacon.round) };
}

/** What is noted is never replaced while its place stands, or the shop could swap it unseen. */
export function keepNote(userId: number, line: PublicLine, place: Place | null | undefined): void {
  const [kept, old] = [keptForSale<Note>('draw', userId), noteOf(userId)];
  if (old && place === null && old.seedHash !== line.seed_hash) {
    // Even with no round noted: this browser may have been closed while that line was drawn.
    discardedDraw(userId).set(true);
    return kept.set(undefined);
  }
  if (line.seed !== null) return;
  const first = place?.state === 'before_opening' && {
    seedHash: line.seed_hash,
    ticket: place.ticket,
    mayBeLate: !!line.beacon,
  };
  const begun = old ?? first;
  const note = begun && withBeacon(begun, line);
  if (note && JSON.stringify(note) !== JSON.stringify(old)) kept.set(note);
}
