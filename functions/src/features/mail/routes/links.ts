import { randomUUID } from 'node:crypto';
import type { Request } from 'express';
import { z } from 'zod';
import type { Config } from '../../../config.js';
import { Refusal, type Outcome } from '../../../engine/index.js';
import { addressOf, networkOf } from '../../../http/client-address.js';
import { publicUrlOf } from '../../../http/hosting.js';
import { route, type Call } from '../../../http/route.js';
import { text } from '../../../http/schemas.js';
import { logSparingly } from '../../../log.js';
import { identityKey } from '../../accounts/documents.js';
import { codeOf, firebaseAuth } from '../../accounts/firebase/accounts.js';
import { checkForBot } from '../../bots/check.js';
import { command } from '../commands.js';
import { checkMailIsOn, languageAskedBy, logFailures, refusalFor, sendNow } from '../direct.js';
import { signInLetter } from '../letters/letters.js';
import { storefrontAt } from '../letters/message.js';
import { allowancesOf, checkAllowances } from '../rules/links.js';
import { emailAddress } from '../schemas.js';

const requestsPerLink = 20;
/** Firebase adds or reads these when the link is opened, so a caller's would stand in for its own. */
const firebasesOwn = 'apiKey continueUrl deep_link_id lang link mode oobCode tenantId'.split(' ');

const noneOfFirebases = `expected none of ${firebasesOwn.join(', ')}`;

function isFree(query: string | undefined): boolean {
  return !firebasesOwn.some((name) => new URLSearchParams(query).has(name));
}

const returnQuery = text(500)
  .refine(isFree, noneOfFirebases)
  .describe('The query string that the storefront is opened with, such as `item=3`');

const returnPage = text(500)
  .refine((url) => isFree(URL.parse(url)?.search), noneOfFirebases)
  .describe('A page on an allowed origin, which the link opens in place of the storefront');

/** Whoever serves the page gets the link's code, so it must be one that the operator has listed. */
function checkPage(config: Config, given: string): Outcome<string> {
  const url = URL.parse(given);
  if (url?.protocol.startsWith('http') && config.allowedOrigins.includes(url.origin))
    return url.href;
  return new Refusal('MALFORMED_JSON', 'return_url: expected a page on an allowed origin');
}

/**
 * The storefront where the buyer is, since a browser keeps a sign-in for one origin. A caller
 * chooses their headers, so that is believed only of an address that is known to be the shop's.
 */
export function returnUrlOf(req: Request, config: Config, query: string = ''): string {
  const asked = URL.parse(publicUrlOf(req, config));
  const ownHosts = ['127.0.0.1', 'localhost'].map((name) => `${name}:${req.socket.localPort}`);
  const isOurs =
    asked &&
    (config.allowedOrigins.includes(asked.origin) ||
      (config.isLocal && ownHosts.includes(asked.host)));
  const apiUrl = isOurs ? (asked.origin + asked.pathname).replace(/\/$/, '') : config.publicUrl;
  const search = new URLSearchParams(query).toString();
  return storefrontAt(apiUrl) + (search && `?${search}`);
}

/** A flood is refused from a read, so only links that may be sent take a place in the writer's queue. */
async function takeAllowance(call: Call, email: string, isBuyers: boolean): Promise<Outcome<null>> {
  const { store, config } = call.services;
  const network = networkOf(addressOf(call.req, config));
  const request = { email, isBuyers, network, newcomerLinks: config.newcomerLinks };
  const allowances = allowancesOf(request);
  const counts = await Promise.all(allowances.map(({ key }) => store.reader.get(key)));
  return (
    checkAllowances(allowances, counts, store.clock.now()) ??
    store.submit(command('countLink', request), call.deadlineMs)
  );
}

async function makeLink(projectId: string, email: string, url: string): Promise<Outcome<string>> {
  try {
    const auth = await firebaseAuth(projectId);
    return await auth.generateSignInWithEmailLink(email, { url, handleCodeInApp: true });
  } catch (error) {
    const code = codeOf(error);
    if (code === 'auth/invalid-email') return new Refusal('MAIL_REFUSED');
    logSparingly('link_failed', { error });
    return new Refusal('MAIL_UNAVAILABLE', `Firebase made no link: ${code}`, 30);
  }
}

export const linkRoutes = [
  route('sendSignInLink', 'POST /login/link', {
    summary: 'Mails a link that signs its reader in to the storefront',
    access: 'anyone',
    body: z.object({
      email: emailAddress,
      query: returnQuery.optional(),
      return_url: returnPage.optional(),
      bot_token: z
        .string()
        .optional()
        .describe('With `bot_check` on, a Turnstile token for the action `link`'),
    }),
    refusals: [
      'BOT_CHECK_FAILED',
      'BOT_CHECK_UNAVAILABLE',
      'MAIL_OFF',
      'TOO_MANY_REQUESTS',
      'MAIL_REFUSED',
      'MAIL_UNAVAILABLE',
      'OUTCOME_UNKNOWN',
    ],
    async handle(call) {
      const { req, body } = call;
      const { store, config } = call.services;
      const page =
        body.return_url === undefined
          ? returnUrlOf(req, config, body.query)
          : checkPage(config, body.return_url);
      if (page instanceof Refusal) return page;
      const refusal =
        (await checkForBot(call, 'link')) ??
        checkMailIsOn(call) ??
        (await call.spend(requestsPerLink));
      if (refusal) return refusal;
      const isBuyers = !!(await store.reader.get(identityKey('email', body.email)));
      const limited = await takeAllowance(call, body.email, isBuyers);
      if (limited) return limited;
      // Its link could open nothing. The reply is a member's, so that it does not say who is one.
      if (!isBuyers && !call.meta.signUp) return null;
      const url = await makeLink(config.projectId, body.email, page);
      if (url instanceof Refusal) return url;
      const letter = signInLetter({ language: languageAskedBy(req) ?? 'en', url });
      const failure = await sendNow(call, letter, { id: randomUUID(), to: body.email });
      if (!failure) return null;
      // The server's words are for the operator, not for a stranger.
      logFailures('link', [failure]);
      return refusalFor(failure);
    },
  }),
];
