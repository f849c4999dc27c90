import { expect } from 'chai';
import {
  mostJumpedMs,
  mostOvertakenMs,
  mostOvertakers,
} from '../../../../scripts/dev/lib/chaos/page-waits.js';
import { trafficKey } from '../../../lib/features/cards/documents.js';
import { turnOf } from '../../../lib/features/cards/rules/page-queue.js';
import { at, MemoryShop, mug } from '../../support/memory-shop.js';

const terms = { currency: 'USD', returnUrl: 'https://shop.test/', shippingCountries: null };

/**
 * A crowd with twenty seconds to pay all ask at once, and come back when they are told, up to half as
 * late again. Stripe takes 300 ms. Returns when each got their page, and when Stripe was called.
 * With `isRefunding`, 200 other calls a second are asked for meanwhile.
 */
function rush(size, options = {}) {
  const {
    hasGone = () => false,
    isDown = () => false,
    isStalled,
    isSandbox,
    isRefunding,
  } = options;
  const shop = new MemoryShop({ currency: 'USD', paymentWindowSeconds: 20 });
  shop.editItem(mug, { addStock: size });
  const [agenda, callsAtMs, othersAtMs, waits, told] = [[], [], [], [], []];
  const later = (atMs, step) => agenda.push({ atMs, step });
  let turns = 0;
  const lateness = () => 1 + ((++turns * 0.618) % 1) / 2;

  function ask(n, own) {
    const { turn, payment, code } = shop.send('beginCheckout', {
      ...own,
      terms: { ...terms, isSandbox },
    });
    expect(code, `buyer ${n} at ${shop.nowMs - at(0)} ms`).to.equal(undefined);
    told[n] ??= turn.waitMs ?? 0;
    const again = (seconds) => later(shop.nowMs + seconds * 1_000 * lateness(), () => ask(n, own));
    if (!turn.atMs) return hasGone(n) || again(turn.pollSeconds);
    callsAtMs.push(turn.atMs);
    later(turn.atMs + 300, () => {
      if (isDown(shop.nowMs - at(0))) return again(1);
      const session = { id: `cs_${n}`, url: 'u', attempt: payment.request.attempt };
      shop.ok('attachSession', { ...own, session, isSandbox });
      waits.push({ n, askedAtMs: n, gotAtMs: shop.nowMs - at(0), order: shop.order(own.orderId) });
    });
  }

  function refund() {
    for (const endpoint of ['intent', 'refunds', 'disputes', 'refund']) {
      const atMs = shop.send('bookCall', { endpoint, isSandbox });
      if (!atMs.code) othersAtMs.push(atMs);
    }
    if (waits.length < size) later(shop.nowMs + 20, refund);
  }

  if (isRefunding) later(at(0), refund);
  for (let n = 0; n < size; n++) {
    const userId = 100 + n;
    shop.addBuyer(userId, `buyer${n}`);
    const orderId = shop.place(userId, { [mug]: 1 });
    later(at(0) + n / 10, () => ask(n, { userId, orderId }));
  }
  while (agenda.length > 0) {
    const next = agenda.reduce((first, each, n) => (each.atMs < agenda[first].atMs ? n : first), 0);
    const [{ atMs, step }] = agenda.splice(next, 1);
    shop.nowMs = Math.round(atMs);
    if (isStalled?.(atMs - at(0))) later(atMs + 500 * lateness(), step);
    else step();
  }
  const mostInASecond = (all) =>
    Math.max(...all.map((from) => all.filter((ms) => ms >= from && ms < from + 1_000).length));
  return {
    waits,
    told,
    busiest: mostInASecond(callsAtMs),
    busiestOfAccount: mostInASecond([...callsAtMs, ...othersAtMs]),
    lastMs: waits.at(-1).gotAtMs,
    overtakenMs: mostOvertakenMs(waits),
  };
}

describe('the queue for payment pages', () => {
  it('is measured by how much sooner an overtaker was served, and how much later they asked', () => {
    const waits = [
      { askedAtMs: 0, gotAtMs: 100 },
      { askedAtMs: 1, gotAtMs: 10 },
      { askedAtMs: 30, gotAtMs: 95 },
      { askedAtMs: 90, gotAtMs: 101 },
    ];
    expect([mostOvertakenMs(waits), mostJumpedMs(waits)]).to.deep.equal([90, 30]);
  });

  it("opens them in order of asking, at Stripe's rate, and keeps each buyer's time to pay", () => {
    const { waits, told, busiest, lastMs, overtakenMs } = rush(750);
    expect([waits.length, busiest]).to.deep.equal([750, 25]);
    expect(lastMs).to.be.within(30_000, 32_000);
    expect(overtakenMs).to.be.below(2_500);
    for (const { n, gotAtMs, order } of waits) {
      expect(order.expiresAtMs - at(0) - gotAtMs).to.be.within(19_500, 20_000);
      if (told[n]) expect(gotAtMs).to.be.closeTo(told[n], 3_000);
    }
  });

  it('loses no time to those who have gone', () => {
    const { waits, lastMs } = rush(400, { hasGone: (n) => n % 2 === 1 });
    expect(lastMs).to.be.below(waits.length * 40 * 1.4);
  });

  it('gets to the last buyer, though all before them have gone', () => {
    expect(rush(400, { hasGone: (n) => n < 399 }).lastMs).to.be.within(10_000, 25_000);
  });

  it('keeps its order and its rate through an outage of Stripe', () => {
    const { waits, busiest } = rush(400, {
      isDown: (ms) => ms > 2_000 && ms < 22_000,
    });
    expect([waits.length, busiest]).to.deep.equal([400, 25]);
    expect(mostOvertakers(waits)).to.be.below(100);
  });

  it('keeps them through a stall of the shop', () => {
    const { waits, busiest } = rush(400, { isStalled: (ms) => ms > 2_000 && ms < 12_000 });
    expect(busiest).to.equal(25);
    expect(mostOvertakers(waits)).to.be.below(100);
  });

  it("keeps them beside more refunds than Stripe's account can take", () => {
    const { lastMs, overtakenMs, busiestOfAccount } = rush(400, { isRefunding: true });
    expect(lastMs).to.be.below(18_000);
    expect(overtakenMs).to.be.below(2_500);
    expect(busiestOfAccount).to.be.within(90, 100);
    const inSandbox = rush(100, { isRefunding: true, isSandbox: true });
    expect(inSandbox.lastMs).to.be.below(12_000);
    expect(inSandbox.busiestOfAccount).to.be.within(20, 25);
  });

  it('leaves a sandbox room for the calls that settle them', () => {
    expect(rush(100, { isSandbox: true }).busiest).to.equal(10);
  });
});

describe("a ticket's turn, when the front is at 100 of 5,000", () => {
  /** `freeIn` is the seconds until Stripe can be asked for another page. */
  function shopWith(freeIn) {
    const shop = new MemoryShop();
    const times = { firstAtMs: 0, lastAtMs: 0 };
    shop.set(trafficKey, { freeAtMs: { open: at(freeIn) }, issued: 5_000, front: 100, ...times });
    return shop;
  }
  const turn = (shop, ticket, isRetry) =>
    shop.run([(draft) => turnOf(draft, ticket, {}, isRetry)])[0].outcome;

  it('has come if the front has reached it', () => {
    expect(turn(shopWith(1), 100)).to.deep.equal({ atMs: at(1) });
  });

  it('is otherwise told the wait, and to ask again in a third of it, or within ten seconds', () => {
    expect([101, 550, 5_000].map((ticket) => turn(shopWith(1), ticket))).to.deep.equal([
      { waitMs: 1_040, pollSeconds: 1 },
      { waitMs: 19_000, pollSeconds: 6 },
      { waitMs: 197_000, pollSeconds: 10 },
    ]);
  });

  it("comes nearer by a second's worth in a quiet queue, which is polled each second", () => {
    for (const freeIn of [-1, -30]) {
      expect(turn(shopWith(freeIn), 550)).to.deep.equal({ waitMs: 17_000, pollSeconds: 1 });
    }
  });

  it('has come for anyone once nobody has asked for half a minute', () => {
    expect(turn(shopWith(-30.001), 5_000)).to.deep.equal({ atMs: at(0) });
  });

  it("goes ahead of the backlog for a retry, at a quarter of the rate and at others' cost", () => {
    const shop = shopWith(2);
    const instants = [true, true, false].map((isRetry) => turn(shop, 1, isRetry).atMs);
    expect(instants).to.deep.equal([0, 0.16, 2.08].map(at));
  });

  it("takes a retry from the other calls' share, since the pages' own is booked", () => {
    const nextCallAfter = (isRetry) => {
      const shop = shopWith(2);
      turn(shop, 1, isRetry);
      return shop.send('bookCall', { endpoint: 'look' }) - at(0);
    };
    expect([false, true].map(nextCallAfter)).to.deep.equal([0, 15]);
  });
});

describe('other calls to Stripe', () => {
  let shop;
  const book = (endpoint, isSandbox) => shop.send('bookCall', { endpoint, isSandbox });
  const inFirstSecond = (instants) => instants.filter((ms) => ms < at(1)).length;
  const times = (length, task) => Array.from({ length }, (_, n) => task(n));
  beforeEach(() => (shop = new MemoryShop()));

  it('are 25 a second to an endpoint, and are put off if they would wait over three seconds', () => {
    const instants = times(77, () => book('look'));
    expect([inFirstSecond(instants), instants[75], instants[76].code]).to.deep.equal([
      25,
      at(3),
      'PAYMENT_UNAVAILABLE',
    ]);
    expect(book('close')).to.be.below(at(1.1));
  });

  it('are still made to find a payment or close a page, when refunds are being put off', () => {
    const refunds = times(300, (n) => book(['intent', 'refunds', 'disputes', 'refund'][n % 4]));
    expect(refunds.at(-1).code).to.equal('PAYMENT_UNAVAILABLE');
    const instants = times(30, (n) => book(['look', 'close', 'events'][n % 3]));
    expect(instants.filter((it) => it.code)).to.deep.equal([]);
  });

  it("leave the pages their share of the account's limit, which is lower in a sandbox", () => {
    expect(inFirstSecond(times(150, (n) => book(`endpoint ${n % 6}`)))).to.equal(70);
    shop = new MemoryShop();
    expect(inFirstSecond(times(50, (n) => book(`endpoint ${n % 6}`, true)))).to.equal(14);
  });
});
