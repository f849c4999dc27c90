import { randomUUID } from 'node:crypto';
import type { Draft, Outcome } from '../../../engine/pure.js';
import { settingsKey } from '../../sales/documents.js';
import { noShopYet } from '../../sales/rules/next-sale.js';
import { lookKey, pictures } from '../documents.js';
import { noLook, type Choices, type Look, type LookChange } from '../model.js';
import type { Picture, Slot } from '../model.js';

/** A field left undefined stays as it is; null clears it. */
function save(draft: Draft, edit: Partial<Look>, by: string): Outcome<Look> {
  draft.need([settingsKey, lookKey]);
  const meta = draft.get(settingsKey);
  if (!meta) return noShopYet;
  const old = draft.get(lookKey) ?? noLook;
  const changed = (Object.keys(noLook) as (keyof Look)[]).filter(
    (name) => edit[name] !== undefined && edit[name] !== old[name],
  );
  if (changed.length === 0) return old;
  const set: Partial<Look> = Object.fromEntries(changed.map((name) => [name, edit[name]]));
  const look = { ...old, ...set };
  draft.set(lookKey, look);
  draft.set(settingsKey, { ...meta, lookId: randomUUID() });
  draft.record<LookChange>({ kind: 'look', set }, by);
  return look;
}

export function editLook(
  draft: Draft,
  { edit, by }: { edit: Partial<Choices>; by: string },
): Outcome<Look> {
  return save(draft, edit, by);
}

export function setPicture(
  draft: Draft,
  { slot, picture, by }: { slot: Slot; picture: Picture | null; by: string },
): Outcome<Look> {
  const [key, file] = [pictures.key(slot), picture?.file ?? null];
  draft.need([settingsKey, lookKey, key]);
  if ((draft.get(key)?.file ?? null) !== file) draft.set(key, picture ?? undefined);
  return save(draft, { [slot]: file }, by);
}
