export const maxStock = 1_000_000_000;

export const maxNameLength = 200;
export const maxSkuLength = 100;
export const maxVariantLength = 200;
export const maxUrlLength = 1_000;
export const maxDescriptionLength = 5_000;
export const maxPosition = 1_000_000_000;
export const maxWeightGrams = 1_000_000;

export const gramsIn = { g: 1, kg: 1_000, oz: 28.349523125, lb: 453.59237 };

/** What an item has only if it is set. */
export interface Details {
  readonly sku?: string;
  /** Shared by the variants of one product. */
  readonly product?: string;
  readonly variant?: string;
  /** Its place among its product's variants, which otherwise go by id. */
  readonly position?: number;
  readonly imageUrl?: string;
  readonly maxPerOrder?: number;
  /** The most of its product's variants together, in an order that has this one. */
  readonly maxPerProduct?: number;
  readonly onSale?: false;
  /** Of one unit, for postage. */
  readonly weightGrams?: number;
  /** The text is stored apart, so that neither orders nor lists carry it. */
  readonly descriptionId?: string;
}

export const detailNames = [
  'sku',
  'product',
  'variant',
  'imageUrl',
  'maxPerOrder',
  'onSale',
  'descriptionId',
  'maxPerProduct',
  'weightGrams',
  'position',
] as const satisfies (keyof Details)[];

/** Units that are kept for buyers in their turn. The stock still counts them. */
interface Hold {
  readonly units: number;
  /** Which line they are kept for. When that ends they are void, with no write to every item. */
  readonly line: number;
}

/** The units left, as an import gave them. */
export interface Count {
  /** Which import that was. */
  readonly run: number;
  readonly units: number;
}

export interface Item {
  readonly id: number;
  readonly price: number;
  readonly name: string | null;
  readonly details?: Details;
  /** Units left. */
  readonly stock: number;
  readonly hold?: Hold;
  /** Rises with each of the operator's changes. */
  readonly revision: number;
  /** The opening stock. */
  readonly imported: number;
  /** What the operator has added or withdrawn since. */
  readonly added: number;
  /** As the last import had them, so that importing again does not undo the operator's edits. */
  readonly filePrice: number;
  readonly fileName: string | null;
  readonly fileDetails?: Details;
  readonly count?: Count;
}

/** What lists show of an item. */
export interface Listing extends Pick<
  Item,
  'id' | 'price' | 'name' | 'details' | 'stock' | 'hold' | 'revision'
> {
  /** Units that have left the shelf. */
  readonly sold: number;
}

export const isOnSale = ({ details }: Listing): boolean => details?.onSale !== false;

export function listingOf(item: Item): Listing {
  const { id, price, name, stock, hold, revision, details } = item;
  const sold = item.imported + item.added - stock;
  return { id, price, name, stock, sold, revision, details, hold };
}

/** The fields that are set, in one order. Undefined if none is. */
export function detailsIn(fields: Details): Details | undefined {
  let details: Record<string, unknown> | undefined;
  for (const name of detailNames) {
    if (fields[name] !== undefined) (details ??= {})[name] = fields[name];
  }
  return details;
}

/** As it is recorded. */
export interface ItemChange {
  readonly kind: 'item';
  readonly itemId: number;
  readonly addStock: number;
  readonly price: number;
  readonly name: string | null;
  /** Its other fields that changed, under the API's names. */
  readonly set?: Record<string, string | number | boolean | null>;
}
