import { hasCode, isTransient, RushShopError } from './error.js';
import { Http, type Reply, type Try } from './http.js';
import { Keys } from './keys.js';
import type { CallOptions, Method, RequestOptions, RushShopOptions } from './options.js';
import { Sessions } from './sessions.js';
import { clockSettingMs, sleep, withJitter } from './time.js';
import type { Sale } from './types.js';

const defaultMaxTries = 5;
/** A longer wait is the caller's to decide on, or to show to a user. */
const maxWaitMs = 30_000;

/** How long to pause before the next try. Undefined ends the call with that error. */
type Patience = (
  error: RushShopError,
  tries: number,
) => number | undefined | Promise<number | undefined>;

/** What all of a client's calls share: who is asking, in which sale, and the rules for trying again. */
export class Connection {
  readonly http: Http;
  readonly sessions: Sessions;
  /** As it was last read. */
  sale: Sale | undefined;
  readonly #keys: Keys;
  #salesEnded = 0;
  #serverAheadMs = 0;
  #clockSettingMs = clockSettingMs();

  constructor(
    url: string | URL,
    readonly options: RushShopOptions,
  ) {
    this.http = new Http(url, options);
    this.sessions = new Sessions(this.http, options);
    this.#keys = new Keys(options.keyStore);
  }

  async readSale(options?: CallOptions): Promise<Sale> {
    const sale = await this.request<Sale>('GET', 'sale', options);
    // The reply's travel time is left in: the clock then runs a little late, and never invites an
    // order before the server would take it.
    this.#serverAheadMs = Date.parse(sale.now) - Date.now();
    this.#clockSettingMs = clockSettingMs();
    if (this.sale && this.sale.id !== sale.id) this.#salesEnded++;
    return (this.sale = sale);
  }

  now(): number {
    return Date.now() + this.#serverAheadMs;
  }

  /** If the device's clock has been set since the sale was read, `now` is out by as much. */
  get hasClockMoved(): boolean {
    return Math.abs(clockSettingMs() - this.#clockSettingMs) > 2_000;
  }

  request<T>(method: Method, path: string, options?: RequestOptions): Promise<T> {
    return this.send(method, path, this.http.json<T>, options);
  }

  async send<T>(
    method: Method,
    path: string,
    read: (reply: Reply) => T,
    options: RequestOptions = {},
  ): Promise<T> {
    const { idempotencyKey, query, body, ...rest } = options;
    const call = { ...rest, method, path: withQuery(path, query), body: copyOf(body) };
    if (method === 'GET') return this.sendAsIs(call, read);
    return this.underOneKey(call, idempotencyKey, (key) => this.sendAsIs({ ...call, key }, read));
  }

  /** Does the work under the key that was given, or else the one that this write needs. */
  async underOneKey<T>(
    write: Try,
    given: CallOptions['idempotencyKey'],
    work: (key?: string) => Promise<T>,
  ): Promise<T> {
    if (given === null) return work();
    if (given !== undefined && !/^[ -~]{1,255}$/.test(given))
      throw new TypeError('An idempotency key is 1 to 255 ASCII characters');
    return this.#keys.use(this.#asker(), write, given, (key) =>
      work(key).catch((error: unknown) => {
        if (error instanceof RushShopError) error.idempotencyKey = key;
        throw error;
      }),
    );
  }

  /** With the usual tries, and no key but the call's own. */
  sendAsIs<T>(call: Try & Pick<CallOptions, 'maxTries'>, read: (reply: Reply) => T): Promise<T> {
    return this.withTries(() => this.sessions.send(call).then(read), call);
  }

  withTries<T>(attempt: () => Promise<T>, { maxTries, signal }: CallOptions): Promise<T> {
    const patience = this.#patienceFor(maxTries ?? this.options.maxTries ?? defaultMaxTries);
    return this.repeat(attempt, patience, signal);
  }

  /** Tries until the answer is definite, or patience runs out. */
  async repeat<T>(attempt: () => Promise<T>, patience: Patience, signal?: AbortSignal): Promise<T> {
    const asker = this.#asker();
    let doubt: RushShopError | undefined;
    for (let tries = 1; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        // A proxy's refusal leaves the try before it as much in doubt as it was.
        if (!isTransient(error)) throw doubt && hasCode(error, 'UNEXPECTED_REPLY') ? doubt : error;
        doubt = error;
        const waitMs = await patience(error, tries);
        if (waitMs === undefined) throw error;
        await sleep(waitMs, signal);
        if (this.#asker() !== asker) throw error;
      }
    }
  }

  #patienceFor(maxTries: number): Patience {
    return (error, tries) => {
      if (!(tries < maxTries) || error.retryAfterMs > maxWaitMs) return undefined;
      const waitMs = withJitter(error.retryAfterMs || Math.min(maxWaitMs, 250 * 2 ** tries));
      this.options.onRetry?.(error, waitMs);
      return waitMs;
    };
  }

  /** No try or key is carried over to another user, nor a buyer's into the next sale. */
  #asker(): number | string | undefined {
    const { buyerId, store } = this.sessions;
    return buyerId ? `${buyerId} after ${this.#salesEnded}` : store.get()?.user_id;
  }
}

/** Every try under a key must be the same, whatever the caller does with their object meanwhile. */
function copyOf(body: object | undefined): object | undefined {
  return !body || body instanceof Blob ? body : (JSON.parse(JSON.stringify(body)) as object);
}

function withQuery(path: string, query: RequestOptions['query'] = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const text = String(new URLSearchParams(given.map(([name, value]) => [name, String(value)])));
  return path.replace(/^\/+/, '') + (text && (path.includes('?') ? '&' : '?') + text);
}
