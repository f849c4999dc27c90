import { SignInError, withFirebase } from '../common/firebase-login.js';
import { ApiError, client } from '../common/http.js';
import type { FirebaseSettings, Sale } from '../common/types.js';
import { botToken } from './bot-check.js';

/** What the shop refuses for good, by the Firebase code whose words fit. */
const refusals: Partial<Record<string, string>> = {
  MALFORMED_JSON: 'auth/invalid-email',
  TOO_MANY_REQUESTS: 'too-many-links',
};

/** The shop mails the link if it can. Otherwise Firebase does, so that an outage shuts nobody out. */
export async function sendLinkTo(
  settings: FirebaseSettings,
  sale: Sale,
  email: string,
  url: string,
): Promise<void> {
  if (settings.sends_links) {
    const bot_token = await botToken(sale, 'link');
    try {
      const query = new URL(url).search.slice(1);
      return await client.auth.sendLink({ email, query, bot_token });
    } catch (error) {
      // Or the page itself would take whoever fails the check round it.
      if (error instanceof ApiError && error.code.startsWith('BOT_CHECK_')) throw error;
      const code = error instanceof ApiError && refusals[error.code];
      if (code) throw new SignInError(code);
    }
  }
  await withFirebase((sdk) => sdk.sendLink(settings, email, url));
}
