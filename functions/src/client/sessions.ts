import { hasCode } from './error.js';
import type { Http, Reply, Try } from './http.js';
import type { RushShopOptions, Store } from './options.js';
import { unlessAborted } from './time.js';
import type { Session } from './types.js';

/** Every request waits for it, a poll of the line included. */
const renewalTimeoutMs = 15_000;
/** The same for everyone. They are asked for without a token, so that a CDN can answer. */
const cacheablePath = /^(line$|catalogue\b)/;
/** The shop answers the wrong kind of token on these just as it does one that has ended. */
const buyersPath = /^(carts|items|line|orders|pay|products)\b/;
const adminPath = /^admin\b/;

/** A renewal changes the access token, and leaves this as it was. */
export function signInOf(user: Session | undefined): string | undefined {
  return user?.refresh_token ?? user?.access_token;
}

/** Sends requests as whoever is signed in, and renews their access token. */
export class Sessions {
  readonly store: Store<Session>;
  /** By the token that it replaces, so that the requests which were refused together share one. */
  #renewal: { of: string; token: Promise<string> } | undefined;

  constructor(
    private readonly http: Http,
    private readonly options: RushShopOptions,
  ) {
    let kept: Session | undefined;
    this.store = options.sessionStore ?? { get: () => kept, set: (user) => void (kept = user) };
  }

  /** Undefined for a visitor, and for root and staff, whose tokens open no buyer's route. */
  get buyerId(): number | undefined {
    const user = this.store.get();
    return user?.user_id && !user.role ? user.user_id : undefined;
  }

  /** One try, or two if the access token has to be renewed. */
  async send(call: Try): Promise<Reply> {
    const isForAnyone = call.method === 'GET' && cacheablePath.test(call.path);
    const user = isForAnyone ? undefined : this.store.get();
    const isMisused = (this.buyerId ? adminPath : buyersPath).test(call.path);
    const refusesSession = (error: unknown): boolean =>
      hasCode(error, 'INVALID_ACCESS_TOKEN') && !!user && !isMisused && this.#isCurrent(user);
    try {
      // The server says when a token has expired. A device's own clock may be anything.
      return await this.http.ask(call, user?.access_token).catch(async (error: unknown) => {
        if (!user?.refresh_token || !refusesSession(error)) throw error;
        const token = await unlessAborted(this.#renew(user), call.signal);
        if (!this.#isCurrent(user)) throw error;
        return this.http.ask(call, token);
      });
    } catch (error) {
      if (refusesSession(error)) {
        this.store.set(undefined);
        this.options.onSessionEnd?.();
      }
      if (!user || !isMisused || !hasCode(error, 'INVALID_ACCESS_TOKEN')) throw error;
      const { code, status, requestId } = error;
      const message = `This route is not open to ${user.username}'s kind of token`;
      throw this.http.error(message, code, { status, requestId });
    }
  }

  /** False once anyone who shares the store has signed out, or signed in anew. */
  #isCurrent(user: Session): boolean {
    return signInOf(this.store.get()) === signInOf(user);
  }

  /** Two tabs may do this at once: a refresh token can be used any number of times. */
  #renew(user: Session): Promise<string> {
    if (this.#renewal?.of === user.access_token) return this.#renewal.token;
    const call = { method: 'POST', path: 'token/refresh', timeoutMs: renewalTimeoutMs } as const;
    const token = this.http.ask(call, user.refresh_token).then((reply) => {
      const { access_token } = this.http.json<Session>(reply);
      if (this.#isCurrent(user)) this.store.set({ ...user, access_token });
      return access_token;
    });
    this.#renewal = { of: user.access_token, token };
    token.catch(() => (this.#renewal = undefined));
    return token;
  }
}
