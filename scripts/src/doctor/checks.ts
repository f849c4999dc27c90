import { BlockList, isIPv4 } from 'node:net';
import type { Diagnostics, Warning } from '#functions/http';
import { developmentRootPassword, rootUsername } from '#functions/shop';
import { rootPasswordVariable } from '../import/root.js';
import { describe, expectThat, Fault, type Check, type CheckedShop } from './checked-shop.js';

const maxSkewMs = 2_000;
/** Reserved for documentation, so no client has it. */
const forgedAddress = '192.0.2.1';
const useFunctionUrl =
  "Give the api function's own URL, and let any proxy pass the path on unchanged.";
export const publicAccessRemedy =
  'Organizations made since May 2024 do not let allUsers invoke a function. Have an Organization ' +
  'Policy Administrator set Domain restricted sharing (iam.allowedPolicyMemberDomains) to Allow all ' +
  'for this project, and deploy again.';
const keepFramework =
  'Deploy again with the Functions Framework version that functions/package.json pins.';

/** Private ranges, and those of Google's load balancers and Hosting. */
const proxies = new BlockList();
for (const range of [
  ...['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '169.254.0.0/16', '127.0.0.0/8'],
  ...['35.191.0.0/16', '130.211.0.0/22', '66.102.0.0/20', '66.249.64.0/19'],
]) {
  const [network = '', bits] = range.split('/');
  proxies.addSubnet(network, Number(bits));
}

function refuses(code: string, path: string, body?: string): Check['run'] {
  return async (shop) => {
    const answer = await shop.json<{ code?: string }>(path, {}, body);
    expectThat(answer.body.code === code, `expected ${code}, got ${describe(answer)}`);
  };
}

async function diagnose(shop: CheckedShop, headers?: Record<string, string>): Promise<Diagnostics> {
  return (await shop.ok<Diagnostics>('/diagnostics', headers)).body;
}

/** Those that need no password. */
export const checks: readonly Check[] = [
  {
    name: 'is open to the public',
    isNeeded: true,
    remedy: publicAccessRemedy,
    async run(shop) {
      // Whatever else is wrong is for the next check to say.
      const answer = await shop.fetch('/health').catch(() => undefined);
      const isRefused =
        [401, 403].includes(answer?.status ?? 0) && !answer?.headers.has('X-Request-Id');
      expectThat(!isRefused, `the platform answered ${answer?.status} before the shop was asked`);
    },
  },
  {
    name: 'is healthy',
    remedy: "Read the api function's log. Its service account needs the role Cloud Datastore User.",
    async run(shop) {
      const answer = await shop.json<{ status?: string }>('/health');
      expectThat(answer.body.status === 'ok', `answered ${describe(answer)}`);
    },
  },
  {
    name: 'answers bad JSON in JSON',
    remedy: keepFramework,
    run: refuses('MALFORMED_JSON', '/login', '{'),
  },
  {
    name: 'answers an empty body in JSON',
    remedy: keepFramework,
    run: refuses('EMPTY_REQUEST', '/login', ''),
  },
  {
    name: 'answers an unknown route in JSON',
    remedy: useFunctionUrl,
    run: refuses('ROUTE_NOT_FOUND', '/no-such-route'),
  },
  {
    name: 'asks for a token',
    remedy: useFunctionUrl,
    run: refuses('INVALID_ACCESS_TOKEN', '/admin/orders'),
  },
  {
    name: "has changed root's default password",
    remedy: `Set ${rootPasswordVariable} to another, and import again.`,
    async run(shop) {
      const login = JSON.stringify({ username: rootUsername, password: developmentRootPassword });
      const answer = await shop.json<{ code?: string }>('/login', {}, login);
      expectThat(answer.status !== 200, 'anyone can log in as root');
      expectThat(
        answer.body.code === 'USER_AUTH_FAIL',
        `expected USER_AUTH_FAIL, got ${describe(answer)}`,
      );
    },
  },
  {
    name: 'serves its pages',
    remedy: `${useFunctionUrl} If a file is missing, build and deploy again.`,
    async run(shop) {
      for (const page of ['/shop', '/console', '/docs']) {
        const moved = await shop.fetch(page);
        const to = moved.headers.get('Location');
        expectThat(
          to === `${shop.prefix}${page}/`,
          to ? `${page} leads to ${to}` : `${page} answered ${moved.status}`,
        );
        const script = /<script[^>]* src="\.\.([^"]+)"/.exec(
          (await shop.fetch(`${page}/`)).body,
        )?.[1];
        expectThat(script && (await shop.fetch(script)).status === 200, `${page}/ has no script`);
      }
    },
  },
  {
    name: 'links to further pages under its prefix',
    remedy: useFunctionUrl,
    async run(shop) {
      const { prefix } = await diagnose(shop);
      expectThat(
        prefix === shop.prefix,
        `its links start with "${prefix}/", not "${shop.prefix}/"`,
      );
    },
  },
  {
    name: "sees the client's address",
    remedy:
      'Behind Hosting, deploy with --hosting. Behind a load balancer, set SHOP_PROXY_HOPS to 2 and list its address in SHOP_TRUSTED_PROXIES.',
    async run(shop) {
      const { address } = await diagnose(shop);
      // A local shop has no proxy to tell it the truth.
      if (shop.isLocal && /^(::ffff:)?127\.|^(::1|unknown)$/.test(address)) return address;
      const believed = (await diagnose(shop, { 'X-Forwarded-For': forgedAddress })).address;
      expectThat(believed !== forgedAddress, 'it believes a forged X-Forwarded-For');
      expectThat(!isIPv4(address) || !proxies.check(address), `it sees a proxy's, ${address}`);
      return `${address}; check that this is yours`;
    },
  },
  {
    name: 'is given bearer tokens',
    remedy: 'Let allUsers invoke the api function, or have clients send Access-Token instead.',
    async run(shop) {
      const { bearer } = await diagnose(shop, { Authorization: 'Bearer not-a-token' });
      expectThat(bearer, 'the Authorization header did not arrive');
    },
  },
  {
    name: 'reaches its writer',
    remedy:
      "Deploy the writer function, give the api function's service account the role Cloud Run Invoker, and see that both have the same TOKEN_KEYS.",
    async run(shop) {
      // The first request may only wake it.
      for (let tries = 0; tries < 4; tries++) {
        const { writer } = await diagnose(shop);
        if (writer === 'up') return;
        if (writer === 'none' && shop.isLocal) return 'a lone local process needs none';
        await new Promise((resolve) => setTimeout(resolve, 1_000));
      }
      expectThat(false, 'each instance is committing for itself, which is safe but slow');
    },
  },
  {
    name: 'has what its way of paying and signing up need',
    remedy: 'Set them as docs/stripe.md and docs/sign-in.md say, and deploy.',
    async run(shop) {
      const sale = (await shop.ok<{ payment: string; sign_up: boolean }>('/sale')).body;
      const { api_key: key } = (await shop.ok<{ api_key: string | null }>('/login/firebase')).body;
      expectThat(!sale.sign_up || key, 'sign-up is on, but SHOP_WEB_API_KEY is not set');
      const stripe = sale.payment === 'stripe' ? (await diagnose(shop)).stripe : 'ready';
      expectThat(
        stripe === 'ready' || stripe === 'refused',
        'it takes cards, but lacks STRIPE_SECRET_KEY or STRIPE_WEBHOOK_SECRET',
      );
      expectThat(stripe === 'ready', 'Stripe refused its key when that was last used or checked');
    },
  },
  {
    name: 'has a mail server, if it has an address to send from',
    remedy: 'Set the secret and SHOP_MAIL=on as docs/mail.md says, and deploy.',
    async run(shop) {
      const sale = (await shop.ok<{ mail_from?: string | null }>('/sale')).body;
      if (!sale.mail_from) return 'mail is off';
      const { body } = await shop.ok<{ sends_links: boolean }>('/login/firebase');
      expectThat(body.sends_links, 'mail_from is set, but SHOP_SMTP_URL is not');
    },
  },
  {
    name: "has a clock that agrees with Firestore's",
    remedy: "Correct the server's clock: tokens are dated by it.",
    async run(shop) {
      const { clock_ahead_ms: aheadMs } = await diagnose(shop);
      expectThat(Math.abs(aheadMs) <= maxSkewMs, `it is ${aheadMs} ms ahead`);
    },
  },
];

export function checksAsRoot(password: string): Check[] {
  let loggedIn: Promise<Record<string, string>> | undefined;
  const asRoot = (shop: CheckedShop): Promise<Record<string, string>> =>
    (loggedIn ??= shop
      .ok<{ access_token: string }>(
        '/login',
        {},
        JSON.stringify({ username: rootUsername, password }),
      )
      .then(({ body }) => ({ Authorization: `Bearer ${body.access_token}` })));
  let warnings: Promise<{ body: Warning[] }> | undefined;
  /** The console shows the same. Each warning brings its own remedy. */
  const withoutWarning = (name: string, ...codes: string[]): Check => ({
    name,
    remedy: "Read the api function's log.",
    async run(shop) {
      warnings ??= shop.ok<Warning[]>('/admin/warnings', await asRoot(shop), '');
      const found = (await warnings).body.filter(({ code }) => codes.includes(code));
      const all = (part: keyof Warning): string => found.map((each) => each[part]).join(' ');
      if (found.length > 0) throw new Fault(all('problem'), all('remedy'));
    },
  });
  return [
    {
      name: 'lets root in, with a bearer token',
      isNeeded: true,
      remedy: `Set ${rootPasswordVariable} to root's password.`,
      run: async (shop) => void (await shop.ok('/me', await asRoot(shop))),
    },
    {
      name: 'sends a Link header that leads to the next page',
      remedy: useFunctionUrl,
      async run(shop) {
        const { headers } = await shop.ok('/admin/items?limit=1', await asRoot(shop));
        const next = /^<([^>]+)>/.exec(headers.get('Link') ?? '')?.[1];
        if (!next) return 'there is only one page to try it on';
        expectThat(next.startsWith(`${shop.prefix}/admin/items?`), `it leads to ${next}`);
        await shop.ok(next.slice(shop.prefix.length), await asRoot(shop));
      },
    },
    {
      name: 'signs custom tokens',
      remedy:
        'Enable iamcredentials.googleapis.com, and give the service account Token Creator on itself.',
      run: async (shop) => void (await shop.ok('/token/firebase', await asRoot(shop), '')),
    },
    {
      name: 'has every index that its queries need',
      remedy: 'Deploy again, and wait until the Firestore console shows the indexes as built.',
      async run(shop) {
        type Probe = { index: string; problem: string | null };
        const { body } = await shop.ok<Probe[]>('/admin/indexes', await asRoot(shop));
        const faults = body.filter((probe) => probe.problem);
        expectThat(faults.length === 0, faults.map((f) => `${f.index}: ${f.problem}`).join('; '));
      },
    },
    withoutWarning('has a Stripe key that can do its job, if it takes cards', 'stripe_key'),
    withoutWarning("gets Stripe's events, if it takes cards", 'stripe_webhook'),
    withoutWarning('has prices that Stripe can charge, if it takes cards', 'stripe_prices'),
    withoutWarning('can tell a disabled account, if buyers sign up', 'accounts'),
    withoutWarning('gets through to its mail server, if it sends mail', 'mail'),
    withoutWarning('can verify tokens at Turnstile, if it checks for bots', 'bot_check'),
    withoutWarning('knows of the proxies in front of it', 'proxy'),
    withoutWarning('has its scheduled function running', 'schedule'),
  ];
}
