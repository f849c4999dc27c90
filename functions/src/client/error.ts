/** What the shop may answer to a buyer's calls. */
export type ShopCode =
  | 'ACCOUNT_BANNED'
  | 'ACCOUNT_NOT_VERIFIED'
  | 'ADDRESS_NOT_ACCEPTED'
  | 'ALREADY_ENTERED'
  | 'BALANCE_INSUFFICIENT'
  | 'BOT_CHECK_FAILED'
  | 'BOT_CHECK_UNAVAILABLE'
  | 'CART_EMPTY'
  | 'CART_NOT_FOUND'
  | 'COUNTRY_NOT_SERVED'
  | 'COUNTRY_REQUIRED'
  | 'IDEMPOTENCY_KEY_REUSED'
  | 'INTERNAL_ERROR'
  | 'INVALID_ACCESS_TOKEN'
  | 'INVALID_PARAMETER'
  | 'ITEM_NOT_FOUND'
  | 'ITEM_NOT_ON_SALE'
  | 'ITEM_OUT_OF_LIMIT'
  | 'ITEM_OUT_OF_STOCK'
  | 'MAIL_OFF'
  | 'MAIL_REFUSED'
  | 'MAIL_UNAVAILABLE'
  | 'MALFORMED_JSON'
  | 'NO_LINE'
  | 'NOT_AUTHORIZED_TO_ACCESS_CART'
  | 'NOT_AUTHORIZED_TO_ACCESS_ORDER'
  | 'NOT_IN_LINE'
  | 'NOT_YOUR_TURN'
  | 'ORDER_CLOSED'
  | 'ORDER_NOT_FOUND'
  | 'ORDER_OUT_OF_LIMIT'
  | 'ORDER_PAID'
  | 'OUTCOME_UNKNOWN'
  | 'PAYMENT_METHOD_OFF'
  | 'PAYMENT_REFUSED'
  | 'PAYMENT_UNAVAILABLE'
  | 'PRICE_CHANGED'
  | 'SALE_CLOSED'
  | 'SALE_NOT_FOUND'
  | 'SALE_NOT_OPEN'
  | 'SERVICE_BUSY'
  | 'SHOP_MISCONFIGURED'
  | 'SIGN_UP_CLOSED'
  | 'TOO_MANY_REQUESTS'
  | 'TOO_MANY_TICKETS'
  | 'USER_AUTH_FAIL';

/** No reply came in time; a reply was not the shop's; two ways for a wait in line to end; and Firebase's refusal of a link. */
type OwnCode = 'NETWORK' | 'UNEXPECTED_REPLY' | 'SOLD_OUT' | 'TURN_MISSED' | 'LINK_INVALID';

/** Other routes have other codes, and a newer shop may add more. */
export type ErrorCode = ShopCode | OwnCode | (string & Record<never, never>);

export type ErrorFacts = Partial<
  Pick<RushShopError, 'status' | 'detail' | 'retryAfterMs' | 'waitSeconds' | 'requestId' | 'cause'>
>;

/**
 * Whether a client must retry a request under the same idempotency key. `status` is 0 if no reply
 * came, and `code` is whatever the body had by that name. The platform answers 5xx for an instance
 * that died, perhaps after its write landed, so only the shop's own 500 is definite.
 */
export function mustRepeat(status: number, code: unknown): boolean {
  return status >= 500 ? code !== 'INTERNAL_ERROR' : [0, 408, 429].includes(status);
}

/** Any refusal by the shop, or failure to hear from it. Tell them apart by `code`. */
export class RushShopError extends Error {
  override readonly name = 'RushShopError';
  /** The HTTP status, or 0 if no reply came. */
  readonly status: number = 0;
  /** The field or the limit at fault, in English. */
  readonly detail?: string;
  /** How long the shop asked to be left alone, or 0. */
  readonly retryAfterMs: number = 0;
  /** About how long the queue for a payment page will take. */
  readonly waitSeconds?: number;
  /** Finds the request in the shop's logs. */
  readonly requestId?: string;
  /** The key that the write was sent under. */
  idempotencyKey?: string;
  declare readonly cause?: unknown;

  constructor(
    message: string,
    readonly code: ErrorCode,
    facts: ErrorFacts = {},
  ) {
    super(message);
    Object.assign(this, facts);
  }

  /**
   * The answer was not definite: a write may have happened, and asking again may succeed. The shop
   * keeps every other refusal under its key, so a repeat would only replay it.
   */
  get isTransient(): boolean {
    // Such as a hotel's sign-in page, in the place of the shop's reply.
    const isImpostor = this.code === 'UNEXPECTED_REPLY' && this.status < 300;
    return isImpostor || mustRepeat(this.status, this.code);
  }
}

export function hasCode(error: unknown, code: ErrorCode): error is RushShopError {
  return error instanceof RushShopError && error.code === code;
}

export function isTransient(error: unknown): error is RushShopError {
  return error instanceof RushShopError && error.isTransient;
}
