import { z } from 'zod';
import { Refusal } from '../../../engine/index.js';
import { route, type Call } from '../../../http/route.js';
import { text } from '../../../http/schemas.js';
import { showsProducts } from '../../sales/model.js';
import { shopIsHidden } from '../../sales/rules/settings.js';
import { isPreviewKey } from '../preview.js';
import { item, itemPaging } from '../schemas.js';
import { itemView } from '../views.js';
import { describedItem, describeItem, listItems } from './items.js';
import { productList } from './products.js';

const closed = new Refusal('SIGN_UP_CLOSED');
const shopWindow = { access: 'anyone', cacheable: true } as const;
const preview = text()
  .optional()
  .describe('A `preview_key`, which shows them whatever the settings');

function checkShown(
  { meta, services: { config, store } }: Pick<Call, 'meta' | 'services'>,
  key?: string,
): Refusal | undefined {
  if (showsProducts(meta)) return undefined;
  if (key && isPreviewKey(key, config.tokenKeys, meta, store.clock.now())) return undefined;
  return meta.signUp ? shopIsHidden : closed;
}

/** What a buyer sees of the items that are on sale, for anyone while `sign_up` is on. */
export const catalogueRoutes = [
  route('listCatalogue', 'GET /catalogue', {
    ...shopWindow,
    summary: 'As `GET /items`, but only those on sale, for anyone while `sign_up` is on',
    query: itemPaging,
    reply: z.array(item),
    refusals: ['SIGN_UP_CLOSED', 'SALE_NOT_OPEN', 'LIST_TOO_LARGE'],
    conditional: true,
    handle: (call) => checkShown(call) ?? listItems(call, 'public'),
  }),
  route('listCatalogueProducts', 'GET /catalogue/products', {
    ...shopWindow,
    ...productList,
    query: productList.query.extend({ preview }),
    summary: 'As `GET /products`, for anyone while `sign_up` is on',
    refusals: ['SIGN_UP_CLOSED', 'SALE_NOT_OPEN', ...productList.refusals],
    handle: (call) => checkShown(call, call.query.preview) ?? productList.handle(call),
  }),
  route('getCatalogueItem', 'GET /catalogue/items/:id', {
    ...shopWindow,
    integerId: true,
    summary: 'As `GET /items/{id}`, if it is on sale, for anyone while `sign_up` is on',
    query: z.object({ preview }),
    reply: describedItem,
    refusals: ['SIGN_UP_CLOSED', 'SALE_NOT_OPEN', 'ITEM_NOT_FOUND'],
    handle: (call) =>
      checkShown(call, call.query.preview) ??
      describeItem(call.services.store, call.id, itemView, 'public'),
  }),
];
