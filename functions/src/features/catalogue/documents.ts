import { Collection, parsed, plain } from '../../engine/pure.js';
import type { Codec, Shape, Table } from '../../engine/pure.js';
import {
  detailsIn,
  listingOf,
  type Count,
  type Details,
  type Item,
  type Listing,
} from './model.js';

const itemCodec: Codec<Item> = {
  isShared: true,
  encode: ({ details, fileDetails, hold, count, ...item }) => ({
    ...item,
    ...details,
    ...(hold && { held: hold.units, heldFor: hold.line }),
    ...(fileDetails && { fileDetails: JSON.stringify(fileDetails) }),
    ...(count && { count }),
    // Clients that were written for split items add up this many shards.
    shards: 0,
  }),
  decode(data) {
    const { id, price, name, stock, revision, imported, added, filePrice, fileName } = data as Item;
    const item = { id, price, name, stock, revision, imported, added, filePrice, fileName };
    const [details, fileDetails] = [detailsIn(data), parsed<Details>(data.fileDetails)];
    const described = (details ?? fileDetails) ? { ...item, details, fileDetails } : item;
    const whole = data.count ? { ...described, count: data.count as Count } : described;
    if (data.held === undefined) return whole;
    return { ...whole, hold: { units: data.held as number, line: data.heldFor as number } };
  },
};

export const items = new Collection('items', itemCodec);
export const skus = new Collection('skus', plain<{ itemId: number }>());
export const texts = new Collection('texts', plain<{ text: string }>());

/** Every item. */
export const catalogueShape: Shape<Listing> = {
  name: 'items',
  source: items,
  rowOf: (snapshot) => listingOf(itemCodec.decode(snapshot.data(), snapshot.id)),
  changedRow: listingOf,
  pack({ id, price, name, stock, sold, revision, details, hold }) {
    const fields = [id, price, name, stock, sold, revision, details ?? 0];
    return hold ? [...fields, hold] : fields;
  },
  unpack([id, price, name, stock, sold, revision, details, last]) {
    // In a snapshot, a row with no hold has its version there.
    const hold = typeof last === 'object' ? last : undefined;
    return {
      id,
      price,
      name,
      stock,
      sold,
      revision,
      details: details || undefined,
      hold,
    } as Listing;
  },
};

export type Listings = Table<Listing>;
