import { RushShop, RushShopError, type Method, type Reply } from '../../lib/client/index.js';
import { language } from './language.js';
import { session, sessionLapsed } from './session.js';
import { Signal } from './signal.js';
import { keptInTab } from './storage.js';
import { words } from './words.js';

export { RushShopError as ApiError, type Reply };

/** Each page is one folder below the API, wherever that is mounted. */
export const apiRoot = new URL('..', location.href).href;

/** As long as the function gives an audit or an export. */
export const longReadMs = 1_800_000;

/** For a read that the page repeats by itself, and whose failure it shows meanwhile. */
export const once = { maxTries: 1 };

/** How many requests are waiting to be tried again. */
export const retrying = new Signal(0);

const unsettled = keptInTab<[string, string][]>('unsettled');

function describeError({ code, message, status, detail }: RushShopError): string {
  if (code === 'NETWORK') return words.unreachable;
  if (code === 'UNEXPECTED_REPLY') return words.oddReply(status);
  // The detail is in English. A buyer needs the reason for this one in any language.
  const isShown = detail && (language === 'en' || code === 'PAYMENT_REFUSED');
  return isShown ? `${message} (${detail})` : message;
}

/** `rush-shop/client`, with this page's storage and words. */
export const client = new RushShop(apiRoot, {
  language,
  describeError,
  timeoutMs: 120_000,
  sessionStore: { get: () => session.latest(), set: (user) => session.set(user) },
  keyStore: { get: () => unsettled.value, set: (keys) => unsettled.set(keys) },
  onSessionEnd: () => sessionLapsed.set(true),
  onRetry(_, waitMs) {
    retrying.set(retrying.value + 1);
    setTimeout(() => retrying.set(retrying.value - 1), waitMs);
  },
});

export interface Call {
  readonly method?: Exclude<Method, 'GET'>;
  /** A `Blob` is sent as it is, under its own type. */
  readonly body?: object;
  readonly timeoutMs?: number;
  readonly maxTries?: number;
  readonly signal?: AbortSignal;
}

/** One try unless it is given more, and with no key. */
export function send(path: string, { method, ...call }: Call = {}): Promise<Reply> {
  return client.send(method ?? 'GET', path, { ...once, ...call, idempotencyKey: null });
}
