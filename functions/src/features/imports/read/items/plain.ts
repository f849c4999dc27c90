import { headingKey } from '../../../../csv/cells.js';
import { Refusal, show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import { items } from '../columns.js';
import { saysForSale } from '../deciding/judge.js';
import { readNumber } from '../numbers.js';
import type { Format } from '../sheet.js';
import { isForeign } from '../signs.js';
import type { Table } from '../table.js';
import type { ItemRow } from '../types.js';
import { ItemCells } from './cells.js';
import { htmlAsText } from './html.js';
import { priceWithSale } from './price.js';
import { type Draft, itemRows } from './rows.js';
import { readWeight } from './weight.js';

/** One row an item. */
export const plain: Format<ItemRow> = {
  kind: items,
  read(table, records) {
    const cells = new ItemCells(table);
    const rows = itemRows(table, records, (record) => readRow(cells, record));
    noteLookalikes(table, rows);
    return rows;
  },
};

/** They are most likely sizes, in a column whose heading and values give nothing away. */
function noteLookalikes({ layout, report }: Table, rows: ItemRow[]): void {
  if (!layout.header || layout.ignoredColumns.length === 0) return;
  const warning = `warning: another row has the same name, so buyers cannot tell them apart. If a column holds a size or a colour, ${report.say('map', 'variant')}.`;
  const named = rows.filter(({ name, onSale }) => name && onSale !== false);
  for (const alike of Map.groupBy(named, (row) => `${row.name}\n${row.variant ?? ''}`).values()) {
    for (const { line } of alike.length > 1 ? alike : []) report.note(warning, line);
  }
}

function readRow(cells: ItemCells, record: CsvRecord): Draft {
  const { id, sku, idIsSku } = identityOf(cells, record);
  const [price, stock] = [priceWithSale(cells, record), cells.stock(record)];
  const name = cells.label(record, 'name') ?? undefined;
  const label = id === undefined ? 'label' : 'spareLabel';
  const variant = cells[label](record, 'variant', cells.options(record));
  const product = cells[label](record, 'product');
  checkCurrency(cells, record);
  const about = cells.text(record, 'description');
  const isHtml = /<(p|br|div|li)\b[^<>]*>/i.test(about);
  return {
    ...{ id, price, stock, name, sku, idIsSku, variant },
    product: product ?? (variant ? name?.normalize() : product),
    imageUrl: cells.picture(record),
    description: cells.description(record, isHtml ? htmlAsText(about) : about),
    maxPerOrder: cells.limit(record, 'max_per_order'),
    maxPerProduct: cells.limit(record, 'max_per_product'),
    weightGrams: readWeight(cells, record),
    onSale: isOnSale(cells, record, name ?? sku ?? String(id)),
  };
}

/** Each row is judged alone, so that adding a lettered SKU to a file changes no other row's id. */
function identityOf(cells: ItemCells, record: CsvRecord): Draft {
  const { table } = cells;
  if (cells.text(record, 'id') !== '' || !table.layout.header) {
    return { id: table.id(record), sku: cells.spareLabel(record, 'sku') };
  }
  const sku = cells.text(record, 'sku');
  // As an id, `0101` would be the same as `101`.
  const mayBeId = !table.has('id') && table.options.map?.id !== '' && !/^[0０][\d０-９]/.test(sku);
  const asId = readNumber(sku, Number.MAX_SAFE_INTEGER, table.options.thousands);
  if (mayBeId && !(asId instanceof Refusal)) return { id: table.id(record, 'sku'), idIsSku: true };
  return { sku: cells.label(record, 'sku') };
}

export function checkCurrency(cells: ItemCells, record: CsvRecord): void {
  const [named, { currency }] = [cells.text(record, 'currency'), cells.table.options];
  if (!currency || !isForeign(named, currency)) return;
  cells.table.refuse(
    record,
    `The row's currency is ${show(named)}, not ${currency}. Convert it, or ${cells.table.report.say('checkCurrency')}.`,
  );
}

function isOnSale(cells: ItemCells, record: CsvRecord, name = ''): boolean | undefined {
  const { table } = cells;
  if (!table.has('on_sale')) return undefined;
  const heading = table.layout.header?.cells[table.layout.positions.get('on_sale') ?? -1] ?? '';
  const text = cells.text(record, 'on_sale');
  // Magento writes 2 for a product that is disabled.
  const isDisabled = text === '2' && headingKey(heading) === 'productonline';
  const isOn = !isDisabled && (saysForSale(heading, text) ?? cells.sureFlag(record, 'on_sale'));
  if (isOn === false) {
    table.report.offSale(
      `the item is off sale, as ${show(heading.trim())} says.`,
      record.line,
      name,
    );
  } else if (text === '' && saysForSale(heading, 'no') === false) {
    cells.note(record, `warning: ${show(heading.trim())} is blank, which takes nothing off sale.`);
  }
  return isOn;
}
