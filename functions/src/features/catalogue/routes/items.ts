import { z } from 'zod';
import { Refusal, type Outcome, type Store } from '../../../engine/index.js';
import { idsAfter, jsonList, listReply } from '../../../http/paging.js';
import type { RawReply } from '../../../http/reply.js';
import { route, type Call } from '../../../http/route.js';
import { pathInteger } from '../../../http/schemas.js';
import { shopIsHidden } from '../../sales/rules/settings.js';
import { isOnSale, type Listing } from '../model.js';
import { descriptionOf, stockOnSale } from '../queries.js';
import { described, item, itemPaging } from '../schemas.js';
import { itemView } from '../views.js';
import { bytesPerRequest, itemPage, wholeItemList } from './item-list.js';
import { renderedList, type Audience } from './rendered-list.js';

/** A page this short is cheaper to write out than to wait for the whole list. */
const maxRowsToRender = 100;

export async function describeItem<View>(
  store: Store,
  id: string,
  view: (listing: Listing) => View,
  audience: Audience = 'buyers',
): Promise<Outcome<View & { description?: string }>> {
  const listing = (await stockOnSale(store)).get(pathInteger(id) ?? -1);
  if (!listing || (audience === 'public' && !isOnSale(listing)))
    return new Refusal('ITEM_NOT_FOUND');
  return { ...view(listing), description: await descriptionOf(store, listing) };
}

export async function listItems(
  call: Call<unknown, z.infer<typeof itemPaging>>,
  audience: Audience = 'buyers',
): Promise<Outcome<RawReply>> {
  const { limit, after } = call.query;
  const listings = await stockOnSale(call.services.store);
  if (audience === 'buyers' && limit !== undefined && limit <= maxRowsToRender) {
    const rows = idsAfter(listings.all(), after);
    return listReply(call, rows, jsonList(itemView));
  }
  const list = renderedList(listings, audience);
  if (limit !== undefined || after !== undefined) return itemPage(call, list);
  const reply = await wholeItemList(call.req, list);
  if (reply instanceof Refusal) return reply;
  return (await call.spend((reply.body?.length ?? 0) / bytesPerRequest)) ?? reply;
}

export const describedItem = item.extend(described).meta({ id: 'DescribedItem' });

export const itemRoutes = [
  route('listItems', 'GET /items', {
    summary: 'Every item by ascending id, with stock at most a second old',
    access: 'buyer',
    query: itemPaging,
    reply: z.array(item),
    refusals: ['SALE_NOT_OPEN', 'LIST_TOO_LARGE'],
    conditional: true,
    handle: (call) => (call.meta.hidden ? shopIsHidden : listItems(call)),
  }),
  route('getItem', 'GET /items/:id', {
    integerId: true,
    summary: 'One item',
    access: 'buyer',
    reply: describedItem,
    refusals: ['SALE_NOT_OPEN', 'ITEM_NOT_FOUND'],
    handle: ({ meta, services, id }) =>
      meta.hidden ? shopIsHidden : describeItem(services.store, id, itemView),
  }),
];
