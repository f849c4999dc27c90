import { z } from 'zod';
import type { Outcome } from '../../../engine/index.js';
import { idsAfter, jsonList, listReply } from '../../../http/paging.js';
import type { RawReply } from '../../../http/reply.js';
import { route, type Call } from '../../../http/route.js';
import { amount, named, queryInteger, text } from '../../../http/schemas.js';
import { shopIsHidden } from '../../sales/rules/settings.js';
import { productByKey, productsIn, type Product } from '../products.js';
import { stockOnSale } from '../queries.js';
import { item, itemPaging } from '../schemas.js';
import { matcherFor } from '../search.js';
import { itemView } from '../views.js';

const maxLimit = 100;
/** Writing out or searching this many items costs about as much as a request. */
const itemsPerRequest = { written: 200, searched: 1_000 };

const query = itemPaging.extend({
  limit: queryInteger(1, maxLimit)
    .default(maxLimit)
    .describe('The `Link` header gives the next page'),
  q: text().optional().describe('Only those that have these words'),
  product: text(1_000)
    .optional()
    .describe("Only this one: its items' `product`, or `_ID` for an item that has none"),
});

async function handle(call: Call<unknown, z.infer<typeof query>>): Promise<Outcome<RawReply>> {
  const { q, product: key, after, limit } = call.query;
  const listings = await stockOnSale(call.services.store);
  const unsearched = q && (await call.spend(listings.all().length / itemsPerRequest.searched));
  if (unsearched) return unsearched;

  const isMatch = q ? matcherFor(q) : () => true;
  const page: Product[] = [];
  const asked =
    key === undefined ? productsIn(listings) : [productByKey(listings, key) ?? []].flat();
  for (const product of idsAfter(asked, after)) {
    if (product.items.some(isMatch) && page.push(product) > limit) break;
  }
  const size = page.reduce((sum, { items }) => sum + items.length, 0);
  const format = jsonList(({ id, items }: Product) => ({ id, items: items.map(itemView) }));
  return (await call.spend(size / itemsPerRequest.written)) ?? listReply(call, page, format);
}

export const productList = {
  query,
  reply: z.array(
    named('Product', { id: amount.describe("The lowest of its items' ids"), items: z.array(item) }),
  ),
  refusals: ['LIST_TOO_LARGE'] as const,
  handle,
};

export const productRoutes = [
  route('listProducts', 'GET /products', {
    summary: "The items that are on sale, with each product's variants together",
    access: 'buyer',
    ...productList,
    refusals: ['SALE_NOT_OPEN', ...productList.refusals],
    handle: (call) => (call.meta.hidden ? shopIsHidden : handle(call)),
  }),
];
