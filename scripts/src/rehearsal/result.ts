import { runAudit } from '#functions/http';
import type { RehearsalResult } from '#functions/shop';
import { catalogueShape, streamOrders, type NamedOrder, type Store } from '#functions/store';

type Counted = Omit<RehearsalResult, 'at' | 'sale_id' | 'buyers' | 'endings' | 'differences'>;

/** What the copy's database says happened. `positions` is by buyer. */
export async function readResult(
  copy: Store,
  positions: ReadonlyMap<number, number>,
): Promise<Counted> {
  const paid: NamedOrder['order'][] = [];
  for await (const { order } of streamOrders(copy.reads, { status: 'paid' })) paid.push(order);
  const listings = (await copy.mirror(catalogueShape).exact()).all();
  const rank = ({ userId, createdAtMs }: NamedOrder['order']): number =>
    positions.get(userId) ?? createdAtMs;
  const sold = new Map<number, number>();
  for (const { itemId, count } of paid.flatMap(({ lines }) => lines)) {
    sold.set(itemId, (sold.get(itemId) ?? 0) + count);
  }
  // An order that was never paid would expire, and give its units back.
  const items = listings.map(({ id, name, details, stock, sold: ordered }) => ({
    ...{ id, name: name ?? undefined, variant: details?.variant },
    sold: sold.get(id) ?? 0,
    left: stock + ordered - (sold.get(id) ?? 0),
  }));
  return {
    takings: paid.reduce((sum, { total }) => sum + total, 0),
    units_sold: items.reduce((units, item) => units + item.sold, 0),
    units_left: items.reduce((units, item) => units + item.left, 0),
    winners: paid
      .sort((a, b) => rank(a) - rank(b))
      .map(({ userId, lines, total }) => ({
        buyer: userId,
        position: positions.get(userId) ?? null,
        lines: lines.map(({ itemId, name, variant, count }) => ({
          id: itemId,
          name: name ?? undefined,
          variant,
          count,
        })),
        total,
      })),
    items: items.filter((item) => item.sold > 0).sort((a, b) => b.sold - a.sold),
    audit_problems: (await runAudit(copy)).problems.map(({ message }) => message),
  };
}
