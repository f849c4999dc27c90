import type { CsvRecord } from '../../../csv/records.js';
import type { Say } from './remedies.js';

/** A variant may be spread over columns, such as a colour and a size. */
export const variantFields = [
  'variant',
  ...([2, 3, 4, 5, 6, 7, 8, 9] as const).map((n) => `variant${n}` as const),
] as const;

export type Field =
  | ('id' | 'username' | 'password' | 'email' | 'balance')
  | ('price' | 'stock' | 'name' | 'sku' | 'product' | (typeof variantFields)[number])
  | ('image_url' | 'description' | 'on_sale' | 'in_stock' | 'currency')
  | ('max_per_order' | 'max_per_product' | 'weight')
  | ('status' | 'tracker' | 'variant_image_url' | 'image_position')
  | ('type' | 'sale_price' | 'sale_starts' | 'sale_ends' | 'short_description' | 'sold_singly')
  | ('surcharge' | 'discount' | 'discount_mode' | 'discounted' | 'sale_dates')
  | ('archived' | 'sellable' | 'paused' | 'location' | 'unsubscribed' | 'cleaned');

/** `--map`: the heading of each field's column, or '' to read the field from none. */
export type FieldMap = Partial<Record<Field, string>>;

/** What a column may settle about an item, so that passing it over could sell the wrong thing. */
export type Decision = 'visibility' | 'size' | 'price';

export interface Suspicion {
  readonly decides: Decision;
  /** The one that the column seems to be, if that is known. Null if no field could take it. */
  readonly field?: Field | null;
}

export interface Kind {
  name: 'users' | 'items';
  /** The shop whose export this is. */
  format?: string;
  /** In the order of a file with no header. */
  fields: Field[];
  required: Field[];
  /** Those that an unquoted comma may have split. */
  numbers: Field[];
  /** A field's headings in ranks: a later rank counts only if no heading is of an earlier one. */
  headings: Partial<Record<Field, string[][]>>;
  /**
   * The format's other columns, which never stop an import however they look. A string is a
   * heading's key, and a pattern is tried on the heading as it is written.
   */
  harmless?: readonly (string | RegExp)[];
  /** A sentence more, for a file that has no column of stock. */
  stockAdvice?: (say: Say) => string;
  /** Each column's key, for a format whose headings alone do not give it. `rows` may be empty. */
  keysOf?: (cells: string[], rows: CsvRecord[]) => string[];
  /** What the format itself can tell of a column that is neither read nor harmless. */
  suspect?: (
    at: number,
    values: string[],
    positions: ReadonlyMap<Field, number>,
  ) => Suspicion | undefined;
}

export function ranks(...lists: string[]): string[][] {
  return lists.map((list) => list.split(/\s+/));
}

export const users: Kind = {
  name: 'users',
  fields: ['id', 'username', 'password', 'balance'],
  required: ['id', 'username', 'password', 'balance'],
  numbers: ['id', 'balance'],
  headings: {
    id: ranks('id userid 用户id', 'uid buyerid customerid accountid 用户编号 编号'),
    username: ranks('username 用户名', 'login loginname accountname 账号', 'user', 'name'),
    email: ranks('email 邮箱', 'emailaddress'),
    password: ranks('password 密码', 'pass passwd pwd pw'),
    balance: ranks('balance 余额', 'accountbalance openingbalance', 'credit credits funds money'),
  },
};

/** A file with these three is the shop's own form, whatever other columns it has. */
export const ownHeadings = {
  id: ranks('id itemid 商品id', 'productid itemno itemnumber 商品编号 物品编号 编号'),
  price: ranks('price 价格', 'unitprice itemprice 单价'),
  stock: ranks('stock 库存', 'qty quantity inventory instock stockqty 数量', 'units count'),
};

export const items: Kind = {
  name: 'items',
  fields: ['id', 'price', 'stock', 'name'],
  required: ['id', 'price', 'stock'],
  numbers: ['id', 'price', 'stock'],
  headings: {
    id: ownHeadings.id,
    sku: ranks('sku', 'productsku itemsku 货号', 'reference productcode itemcode code'),
    price: [
      // Beside a price with or without tax, a "unit price" is that of a kilo or a litre.
      ...ownHeadings.price.map((rank, n) =>
        n === 0 ? rank : [...rank, 'pricetaxexcluded', 'pricetaxincluded'],
      ),
      ...ranks('售价 baseprice finalprice regularprice saleprice sellingprice retailprice'),
    ],
    currency: ranks('currency currencycode'),
    stock: [
      ...ownHeadings.stock,
      ...ranks(`unitsinstock quantityinstock stockquantity stocklevel inventoryqty
        inventoryquantity onhand qtyonhand quantityonhand`),
    ],
    in_stock: ranks('isinstock'),
    name: ranks('name 名称', 'itemname productname 商品名称 商品名', 'title', 'item product 商品'),
    product: ranks('product', 'handle parentsku'),
    ...Object.fromEntries(variantFields.map((field) => [field, ranks(field)])),
    variant: ranks('variant 规格', 'variantname'),
    image_url: ranks('imageurl 图片', 'image imageurls imagelink picture pictureurl baseimage'),
    description: ranks('description 描述', 'productdescription itemdescription'),
    max_per_order: ranks('maxperorder 限购'),
    max_per_product: ranks('maxperproduct'),
    weight: ranks('weightgrams grams weightg', 'weight weightkg weightoz weightlb weightlbs 重量'),
    on_sale: ranks('active productonline', 'onsale'),
    // Read only when it is mapped: a "sale price" may as well be what the shop sells at.
    sale_price: [],
  },
  // PrestaShop's, for a badge.
  harmless: [/^on sale \(0\/1\)$/i],
};

export function otherKind(kind: Kind): Kind {
  return kind === users ? items : users;
}
