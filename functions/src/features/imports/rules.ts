import { Refusal, type Draft, type Outcome } from '../../engine/pure.js';
import { settingsKey } from '../sales/documents.js';

// A preview decides which rows are new, and makes their ids. If items are added after that, a row
// may be one of them under another id, and writing it would put the same goods on sale twice.

declare module '../../engine/db/meta.js' {
  interface Meta {
    /** The one upload that may add items. */
    readonly addingPlanId?: string;
  }
}

/** What a preview saw of the shop. */
export interface Seen {
  readonly items: number;
  readonly addingPlanId?: string;
}

/** `items` is how many the shop has now. An upload that has begun need not count them. */
export function claimAdding(
  draft: Draft,
  { planId, seen, items }: { planId: string; seen: Seen; items?: number },
): Outcome<null> {
  const meta = draft.get(settingsKey);
  if (meta?.addingPlanId === planId) return null;
  if (!meta || meta.addingPlanId !== seen.addingPlanId) {
    return new Refusal('IMPORT_STOPPED', 'another import has begun since the preview');
  }
  if (items !== seen.items) {
    return new Refusal('IMPORT_STOPPED', 'items have been added since the preview');
  }
  draft.set(settingsKey, { ...meta, addingPlanId: planId });
  return null;
}
