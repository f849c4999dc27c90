import { LRUCache } from 'lru-cache';
import { oneEach, propagationMs, type Meta, type Store } from '../../engine/index.js';
import { lookKey, pictures } from './documents.js';
import { noLook, slots, type Look, type Slot } from './model.js';

const maxWaitingForNews = 100;

/** Each is read once for each `lookId`, and that one read serves a whole crowd. */
const cachesOf = oneEach(({ reads }: Store) => ({
  looks: new LRUCache<string, Look>({
    max: 2,
    ignoreFetchAbort: true,
    fetchMethod: async () => (await reads.one(lookKey)) ?? noLook,
  }),
  files: new LRUCache<string, { file?: string; bytes: Buffer }, Slot>({
    max: 2 * slots.length,
    ignoreFetchAbort: true,
    async fetchMethod(_key, _old, { context: slot }) {
      const { file, base64 = '' } = (await reads.one(pictures.key(slot))) ?? {};
      return { file, bytes: Buffer.from(base64, 'base64') };
    },
  }),
  waitingForNews: 0,
}));

export async function lookOf(store: Store, { lookId }: Meta): Promise<Look> {
  return lookId ? cachesOf(store).looks.forceFetch(lookId) : noLook;
}

/** Only a name that the look has leads to a read. */
async function currentPicture(store: Store, file: string): Promise<Buffer | undefined> {
  const meta = await store.meta.get();
  const look = await lookOf(store, meta);
  const slot = slots.find((name) => look[name] === file);
  if (!slot) return undefined;
  const found = await cachesOf(store).files.forceFetch(`${meta.lookId} ${slot}`, { context: slot });
  // It may have been replaced since the look was read, and caches keep this address for ever.
  return found.file === file ? found.bytes : undefined;
}

/** Another instance may have given the name out before this one has heard of it. */
export async function pictureNamed(store: Store, file: string): Promise<Buffer | undefined> {
  const caches = cachesOf(store);
  const found = await currentPicture(store, file);
  if (found || caches.waitingForNews >= maxWaitingForNews) return found;
  caches.waitingForNews++;
  await new Promise((resolve) => setTimeout(resolve, propagationMs));
  caches.waitingForNews--;
  return currentPicture(store, file);
}
