// What the API sends. Money is in the currency's minor unit, and times are ISO 8601 in UTC.
// They are written out so that they need no other package. `client-drift.ts` compares them with the
// server's schemas.

export interface Session {
  user_id: number;
  username: string;
  access_token: string;
  /** Renews the access token for 30 days. Only a buyer has one. */
  refresh_token?: string;
  /** Only a member of staff has one. */
  role?: 'viewer' | 'packer' | 'manager';
}

export interface User extends Pick<Session, 'user_id' | 'username' | 'role'> {
  balance: number;
  email?: string;
  phone?: string;
  banned?: true;
  erased?: true;
}

export interface Sale {
  /** Sales count from 1. */
  id: number;
  title: string | null;
  /** The shop's clock. */
  now: string;
  opens_at: string | null;
  closes_at: string | null;
  /** Null if buyers order without waiting. */
  line: { turn_seconds: number; per_minute: number; beacon?: true } | null;
  max_cart_units: number;
  currency: string | null;
  /** With 2, an amount of 2450 is 24.50. */
  currency_decimals: number;
  payment: 'balance' | 'stripe';
  payment_window_seconds: number | null;
  shipping_countries: string[] | null;
  shipping_rates:
    | { name: string; amount: number; countries: string[]; free_from?: number }[]
    | null;
  tax: 'inclusive' | 'exclusive' | null;
  promotion_codes: boolean;
  /** Only while buyers cannot see the items, join the line or order. */
  hidden?: true;
  sign_up: boolean;
  one_per_person: boolean;
  /** Whether joining the line, and asking for a sign-in link, need a `bot_token`. */
  bot_check: boolean;
  mail_from: string | null;
}

export interface Item {
  id: number;
  price: number;
  stock: number;
  /** How much of the stock is kept for buyers in their turn. */
  held?: number;
  name?: string;
  sku?: string;
  /** The variants of one product share it. */
  product?: string;
  variant?: string;
  /** An https URL, or a path from the shop's root. */
  image_url?: string;
  max_per_order?: number;
  /** Of all its product's variants together. */
  max_per_product?: number;
  on_sale?: false;
}

export interface DescribedItem extends Item {
  /** Plain text. */
  description?: string;
}

/** The variants of one product, such as its sizes. */
export interface Product {
  id: number;
  items: [Item, ...Item[]];
}

/** So many of one item. */
export interface Units {
  item_id: number;
  count: number;
}

export interface Cart {
  id: string;
  items: Units[];
  /** At today's prices. */
  total: number;
}

type AddressField = 'name' | 'line1' | 'line2' | 'city' | 'state' | 'postal_code' | 'country';

export interface Order {
  id: string;
  /** Letters and digits to read aloud. Calls take the `id`. */
  number: string;
  sale_id: number;
  status: 'pending' | 'paid' | 'cancelled' | 'expired' | 'refunded';
  paid: boolean;
  items: Units[];
  /** The items as they were bought. */
  lines: (Units & Pick<Item, 'price' | 'name' | 'sku' | 'variant'>)[];
  /** The sum of its lines. */
  total: number;
  created_at: string;
  /** The deadline for paying. */
  expires_at: string | null;
  /** Its card payment page is open. */
  in_checkout?: true;
  /** What the card was charged, if its page had shipping rates, tax or promotion codes. */
  charged?: { discount: number; shipping: number; tax: number; total: number };
  shipping?: Partial<Record<AddressField, string>>;
  shipping_rate?: string;
  fulfilled_at?: string;
  fulfilment_reference?: string;
  carrier?: string;
  tracking_url?: string;
  refunded_amount?: number;
  refunded_items?: Units[];
  disputed?: true;
}

interface LineNews {
  /** `all_reserved`: turns or unpaid orders hold the rest, so some may come back. */
  stock: 'available' | 'all_reserved' | 'sold_out';
  paused: boolean;
  /** The operator's. */
  message: string | null;
  poll_after_seconds: number;
}

/** One buyer's place in the line. */
export interface Place extends LineNews {
  state: 'before_opening' | 'waiting' | 'called' | 'ordered' | 'missed';
  /** In order of joining. */
  ticket: number;
  /** Null before the opening. */
  position: number | null;
  ahead: number | null;
  /** Null while the line is paused, or if the stock does not reach their wish. */
  estimated_wait_seconds: number | null;
  likely_in_stock: boolean | null;
  turn_ends_at: string | null;
  /** What they wait for. During their turn, all of it is held. */
  wish: Units[];
  /** The ids in the wish that cannot be had now. */
  short: number[];
}

/** How the line stands, the same for everyone. */
export interface WaitingLine extends LineNews {
  joined: number;
  /** The furthest position called. A wish that cannot be met is passed over. */
  called: number;
  closes_at: string | null;
  seed_hash: string;
  /** Null until the line has been shuffled. */
  seed: string | null;
  joined_before_opening: number | null;
  beacon: {
    state: 'planned' | 'waiting' | 'used' | 'waived';
    round: number | null;
    round_at: string | null;
    signature: string | null;
    public_key: string | null;
  } | null;
}
