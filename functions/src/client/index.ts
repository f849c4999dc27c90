// `rush-shop/client`. All that is exported here is public, and must keep working.
export { RushShopError, type ErrorCode } from './error.js';
export type { Reply } from './http.js';
export type { List, ListParams, Page } from './list.js';
export type { CallOptions, Method, RequestOptions, RushShopOptions, Store } from './options.js';
export type { CheckoutParams, PaymentOptions } from './orders.js';
export { RushShop } from './rush-shop.js';
export type { TurnOptions } from './turn.js';
export type * from './types.js';
export type { LineStatus, LineWatch } from './watch.js';
