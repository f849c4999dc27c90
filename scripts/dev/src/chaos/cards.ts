import { setTimeout as sleep } from 'node:timers/promises';
import type { Fault } from '#cli/pretend/api.js';
import { PretendStripe } from '#cli/pretend/stripe.js';
import { command } from '#functions/store';
import { generateUsers, type LabClient } from '../lab/lab.js';
import { Receiver } from '../lab/receiver.js';
import { Scheduler } from '../lab/scheduler.js';
import type { Aftermaths } from './card-aftermath.js';
import { payByCard } from './card-buyer.js';
import { verifyCards } from './card-verify.js';
import { queueFigures, type PageWait } from './page-waits.js';
import { countIn, expectCodes, type Play, type PlayOptions } from './play.js';
import { chance } from './random.js';

const items = 20;
/** A lost event is found by going through them all, at Stripe's rate, so more buyers take longer. */
const settlingMs = { least: 180_000, aBuyer: 250 };
/** By the seed: with no decimals, two and three. */
const currencies = ['JPY', 'USD', 'KWD'];
/** It stands for Stripe's day, and is longer than any call. */
const keysLastMs = 30_000;
const shippingRates = [
  { name: 'Home', amount: 300, countries: ['GB'], freeFrom: 1_300 },
  { name: 'Abroad', amount: 700, countries: ['DE', 'US'] },
  { name: 'Express', amount: 1_500, countries: ['DE'] },
];
/** Out of a hundred calls. */
const stripeFaults = Object.entries({ busy: 5, fail: 2, 'fail after': 2, 'hang up': 1 }).flatMap(
  ([fault, times]) => Array<Fault>(times).fill(fault as Fault),
);

/** Buyers pay through an unreliable Stripe, and an unreliable receiver is told of every order. */
export async function cardPlay(lab: LabClient, { purchases, seed }: PlayOptions): Promise<Play> {
  const stock = (id: number): number => (id === 1 ? Math.ceil(purchases / 50) : 2 * purchases);
  const offered = Array.from({ length: items }, (_, n) => ({
    id: n + 1,
    price: 500 + 10 * n,
    stock: stock(n + 1),
  }));
  const [stripe, receiver] = await Promise.all([PretendStripe.start(), Receiver.start()]);
  const sale = {
    ...(await lab.sale({ users: generateUsers(purchases, 0), items: offered })),
    env: stripe.env,
  };
  const edit = {
    currency: currencies[seed % currencies.length],
    ...{ shippingRates, promotionCodes: true },
    tax: seed % 2 ? 'exclusive' : 'inclusive',
    keepAmounts: true,
    payment: 'stripe',
    paymentWindowSeconds: 20,
    opensAtMs: Date.now(),
  } as const;
  await sale.store.submit(command('changeSale', { edit, by: 'chaos' }));

  const counts: Record<string, number> = {};
  const waits: PageWait[] = [];
  const aftermaths: Aftermaths = new Map();
  let rolls = 0;
  const roll = (): number => chance(seed, 'stripe', rolls++);
  stripe.faultFor = () => {
    const fault = stripeFaults[Math.floor(roll() * 100)];
    if (fault) countIn(counts, `Stripe: ${fault}`);
    return fault;
  };
  // A late event is overtaken by those that follow it.
  stripe.delaysFor = () => {
    const fates = { lost: [], doubled: [0, roll() * 3_000], late: [roll() * 25_000], prompt: [0] };
    const fate = (['lost', 'doubled', 'late'] as const)[Math.floor(roll() * 6)] ?? 'prompt';
    countIn(counts, `events ${fate}`);
    return fates[fate];
  };
  receiver.statusFor = () => (roll() < 0.03 ? 500 : 204);
  let scheduler: Scheduler;
  const forgetting = setInterval(() => {
    const keys = [...stripe.kept.keys()];
    setTimeout(() => keys.forEach((key) => stripe.kept.delete(key)), keysLastMs).unref();
  }, keysLastMs / 3).unref();

  return {
    sale,
    async begin(cluster, root) {
      stripe.shopUrls = cluster.urls;
      await receiver.join({ ok: async (...call) => expectCodes<object>(await root(...call)) });
      scheduler = await Scheduler.start(cluster.optionsForTidy);
    },
    visit: (visitor) =>
      payByCard(visitor, stripe.account, { seed, items, counts, waits, aftermaths }),
    async withFault(number) {
      if (number % 9 !== 4) return;
      countIn(counts, 'kills of the scheduled function');
      await scheduler.restart();
    },
    /** The faults go on while the shop is given time to settle. */
    async end(stopShop) {
      const endedAtMs = Date.now();
      const giveUpAtMs = endedAtMs + Math.max(settlingMs.least, purchases * settlingMs.aBuyer);
      let verdict = await verifyCards(sale.store, stripe.account, receiver, aftermaths);
      while (verdict.problems.length > 0 && Date.now() < giveUpAtMs) {
        await sleep(3_000);
        verdict = await verifyCards(sale.store, stripe.account, receiver, aftermaths);
      }
      counts['seconds to settle'] = Math.round((Date.now() - endedAtMs) / 1_000);
      clearInterval(forgetting);
      await Promise.all([scheduler.stop(), stopShop()]);
      for (const server of [stripe, receiver]) server.stop();
      return {
        ...verdict,
        counts: { ...counts, ...verdict.counts, ...queueFigures(waits, stripe.gate) },
      };
    },
  };
}
