import { hourMs, type Draft } from '../../../engine/pure.js';
import { identities } from '../../accounts/documents.js';
import type { Buyer } from '../../orders/model.js';
import { settingsKey } from '../../sales/documents.js';
import { erasures } from '../documents.js';
import { erasureSteps, type Progress } from '../model.js';

/** Twice Firebase's hour. */
const idTokensLastMs = 2 * hourMs;

function count(draft: Draft, change: number): void {
  const meta = draft.get(settingsKey);
  if (!meta) throw new Error('A shop with buyers has no settings');
  const { erasuresUnderWay = 0, erasuresBegun = 0 } = meta;
  draft.set(settingsKey, {
    ...meta,
    erasuresUnderWay: erasuresUnderWay + change,
    erasuresBegun: erasuresBegun + Math.max(0, change),
  });
}

export function startProgress(draft: Draft, { id: userId, username, contact = {} }: Buyer): void {
  const key = erasures.key(userId);
  draft.set(key, { userId, username, contact, step: erasureSteps[0], cursor: '' });
  count(draft, 1);
}

/** Two may be at work on one erasure. The slower can set it back, which costs only a repeat. */
export function noteErasure(
  draft: Draft,
  { userId, progress }: { userId: number; progress: Progress },
): null {
  const key = erasures.key(userId);
  const erasure = draft.get(key);
  if (!erasure) return null;
  // The last step may wait long for Firebase, which has no use for the username.
  const username = progress.step === 'accounts' ? '' : erasure.username;
  draft.set(key, { userId, username, contact: erasure.contact, ...progress });
  return null;
}

/**
 * `identityIds` are their links to Firebase accounts, which have been deleted. An ID token outlives
 * its account, and while the link stays it cannot bring the address back as a new buyer's.
 */
export function finishErasure(
  draft: Draft,
  { userId, identityIds }: { userId: number; identityIds: readonly string[] },
): null {
  const links = identityIds.map((id) => identities.key(id));
  draft.need([erasures.key(userId), settingsKey, ...links]);
  if (!draft.get(erasures.key(userId))) return null;
  for (const key of links.filter((key) => draft.get(key)?.userId === userId)) {
    draft.set(key, { userId, keepUntilMs: draft.nowMs + idTokensLastMs });
  }
  draft.set(erasures.key(userId), undefined);
  count(draft, -1);
  return null;
}
