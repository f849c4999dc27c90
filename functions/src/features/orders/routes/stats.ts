import { z } from 'zod';
import { isoTime, Refusal, type Store } from '../../../engine/index.js';
import { route } from '../../../http/route.js';
import { amount, queryInteger, time } from '../../../http/schemas.js';
import { stockOnSale } from '../../catalogue/queries.js';
import { isOnSale } from '../../catalogue/model.js';
import { chooseSale, type SaleChoice } from '../../sales/queries.js';
import { saleAsked } from '../../sales/schemas.js';
import { readTally, readTimeline } from '../queries/stats.js';
import { totals } from '../schemas.js';
import { totalsView } from '../views.js';

const defaultMinutes = 30;

const stats = totals
  .extend({
    units_left: amount.describe('Now, whichever sale is asked for'),
    units_off_sale: amount.optional().describe('Those of them that are off sale, if any'),
    items: amount,
    step_seconds: amount,
    orders_over_time: z
      .array(z.object({ at: time, placed: amount, paid: amount }))
      .describe('Oldest first; steps in which nothing happened are left out'),
  })
  .meta({ id: 'Stats' });

export type Stats = z.infer<typeof stats>;

export async function readStats(
  store: Store,
  sale: SaleChoice,
  minutes: number = defaultMinutes,
): Promise<Stats> {
  const all = (await stockOnSale(store)).all();
  const [tally, timeline] = await Promise.all([
    readTally(store.reads, sale.id),
    readTimeline(store.reads, minutes, sale),
  ]);
  const offSale = all.reduce((units, item) => units + (isOnSale(item) ? 0 : item.stock), 0);
  return {
    ...totalsView(tally),
    units_left: all.reduce((units, listing) => units + listing.stock, 0),
    ...(offSale > 0 && { units_off_sale: offSale }),
    items: all.length,
    step_seconds: timeline.stepSeconds,
    orders_over_time: timeline.points.map(({ atMs, ...counts }) => ({
      at: isoTime(atMs),
      ...counts,
    })),
  };
}

export const statsRoutes = [
  route('getStats', 'GET /admin/stats', {
    summary: 'Orders by status, units, takings, and orders over time',
    access: 'root',
    role: 'viewer',
    query: z.object({
      minutes: queryInteger(1, 1_440)
        .optional()
        .describe(`How far back from the latest activity to chart; ${defaultMinutes} by default`),
      sale: saleAsked,
    }),
    reply: stats,
    refusals: ['SALE_NOT_FOUND'],
    async handle({ services: { store }, query }) {
      const sale = await chooseSale(store, query.sale);
      return sale instanceof Refusal ? sale : readStats(store, sale, query.minutes);
    },
  }),
];
