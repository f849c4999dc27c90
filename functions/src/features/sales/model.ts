export const defaultCartUnits = 3;
/** The highest that a sale can set its cart limit. */
export const mostCartUnits = 10;

export interface LineSettings {
  readonly turnSeconds: number;
  readonly perMinute: number;
  /** The shuffle also depends on a drand round. An edit that leaves it out keeps it as it is. */
  readonly beacon?: boolean;
}

export interface ShippingRate {
  readonly name: string;
  readonly amount: number;
  readonly countries: readonly string[];
  /** An order whose total is at least this pays nothing for it. */
  readonly freeFrom?: number;
}

export const taxModes = ['inclusive', 'exclusive'] as const;
export type TaxMode = (typeof taxModes)[number];

/** The settings that an order is placed under. */
export interface Terms {
  /** Which of the shop's sales it is. The first has none. */
  readonly saleNumber?: number;
  readonly opensAtMs: number | null;
  readonly closesAtMs: number | null;
  readonly paymentWindowSeconds: number | null;
  readonly maxCartUnits: number;
  readonly line?: LineSettings | null;
  /** What a card is charged in, if the sale takes cards. */
  readonly cardCurrency?: string | null;
  /** The card may be charged for delivery too. */
  readonly chargesDelivery?: true;
  readonly onePerPerson?: boolean;
  /** The shop is being got ready: no buyer sees its items, joins its line or orders. */
  readonly hidden?: boolean;
}

export interface SaleSettings extends Terms {
  readonly line: LineSettings | null;
  readonly title: string | null;
  readonly currency: string | null;
  readonly signUp: boolean;
  readonly payment: 'balance' | 'stripe';
  /** Where Stripe's page lets a buyer ask for delivery to. Null asks for no address. */
  readonly shippingCountries: readonly string[] | null;
  /** While there are any, their countries stand in place of those. */
  readonly shippingRates: readonly ShippingRate[] | null;
  /** Stripe works out tax, which is inside the prices or on top of them. */
  readonly tax: TaxMode | null;
  readonly promotionCodes: boolean;
  /** Who mail is from. While it is null, none is stored or sent. */
  readonly mailFrom: string | null;
  /** A mailbox, however it is spelt, has one place and one order. */
  readonly onePerPerson: boolean;
  /** Joining the line, and asking for a sign-in link, need a token from Turnstile. */
  readonly botCheck: boolean;
}

export const defaultSale: SaleSettings = {
  opensAtMs: null,
  closesAtMs: null,
  paymentWindowSeconds: null,
  maxCartUnits: defaultCartUnits,
  line: null,
  title: null,
  currency: null,
  signUp: false,
  payment: 'balance',
  shippingCountries: null,
  shippingRates: null,
  tax: null,
  promotionCodes: false,
  mailFrom: null,
  onePerPerson: false,
  botCheck: false,
  hidden: false,
};

/** What is kept of a sale that has ended. Its totals are in the tallies, since they still change. */
export interface SaleRecord extends Pick<SaleSettings, 'title' | 'opensAtMs' | 'closesAtMs'> {
  /** Null for the first. */
  readonly startedAtMs: number | null;
  readonly endedAtMs: number | null;
}

/** Orders wait while the next sale begins. It lapses, in case whoever is beginning it has died. */
export interface Hold {
  readonly sinceMs: number;
  readonly untilMs: number;
}

/** The run of `rush-shop next-sale` that began the current sale. It has no idempotency key. */
export interface Start {
  /** A digest of its flags. */
  readonly flags: string;
  /** It lived to tell its operator. */
  readonly isReported?: true;
}

export function saleNumberOf({ saleNumber = 1 }: Pick<Terms, 'saleNumber'>): number {
  return saleNumber;
}

/** Whether someone who has not signed in may see the items. */
export function showsProducts({ signUp, hidden }: SaleSettings): boolean {
  return signUp && !hidden;
}

export function termsOf(sale: SaleSettings): Terms {
  const { opensAtMs, closesAtMs, paymentWindowSeconds, maxCartUnits, line } = sale;
  const cardCurrency = sale.payment === 'stripe' ? sale.currency : undefined;
  return {
    saleNumber: sale.saleNumber,
    opensAtMs,
    closesAtMs,
    paymentWindowSeconds,
    maxCartUnits,
    line: line ?? undefined,
    cardCurrency,
    chargesDelivery: cardCurrency && sale.shippingRates ? true : undefined,
    onePerPerson: sale.onePerPerson || undefined,
    hidden: sale.hidden || undefined,
  };
}
