import type { Reads } from '../../../engine/db/reads.js';
import { items } from '../../catalogue/documents.js';

/** No item is ever deleted, so the same count means the same items. */
export async function countItems(reads: Reads): Promise<number> {
  const count = (): Promise<number> =>
    reads
      .from(items)
      .count()
      .get()
      .then((answer) => answer.data().count);
  return reads.connection.timely(count(), { instead: count });
}
