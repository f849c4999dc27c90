import type { Listing } from '../../catalogue/model.js';
import type { Report } from '../read/index.js';
import type { PlacedRow } from './ids.js';

/**
 * Of the items that no row is, the ids of those that sell a row's product with a choice left out.
 * They come from a file that was once read without its sizes, and would go on selling beside them.
 */
export function findSizeless(
  rows: readonly PlacedRow[],
  unlisted: readonly Listing[],
  report: Report,
): number[] {
  const sized = Map.groupBy(
    rows.filter((row) => row.isUncounted && row.variant && row.name),
    (row) => row.name,
  );
  return unlisted.flatMap(({ id, name, details }) => {
    const own = details?.variant?.split(' / ') ?? [];
    const row = sized.get(name)?.find(({ product, variant }) => {
      const choices = variant?.split(' / ') ?? [];
      return (
        [undefined, product, name].includes(details?.product) &&
        own.length < choices.length &&
        own.every((choice) => choices.includes(choice))
      );
    });
    if (!row) return [];
    report.note(
      `warning: item ${id} sells this product without its size, so it is taken off sale. Share its units among the sizes in the console.`,
      row.line,
    );
    return id;
  });
}
