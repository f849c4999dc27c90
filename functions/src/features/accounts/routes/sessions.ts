import { z } from 'zod';
import { digest, Refusal, rootId, tellTime } from '../../../engine/index.js';
import { addressOf } from '../../../http/client-address.js';
import { route, type Call } from '../../../http/route.js';
import { amount, role } from '../../../http/schemas.js';
import { logSparingly, traceOf } from '../../../log.js';
import { command } from '../commands.js';
import { createCustomToken } from '../firebase/accounts.js';
import { checkAccount } from '../firebase/disabled.js';
import { verifyAccount } from '../firebase/id-tokens.js';
import { signIn } from '../firebase/sign-in.js';
import { loginsOf } from '../login/lockout.js';
import type { Login } from '../model.js';
import { hasSucceeded } from '../queries.js';
import { sessionsOf } from '../sessions/sessions.js';

/** Each is a call to Google's IAM, from a quota that all buyers share. */
const requestsPerCustomToken = 20;

const staying = z.object({
  stay_signed_in: z.boolean().optional().describe('Asks for a `refresh_token` too'),
});

export const loggedIn = z.object({
  user_id: amount,
  username: z.string(),
  role: role.optional().describe('Only for a member of staff'),
  access_token: z.string(),
  refresh_token: z
    .string()
    .optional()
    .describe('For a buyer who asked. It opens only `/token/refresh` and `/logout`, for 30 days.'),
});

function welcome(
  { services, meta, body }: Call<z.infer<typeof staying>>,
  login: Login,
  uid?: string,
): z.infer<typeof loggedIn> {
  const sessions = sessionsOf(services);
  const [session, nowMs] = [{ ...sessions.begin(login, meta), uid }, Date.now()];
  const stays = body.stay_signed_in && login.userId !== rootId;
  return {
    user_id: login.userId,
    username: login.username,
    access_token: sessions.tokens.issue(session, nowMs),
    ...(stays && { refresh_token: sessions.refreshTokens.issue(session, nowMs) }),
  };
}

export const firebaseSettings = z.object({
  api_key: z.string().nullable().describe('Null if the shop has not been given one'),
  project_id: z.string(),
  auth_domain: z.string(),
  emulator_url: z.string().nullable(),
  sends_links: z.boolean().describe('Whether `POST /login/link` mails sign-in links'),
});

export const sessionRoutes = [
  route('logIn', 'POST /login', {
    summary: 'Trades a username and password for a token that lasts 24 hours',
    access: 'anyone',
    body: z.object({ username: z.string(), password: z.string(), ...staying.shape }),
    reply: loggedIn,
    refusals: ['TOO_MANY_REQUESTS', 'USER_AUTH_FAIL', 'ACCOUNT_BANNED'],
    async handle(call) {
      const { req, requestId, body, deadlineMs } = call;
      const { store, config } = call.services;
      const address = addressOf(req, config);
      const login = await loginsOf(store).check({ ...body, address }, deadlineMs);
      if (login instanceof Refusal) {
        // People type passwords into the name field, so only a digest of the name is logged.
        const account = digest(body.username).slice(0, 12);
        const about = { requestId, account, address, ...traceOf(req) };
        logSparingly('login_failed', { ...about, code: login.code });
        return login;
      }
      return welcome(call, login);
    },
  }),
  route('logInWithFirebase', 'POST /login/firebase', {
    summary:
      "Trades a verified Firebase account's ID token for the shop's, and signs up a new buyer",
    access: 'anyone',
    body: z.object({
      id_token: z.string(),
      staff: z.boolean().optional().describe('Signs in a member of staff, and makes no buyer'),
      ...staying.shape,
    }),
    reply: loggedIn,
    refusals: [
      'USER_AUTH_FAIL',
      'ACCOUNT_NOT_VERIFIED',
      'SIGN_UP_CLOSED',
      'ACCOUNT_BANNED',
      'OUTCOME_UNKNOWN',
    ],
    async handle(call) {
      const { services, body, meta, deadlineMs } = call;
      const account = await verifyAccount(services.config.projectId, body.id_token);
      if (account instanceof Refusal) return account;
      if (body.staff) {
        const { email } = account.contact;
        if (!email) return new Refusal('ACCOUNT_NOT_VERIFIED', 'staff need an e-mail address');
        return services.staff.signIn(call, { ...account, email });
      }
      const login = await signIn(services.store, account, { mayJoin: meta.signUp, deadlineMs });
      return login instanceof Refusal ? login : welcome(call, login, account.uid);
    },
  }),
  route('getFirebaseConfig', 'GET /login/firebase', {
    summary: "What Firebase's client SDK needs to sign a buyer in",
    access: 'anyone',
    reply: firebaseSettings,
    handle: ({ services: { config }, meta }) => ({
      api_key: config.webApiKey ?? null,
      project_id: config.projectId,
      auth_domain: `${config.projectId}.firebaseapp.com`,
      emulator_url: config.authEmulatorUrl ?? null,
      sends_links: !!config.smtpUrl && !!meta.mailFrom,
    }),
  }),
  route('refreshToken', 'POST /token/refresh', {
    summary: 'Trades an access token or a refresh token for a token that lasts 24 hours from now',
    access: 'either',
    takesRefreshTokens: true,
    reply: z.object({ access_token: z.string() }),
    async handle(call) {
      const { isByRefreshToken, uid } = call.session;
      const disabled = isByRefreshToken && uid && (await checkAccount(call, uid));
      if (disabled) return disabled;
      // A token is never stored, so a key keeps the time that a repeat's is dated from.
      const atMs = await call.submit(tellTime);
      if (atMs instanceof Refusal) return atMs;
      return { access_token: sessionsOf(call.services).tokens.issue(call.session, atMs, true) };
    },
  }),
  route('createFirebaseToken', 'POST /token/firebase', {
    summary: 'A custom token, to sign in with the Firebase client SDKs',
    access: 'either',
    reply: z.object({ custom_token: z.string() }),
    async handle(call) {
      const atMs = (await call.spend(requestsPerCustomToken)) ?? (await call.submit(tellTime));
      if (atMs instanceof Refusal) return atMs;
      const token = await createCustomToken(call.services.config.projectId, call.session);
      return token instanceof Refusal ? token : { custom_token: token };
    },
  }),
  route('logOut', 'POST /logout', {
    summary: "Ends all of the user's tokens",
    access: 'either',
    role: 'viewer',
    // A retry under the same key carries the very token that the first try ended.
    takesEndedSessions: true,
    takesRefreshTokens: true,
    async handle(call) {
      const { services, session, sessionHasEnded, key, submit } = call;
      if (sessionHasEnded) {
        const isRetry = key && (await hasSucceeded(services.store.reader, key));
        return isRetry ? null : new Refusal('INVALID_ACCESS_TOKEN');
      }
      if (session.staff) return services.staff.logOut(call);
      const { userId, sinceMs } = session;
      const endedAtMs = await submit(command('endOwnSessions', { userId, sinceMs }));
      if (endedAtMs instanceof Refusal) return endedAtMs;
      sessionsOf(services).revocations.note(userId, endedAtMs);
      return null;
    },
  }),
];
