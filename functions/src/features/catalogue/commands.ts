import { commandMaker, ifAccepted, type Draft } from '../../engine/pure.js';
import { checkCurrency, type Priced } from '../sales/rules/settings.js';
import { items } from './documents.js';
import { listingOf, type Item } from './model.js';
import { finishStockRun } from './rules/counts.js';
import { addItem, claimSku, editItem, importItem } from './rules/items.js';
import type { FileItem, ImportTerms, ItemEdit, NewItem } from './rules/items.js';
import { adminItemView } from './views.js';

const itemReply = (item: Item): ReturnType<typeof adminItemView> => adminItemView(listingOf(item));

export const commands = {
  addItem: (draft: Draft, { row, mayMove, by }: { row: NewItem; mayMove: boolean; by: string }) =>
    ifAccepted(claimSku(draft, addItem(draft, row, mayMove, by), row.sku), itemReply),

  editItem(draft: Draft, { itemId, edit, by }: { itemId: number; edit: ItemEdit; by: string }) {
    const isNewSku = edit.sku && edit.sku !== draft.get(items.key(itemId))?.details?.sku;
    const edited = editItem(draft, itemId, edit, by);
    return ifAccepted(claimSku(draft, edited, isNewSku ? edit.sku : null), itemReply);
  },

  importItem: (draft: Draft, args: Priced & ImportTerms & { row: FileItem; by: string }) =>
    checkCurrency(draft, args.currency) ??
    ifAccepted(importItem(draft, args.row, args.by, args), () => null),

  finishStockRun,
};

export const command = commandMaker<typeof commands>();
