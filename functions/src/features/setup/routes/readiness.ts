import type { Config } from '../../../config.js';
import type { Reads } from '../../../engine/index.js';
import { route, type Call } from '../../../http/route.js';
import { existingUsers, streamBuyers } from '../../accounts/queries.js';
import { previewKeyOf } from '../../catalogue/preview.js';
import { stockOnSale } from '../../catalogue/queries.js';
import type { Buyer } from '../../orders/model.js';
import { checksOf, maxMembersRead, type Facts } from '../rules.js';
import { readiness } from '../schemas.js';

async function membersOf(reads: Reads): Promise<Facts['members']> {
  const first: Buyer[] = [];
  for await (const buyer of streamBuyers(reads, undefined, maxMembersRead)) {
    if (first.push(buyer) === maxMembersRead) break;
  }
  const { byName } = await existingUsers(reads, first);
  return first.map(({ balance }, n) => ({ balance, hasPassword: !!byName[n]?.passwordHash }));
}

/** Whether Stripe takes the key is among the warnings, which ask it. */
function stripeIn({ stripe }: Config): Facts['stripe'] {
  if (!stripe) return 'none';
  if (!stripe.url && stripe.secretKey.includes('k_test_')) return 'test_key';
  if (!stripe.webhookSecret) return 'no_events';
  return stripe.url ? 'pretend' : 'ready';
}

async function factsOf({ services }: Call): Promise<Facts> {
  const { store, config } = services;
  // The change that the operator has just saved may have gone through another instance.
  const [sale, listings, members] = await Promise.all([
    store.meta.get(performance.now()),
    stockOnSale(store),
    membersOf(store.reads),
  ]);
  return {
    sale,
    listings: listings.all(),
    nowMs: store.clock.now(),
    members,
    hasWebApiKey: !!config.webApiKey,
    hasMailServer: !!config.smtpUrl,
    stripe: stripeIn(config),
  };
}

export const readinessRoutes = [
  route('getReadiness', 'GET /admin/readiness', {
    summary: 'Whether the shop has what a sale needs, and a key to preview its storefront',
    access: 'root',
    role: 'manager',
    reply: readiness,
    async handle(call) {
      const { config, store } = call.services;
      return {
        checks: checksOf(await factsOf(call)),
        preview_key: previewKeyOf(config.tokenKeys, call.meta, store.clock.now()),
        sample: config.isSample,
      };
    },
  }),
];
