import type { Connection } from './connection.js';
import { hasCode } from './error.js';
import { Http } from './http.js';
import type { CallOptions } from './options.js';

const firebaseHost = 'identitytoolkit.googleapis.com';
const refused = { status: 403 };

interface Settings {
  api_key: string | null;
  emulator_url: string | null;
}

/** Trades the code of a sign-in link for a Firebase ID token, with no need of Firebase's SDK. */
export class Links {
  /** A code works once, so its token is kept in case the shop has to be asked again. */
  #last: { proof: string; idToken: string } | undefined;

  constructor(private readonly shop: Connection) {}

  async redeem(email: string, link: string | URL, options?: CallOptions): Promise<string> {
    const oobCode = /[?&]oobCode=([\w-]+)/.exec(String(link))?.[1];
    if (!oobCode) throw this.shop.http.error('This is no sign-in link', 'LINK_INVALID', refused);
    const body = { email: email.trim().toLowerCase(), oobCode };
    const proof = JSON.stringify(body);
    if (this.#last?.proof === proof) return this.#last.idToken;

    // Never the link's own `apiKey`, which whoever made the link has chosen.
    const { api_key, emulator_url } = await this.shop.request<Settings>(
      'GET',
      'login/firebase',
      options,
    );
    if (!api_key)
      throw this.shop.http.error('The shop has no web API key', 'SHOP_MISCONFIGURED', refused);
    const root = (emulator_url ? `${emulator_url}/` : 'https://') + firebaseHost;
    const firebase = new Http(root, this.shop.options);
    const path = `v1/accounts:signInWithEmailLink?key=${encodeURIComponent(api_key)}`;
    const call = { ...options, method: 'POST', path, body } as const;
    const { idToken } = await this.shop
      .withTries(() => firebase.ask(call).then(firebase.json<{ idToken: string }>), call)
      .catch((error: unknown) => {
        const reason = hasCode(error, 'UNEXPECTED_REPLY') && error.detail;
        if (!reason || !/OOB_CODE|_EMAIL/.test(reason)) throw error;
        const message = 'The link has expired, has been used, or is for another address';
        throw this.shop.http.error(message, 'LINK_INVALID', refused);
      });
    this.#last = { proof, idToken };
    return idToken;
  }

  /** Once it has signed someone in, the link is spent here too. */
  forget(): void {
    this.#last = undefined;
  }
}
