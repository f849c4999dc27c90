import { setTimeout as sleep } from 'node:timers/promises';
import { stripeNames } from '../../config.js';
import { hourMs, minuteMs, type Store } from '../../engine/index.js';
import type { Services, Warning } from '../../http/feature.js';
import { publicUrlOf } from '../../http/hosting.js';
import type { Call } from '../../http/route.js';
import { catalogueShape } from '../catalogue/documents.js';
import { isOnSale } from '../catalogue/model.js';
import { inWords } from '../sales/money.js';
import { isCardCurrency, whyNotCharge } from '../sales/rules/card-limits.js';
import { checkKey } from './documents.js';
import type { KeyCheck } from './model.js';
import { cardsOf } from './payments.js';
import { saveFields } from './queries.js';
import { unavailable } from './stripe/failures.js';
import { probe } from './stripe/probe.js';

/** Stripe allots few reads to an account that is not selling. A refused call ends this early. */
const trustCheckMs = { sound: 6 * hourMs, faulty: 15 * minuteMs };
const [eventLooks, betweenLooksMs] = [20, 250];
const setSecret = (name: string): string =>
  `store it with \`npx rush-shop firebase functions:secrets:set ${name} --project ID\`, and deploy`;

export async function cardWarnings(call: Call, afresh: boolean): Promise<Warning[]> {
  const { payment, currency } = call.meta;
  if (payment !== 'stripe' || !currency) return [];
  const ofPrices = await priceWarnings(call.services.store, currency, !!call.meta.shippingRates);
  return [...(await stripeWarnings(call, afresh)), ...ofPrices];
}

/** As far as is known without calling Stripe. */
export async function keyStateOf(
  services: Services,
): Promise<'none' | 'no_events' | 'refused' | 'ready'> {
  const { config, store } = services;
  if (!config.stripe) return 'none';
  const { secrets, keyFaults = [] } = (await store.reader.get(checkKey)) ?? {};
  if (secrets === cardsOf(services).secrets && keyFaults.length > 0) return 'refused';
  return config.stripe.webhookSecret ? 'ready' : 'no_events';
}

async function priceWarnings(store: Store, currency: string, isPart: boolean): Promise<Warning[]> {
  if (!isCardCurrency(currency)) {
    const problem = `Stripe does not charge cards in ${currency}.`;
    return [
      { code: 'stripe_prices', problem, remedy: 'Sell in another currency, or from balances.' },
    ];
  }
  const all = (await store.mirror(catalogueShape).current()).all();
  const [first, ...more] = all.filter(
    (it) => isOnSale(it) && whyNotCharge(it.price, currency, { isPart }),
  );
  if (!first) return [];
  const others = more.length > 0 ? `, nor can ${more.length} more` : '';
  const problem = `Item ${first.id}, at ${inWords(first.price, currency)}, cannot be bought by itself${others}: ${whyNotCharge(first.price, currency, { isPart })}.`;
  return [{ code: 'stripe_prices', problem, remedy: 'Change the price, or take it off sale.' }];
}

async function stripeWarnings(call: Call, afresh: boolean): Promise<Warning[]> {
  const { config } = call.services;
  if (!config.stripe) {
    const remedy = `Set SHOP_STRIPE=on, make a key at Stripe, ${setSecret(stripeNames.secretKey)}.`;
    return [{ code: 'stripe_key', problem: 'The sale takes cards, but has no key.', remedy }];
  }
  const check = await latestCheck(call, afresh).catch(
    (error: unknown) => unavailable(error).detail,
  );
  if (typeof check !== 'object') {
    const problem = `The key could not be checked: ${check}.`;
    return [{ code: 'stripe_key', problem, remedy: 'Check again in a minute.' }];
  }
  const { keyFaults = [], webhookFaults = [], sessionId, heardOf } = check;
  const ofKey = {
    code: 'stripe_key',
    problem: `The Stripe key cannot do its job. ${keyFaults.join(' ')}`,
    remedy: `Give it the rights that the manual lists (docs/stripe.md in the package). Or make a new key, ${setSecret(stripeNames.secretKey)}.`,
  };
  const isUnheard = !!sessionId && keyFaults.length === 0 && heardOf !== sessionId;
  const unheard = isUnheard
    ? 'The event of a payment page that was closed as a check has not come.'
    : '';
  // The Stripe CLI forwards a rehearsal's events, and is in no list of endpoints.
  const listed = config.isLocal && !config.stripe.url ? '' : webhookFaults.join(' ');
  const ofWebhook = {
    code: 'stripe_webhook',
    problem: listed || unheard,
    remedy: `At Stripe, add a webhook at ${publicUrlOf(call.req, config)}/stripe/webhook, for the events that the manual lists (docs/stripe.md in the package). Copy its signing secret, ${setSecret(stripeNames.webhookSecret)}.`,
  };
  return [...(keyFaults.length > 0 ? [ofKey] : []), ...(ofWebhook.problem ? [ofWebhook] : [])];
}

async function latestCheck(call: Call, afresh: boolean): Promise<Partial<KeyCheck>> {
  const { services, meta, req } = call;
  const { reads, clock } = services.store;
  const cards = cardsOf(services);
  const last = (await reads.one(checkKey)) ?? {};
  const isSound =
    !last.keyFaults?.length && !last.webhookFaults?.length && last.heardOf === last.sessionId;
  const isRecent = clock.now() - (last.atMs ?? 0) < trustCheckMs[isSound ? 'sound' : 'faulty'];
  const tried = { secrets: cards.secrets, hadTax: !!meta.tax };
  const isSame = last.secrets === tried.secrets && !!last.hadTax === tried.hadTax;
  if (!afresh && isRecent && isSame) return last;

  const returnUrl = `${publicUrlOf(req, services.config)}/shop/`;
  const found = await probe((await cards.stripe()).stripe, meta, returnUrl);
  let heardOf: string | undefined;
  for (let n = 0; n < eventLooks && found.sessionId && heardOf !== found.sessionId; n++) {
    await sleep(betweenLooksMs);
    heardOf = (await reads.one(checkKey))?.heardOf;
  }
  await saveFields(reads, checkKey, { ...found, ...tried, atMs: clock.now() });
  return { ...found, heardOf };
}
