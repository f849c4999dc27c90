import { commandMaker } from '../engine/commit/commands.js';
import type { commands as ofAccounts } from '../features/accounts/commands.js';
import type { commands as ofCatalogue } from '../features/catalogue/commands.js';
import type { commands as ofOrders } from '../features/orders/commands.js';
import type { commands as ofParcels } from '../features/parcels/commands.js';
import type { commands as ofSales } from '../features/sales/commands.js';

export { openStore } from '../app.js';
export { isTransient } from '../engine/db/errors.js';
export { NewerFormat, OlderFormat, propagationMs } from '../engine/db/meta.js';
export { atOneInstant, chunksOf, Reads, valueOf } from '../engine/db/reads.js';
export { snapshotHeads } from '../engine/pure.js';
export { type Store, type StoreOptions } from '../engine/store.js';
export { existingUsers } from '../features/accounts/queries.js';
export { catalogueShape, items } from '../features/catalogue/documents.js';
export { changeSettings } from '../features/catalogue/queries.js';
export { lineKey, placesShape } from '../features/line/documents.js';
export { dropOldHolds } from '../features/line/old-holds.js';
export { applyLook, type WholeLook } from '../features/look/apply.js';
export { buyers, liveOrderShape } from '../features/orders/documents.js';
export { type NamedOrder } from '../features/orders/model.js';
export { beginNextSale } from '../features/orders/next-sale.js';
export { makeId } from '../features/orders/ids.js';
export { numberOf } from '../features/orders/numbers.js';
export { streamOrders, type StatusFilter } from '../features/orders/queries/order-lists.js';
export { readTally } from '../features/orders/queries/stats.js';
export { type HashCost } from '../features/sales/documents.js';
export { chooseSale, type SaleAsked, type SaleChoice } from '../features/sales/queries.js';
export { prepareSale, resetSale, Unfinished, unfinishedIn } from '../features/sales/reset.js';

export const command = commandMaker<
  typeof ofSales & typeof ofCatalogue & typeof ofOrders & typeof ofAccounts & typeof ofParcels
>();
export { streamBuyers } from '../features/accounts/queries.js';
export { type Command } from '../engine/commit/commands.js';
