import type { Connection } from './connection.js';
import { Links } from './link.js';
import type { CallOptions } from './options.js';
import type { Session, User } from './types.js';

interface Staying {
  /** A buyer stays signed in for 30 days. With false, it is 24 hours. */
  stay_signed_in?: boolean;
}

export class Auth {
  readonly #shop: Connection;
  readonly #links: Links;

  constructor(shop: Connection) {
    this.#shop = shop;
    this.#links = new Links(shop);
  }

  /** Who is signed in, if anyone. Set it to use tokens that you already have. */
  get session(): Session | undefined {
    return this.#shop.sessions.store.get();
  }

  set session(user: Session | undefined) {
    this.#shop.sessions.store.set(user);
  }

  /** Signs in a buyer, or root, by password. */
  signIn(
    params: { username: string; password: string } & Staying,
    options?: CallOptions,
  ): Promise<Session> {
    return this.#signIn('login', params, options);
  }

  /** Trades the ID token of a verified Firebase account. While `sign_up` is on, it makes a new buyer. */
  signInWithIdToken(
    params: { id_token: string; staff?: boolean } & Staying,
    options?: CallOptions,
  ): Promise<Session> {
    return this.#signIn('login/firebase', params, options);
  }

  /**
   * Mails a link that leads to `return_url`, or else to the shop's storefront. It is tried once, since
   * a repeat would send a second mail, and a bot token serves only one.
   */
  sendLink(
    params: { email: string; return_url?: string; query?: string; bot_token?: string },
    options?: Pick<CallOptions, 'signal' | 'timeoutMs'>,
  ): Promise<void> {
    const once = { ...options, maxTries: 1, idempotencyKey: null };
    return this.#shop.request('POST', 'login/link', { ...once, body: params });
  }

  /**
   * Signs in with the link in the mail, or the address of the page that it led to. Never take `email`
   * from that address, or a stranger's link would sign its reader in as the stranger.
   */
  async signInWithLink(
    { email, link, ...rest }: { email: string; link: string | URL; staff?: boolean } & Staying,
    options?: CallOptions,
  ): Promise<Session> {
    const id_token = await this.#links.redeem(email, link, options);
    const session = await this.signInWithIdToken({ ...rest, id_token }, options);
    this.#links.forget();
    return session;
  }

  /** The user who is signed in, with their balance. */
  me(options?: CallOptions): Promise<User> {
    return this.#shop.request('GET', 'me', options);
  }

  /** Forgets the sign-in. With `everywhere`, it first ends the user's tokens on every device. */
  async signOut(params?: { everywhere?: boolean }, options?: CallOptions): Promise<void> {
    if (params?.everywhere) await this.#shop.request('POST', 'logout', options);
    this.session = undefined;
  }

  async #signIn(path: string, proof: Staying, options?: CallOptions): Promise<Session> {
    const body = { ...proof, stay_signed_in: proof.stay_signed_in ?? true };
    const call = { ...options, body, idempotencyKey: null };
    return (this.session = await this.#shop.request<Session>('POST', path, call));
  }
}
