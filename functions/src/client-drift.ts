// The client's types are written out, so that they need no other package. If the build fails here, a
// schema has changed: make the same change in client/types.ts.
import type { ShopCode } from './client/error.js';
import type * as Client from './client/types.js';
import type { RefusalCode } from './engine/index.js';
import type { loggedIn } from './features/accounts/routes/sessions.js';
import type { user } from './features/accounts/schemas.js';
import type { describedItem } from './features/catalogue/routes/items.js';
import type { productList } from './features/catalogue/routes/products.js';
import type { cart, order } from './features/orders/schemas.js';
import type { sale } from './features/sales/schemas.js';
import type { Must, Same } from './http/same-type.js';

export type Agreed = [
  Must<Same<Client.Session, typeof loggedIn>>,
  Must<Same<Client.User, typeof user>>,
  Must<Same<Client.Sale, typeof sale>>,
  Must<Same<Client.DescribedItem, typeof describedItem>>,
  Must<Same<Client.Product[], typeof productList.reply>>,
  Must<Same<Client.Cart, typeof cart>>,
  Must<Same<Client.Order, typeof order>>,
  Must<ShopCode extends RefusalCode ? true : false>,
];
