import { headingKey, isNumeric } from '../../../../csv/cells.js';
import { ranks, variantFields } from '../columns.js';
import { isOwnHeader } from '../headings.js';
import { ItemCells } from '../items/cells.js';
import { itemRows } from '../items/rows.js';
import type { Format } from '../sheet.js';
import type { ItemRow } from '../types.js';
import { englishKeysOf, isWhole, typeColumn } from './woocommerce-columns.js';
import { standIn } from './woocommerce-doubts.js';
import { Products } from './woocommerce-products.js';

export const wooCommerce: Format<ItemRow> = {
  kind: {
    name: 'items',
    format: 'WooCommerce',
    fields: ['id', 'type', 'sku', 'name', 'price', 'sale_price', 'stock', 'product'],
    required: ['id', 'type', 'price', 'stock'],
    numbers: [],
    headings: {
      id: ranks('id'),
      type: ranks('type'),
      sku: ranks('sku'),
      name: ranks('name'),
      product: ranks('parent'),
      on_sale: ranks('published'),
      status: ranks('visibilityincatalog'),
      description: ranks('description'),
      short_description: ranks('shortdescription'),
      price: ranks('regularprice'),
      sale_price: ranks('saleprice'),
      sale_starts: ranks('datesalepricestarts'),
      sale_ends: ranks('datesalepriceends'),
      stock: ranks('stock'),
      in_stock: ranks('instock'),
      sold_singly: ranks('soldindividually'),
      max_per_product: ranks('maxperproduct'),
      weight: ranks('weight'),
      image_url: ranks('images'),
      ...Object.fromEntries(
        variantFields.map((field, n) => [field, ranks(`attribute${n + 1}value`)]),
      ),
    },
    harmless: [
      ...`isfeatured taxstatus taxclass lowstockamount backordersallowed length width height
        allowcustomerreviews purchasenote categories tags shippingclass costofgoods`.split(/\s+/),
      // Custom fields, and the other columns of attributes and downloads, in any language.
      /^[^:：]{1,12}[:：]/,
      /^(?!.*(val[eou]|pri[cx]|preis|size))\D+\d{1,2}\D*$/i,
      // The price of a kilo or a litre, which German law asks for.
      /grundpreis|streichpreis/i,
    ],
    keysOf: englishKeysOf,
    suspect: standIn,
  },

  isHeader(cells, map, below) {
    const keys = cells.map(headingKey);
    if (map.type) return keys.includes(headingKey(map.type));
    if (isOwnHeader(cells)) return false;
    const others = ['parent', 'published', 'instock'];
    const isEnglish = keys.includes('type') && keys.includes('regularprice');
    if (isEnglish && others.some((key) => keys.includes(key))) return true;
    if (cells.length < 3 || cells.some(isNumeric)) return false;

    // Any list may have a "Tipo" and a "Preço", so in another language the values must show it.
    const rows = below();
    const type = typeColumn(cells, rows);
    if (type < 0 || typeColumn(cells, [{ line: 0, cells }]) >= 0) return false;
    const hasVariations = rows.some((row) => /^variation\b/.test(row.cells[type] ?? ''));
    const isPriced = englishKeysOf(cells, rows).includes('regularprice');
    // A list of one's own may have this word too, and a price under another heading.
    const isStockList = hasVariations && !keys.some((key) => key.includes('price'));
    if (keys[type] === 'type' && !isPriced && !isStockList) return isWhole(cells, rows);
    return (
      hasVariations ||
      (isPriced && !isEnglish) ||
      (type === 1 && keys[0] === 'id' && !isEnglish) ||
      isWhole(cells, rows)
    );
  },

  read(table, records) {
    const all = Array.from(records, (record) => ({
      ...record,
      cells: record.cells.map(unguarded),
    }));
    const products = new Products(new ItemCells(table), all);
    return itemRows(table, all, (record) => products.item(record));
  },
};

/** An apostrophe goes before what a spreadsheet would take for a formula. */
function unguarded(cell: string): string {
  return cell.replace(/^ *'(?=[-+=@\t\r])/, '');
}
