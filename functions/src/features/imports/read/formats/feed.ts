import { show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import type { Field } from '../columns.js';
import type { ItemCells } from '../items/cells.js';
import { priceWithSale } from '../items/price.js';
import { soldOut } from './offer-stock.js';
import { vendorFormat } from './offers.js';
import type { Offer, Vendor } from './vendor.js';

// Google's product feed, which Meta, Pinterest and others took over. Each row is a whole variant.

/** A feed that was converted from XML keeps its prefix, as in `g:id`. */
const orPrefixed = (keys: string): string => keys.replace(/\S+/g, '$& g$&');

const headings: Vendor['headings'] = {
  sku: 'id',
  product: 'itemgroupid',
  name: 'title',
  description: 'description',
  image_url: 'imagelink',
  price: 'price',
  sale_price: 'saleprice',
  sale_dates: 'salepriceeffectivedate',
  in_stock: 'availability',
  stock: 'quantitytosellonfacebook sellongooglequantity quantity inventory stock',
  status: 'status',
  on_sale: 'visibility',
  paused: 'pause',
  weight: 'shippingweight productweight',
  variant: 'color colour',
  variant2: 'size',
  variant3: 'material',
  variant4: 'pattern',
  variant5: 'additionalvariantattribute',
};
const optionFields: Field[] = ['variant', 'variant2', 'variant3', 'variant4', 'variant5'];

export const feed = vendorFormat({
  format: 'product feed',
  knownBy: ['id', 'title', 'availability', 'link imagelink itemgroupid condition'].map(orPrefixed),
  required: ['sku', 'price'],
  headings: Object.fromEntries(
    Object.entries(headings).map(([field, keys]) => [field, orPrefixed(keys)]),
  ),
  harmless: [
    /^(g:)?(link|condition|brand|gtin|mpn|adult|gender|multipack|channel|language|tax|shipping)/i,
    /^(g:)?(size.(type|system)|age.group|availability.date|expiration.date|unit.pricing)/i,
    /^(g:)?(custom.|product.|additional.image|(in|ex)cluded.dest|shopping.ads|ads.|pickup.)/i,
    /^(g:)?(cost.of.goods|auto.pricing|maximum.retail|installment|loyalty|promotion|offer.discl)/i,
    /^(g:)?((google|fb).product|identifier|is.bundle|mobile.link|video|style|feed.label)/i,
  ],
  onSaleIf: {
    in_stock: /^(in[ _]?stock|limited[ _]availability)$/i,
    status: /^active$/i,
    on_sale: /^(published|visible)$/i,
    // "ads" stops only the advertising.
    paused: /^ads$/i,
  },
  offers(cells, records) {
    const groups = Map.groupBy(records, (row) => cells.text(row, 'product') || row);
    return [...groups.values()].flatMap((rows) => offersOf(cells, rows));
  },
  price: (cells, { record }) => priceWithSale(cells, record, isSaleOn(cells, record)),
});

function offersOf(cells: ItemCells, rows: CsvRecord[]): Offer[] {
  // Every row of a feed states its colour and material, whether or not there is a choice.
  const chosen = optionFields.filter(
    (field) => field === 'variant2' || new Set(rows.map((row) => cells.text(row, field))).size > 1,
  );
  const valuesIn = (row: CsvRecord): string[] => chosen.map((field) => cells.text(row, field));
  const isDistinct = new Set(rows.map((row) => valuesIn(row).join('\n'))).size === rows.length;
  return rows.map((record) => {
    const values = valuesIn(record);
    const name = withoutEnding(cells.text(record, 'name'), values);
    const sku = cells.text(record, 'sku');
    return {
      ...{ record, main: record, name },
      product: cells.text(record, 'product') || (values.some(Boolean) ? name : ''),
      options: [...values, ...(isDistinct ? [] : [sku])].map((value) => [value]),
      ...(soldOut.test(cells.text(record, 'in_stock')) && { stock: 0 }),
    };
  });
}

/** Feeds are asked to put the variant in the title, as in `Tee - Blue / S`. */
function withoutEnding(title: string, values: string[]): string {
  const parts = title.split(/(\s[-–|/]\s|,\s)/);
  while (parts.length > 2 && values.includes(parts.at(-1) ?? '')) parts.length -= 2;
  return parts.join('');
}

function isSaleOn(cells: ItemCells, record: CsvRecord): boolean {
  const text = cells.text(record, 'sale_dates');
  if (text === '' || cells.text(record, 'sale_price') === '') return true;
  const [startsAtMs = NaN, endsAtMs = NaN] = text.split('/').map((end, n) => {
    const [, day, time = n === 0 ? '00:00' : '23:59:59', zone = 'Z'] =
      /^\s*(\d{4}-\d\d-\d\d)(?:T([\d:.]+)(Z|[-+]\d\d:?\d\d)?)?\s*$/.exec(end) ?? [];
    return day ? Date.parse(`${day}T${time}${zone.replace(/(\d\d)(\d\d)/, '$1:$2')}`) : NaN;
  });
  if (Number.isNaN(startsAtMs + endsAtMs)) {
    const example = '2030-12-01T09:00Z/2030-12-31T18:00Z';
    cells.table.refuse(record, `The sale's dates ${show(text)} must be written as ${example}.`);
    return false;
  }
  if (startsAtMs <= Date.now() && Date.now() <= endsAtMs) return true;
  cells.note(record, 'the regular price was taken, since the sale price does not apply today.');
  return false;
}
