import { RushShopError, type ErrorCode, type ErrorFacts } from './error.js';
import type { Method, RushShopOptions } from './options.js';
import { after } from './time.js';

const defaultTimeoutMs = 30_000;

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
  /** The query string of a list's next page, if there is one. */
  readonly next: string | undefined;
}

export interface Try {
  readonly method: Method;
  /** With its query, and no leading slash. */
  readonly path: string;
  readonly body?: object;
  readonly key?: string;
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
}

/** One request and its reply, with any failure as a `RushShopError`. */
export class Http {
  readonly #root: string;

  constructor(
    url: string | URL,
    private readonly options: RushShopOptions,
  ) {
    const root = /^https?:\/\/[^?#]+/i.exec(String(url))?.[0];
    if (!root) throw new TypeError(`Expected the shop's http or https URL, and got ${String(url)}`);
    this.#root = new URL(root).href.replace(/\/*$/, '/');
  }

  error(message: string, code: ErrorCode, facts?: ErrorFacts): RushShopError {
    const error = new RushShopError(message, code, facts);
    const inFull = error.detail ? `${message} (${error.detail})` : message;
    error.message = this.options.describeError?.(error) ?? inFull;
    return error;
  }

  async ask({ method, path, body, key, timeoutMs, signal }: Try, token?: string): Promise<Reply> {
    signal?.throwIfAborted();
    const file = body instanceof Blob ? body : undefined;
    const type = file ? file.type || 'application/octet-stream' : 'application/json';
    const stop = new AbortController();
    const init: RequestInit = {
      method,
      headers: {
        'Accept-Language': this.options.language ?? 'en',
        ...(token && { 'Access-Token': token }),
        ...(key && { 'Idempotency-Key': key }),
        ...(body && { 'Content-Type': type }),
      },
      body: file ?? (body && JSON.stringify(body)),
      // Following one would turn a POST into a GET, and hand the token to wherever it leads.
      redirect: 'manual',
      signal: stop.signal,
    };
    const abort = (): void => stop.abort();
    const cancelTimeout = after(timeoutMs ?? this.options.timeoutMs ?? defaultTimeoutMs, () =>
      stop.abort(new DOMException('No reply came in time', 'TimeoutError')),
    );
    signal?.addEventListener('abort', abort);
    let response: Response;
    let text: string;
    try {
      response = await (this.options.fetch ?? fetch)(this.#root + path, init);
      text = await response.text();
    } catch (cause) {
      signal?.throwIfAborted();
      throw this.error('The shop cannot be reached', 'NETWORK', { cause });
    } finally {
      cancelTimeout();
      signal?.removeEventListener('abort', abort);
    }
    const { ok, status, headers } = response;
    // Only the query, since the link's path may lack a proxy's prefix.
    const reply = {
      status,
      headers,
      text,
      next: /\?([^>]*)>/.exec(headers.get('Link') ?? '')?.[1],
    };
    if (ok) return reply;
    throw this.#errorOf(reply);
  }

  /** Undefined for a reply that has no body. */
  readonly json = <T>(reply: Reply): T => {
    const value = parse(reply.text);
    if (value === undefined && reply.status !== 204) throw this.#errorOf(reply);
    return value as T;
  };

  #errorOf({ status, headers, text }: Reply): RushShopError {
    // The platform, or a proxy, answers in HTML or in JSON of its own.
    const { code, message, error } = (parse(text) ?? {}) as Record<string, unknown>;
    const googles = (error as { message?: unknown } | null | undefined)?.message;
    const isOurs = typeof code === 'string';
    return this.error(
      isOurs && typeof message === 'string' ? message : `The shop answered with status ${status}`,
      isOurs ? code : 'UNEXPECTED_REPLY',
      {
        status,
        detail:
          headers.get('X-Error-Detail') ?? (typeof googles === 'string' ? googles : undefined),
        retryAfterMs: retryAfterMsIn(headers),
        waitSeconds: Number(headers.get('X-Wait-Seconds')) || undefined,
        requestId: headers.get('X-Request-Id') ?? undefined,
      },
    );
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The shop gives seconds. A proxy may give a date, which is by its own clock. */
function retryAfterMsIn(headers: Headers): number {
  const given = headers.get('Retry-After') ?? '';
  if (!isNaN(Number(given))) return Math.max(0, Number(given) * 1_000);
  return Math.max(
    0,
    Date.parse(given) - (Date.parse(headers.get('Date') ?? '') || Date.now()) || 0,
  );
}
