import { mock } from 'node:test';
import { setImmediate as settle } from 'node:timers/promises';
import { expect } from 'chai';
import { Draw } from '../../lib/features/line/rules/draw.js';
import { busy, buyer, html, lost, refusal, silence, usePretendShop } from './pretend-shop.js';

const seed = '5'.repeat(64);
const yearMs = 365 * 86_400_000;
/** By the shop's clock, which this device's is a year ahead of. */
const inSeconds = (seconds) => new Date(Date.now() - yearMs + seconds * 1_000).toISOString();

describe('the client in line', () => {
  const pretend = usePretendShop();
  const { answer, client, outcomeOf, pass, sentTo, timesOf } = pretend;
  const secondsOf = (route) => timesOf(route).map((ms) => ms / 1_000);
  let line;
  let place;

  beforeEach(() => {
    line = {
      called: 0,
      stock: 'available',
      seed,
      seed_hash: 'a',
      closes_at: null,
      poll_after_seconds: 3,
    };
    place = { state: 'waiting', ticket: 1, position: 5_000, poll_after_seconds: 20 };
    answer('GET /sale', () => ({
      id: 1,
      now: inSeconds(0),
      line: { turn_seconds: 120, per_minute: 600 },
    }));
    answer('GET /line', () => line);
    answer('GET /line/me', () => place);
  });

  async function watching(shop = client()) {
    const seen = [];
    const watch = shop.line.watch((status) => seen.push(status));
    await pass(0);
    return { shop, watch, seen };
  }

  it('asks mostly what a CDN can answer, at a pace of its own, until it is stopped', async () => {
    pretend.random = 0.5;
    const { watch } = await watching();
    await pass(100_000, 500);
    expect(secondsOf('GET /line').slice(0, 3)).to.deep.equal([0, 3.5, 7]);
    expect(secondsOf('GET /line/me')).to.deep.equal([0, 90]);
    expect(sentTo('GET /line').filter(({ headers }) => 'Access-Token' in headers)).to.deep.equal(
      [],
    );
    const count = pretend.sent.length;
    watch.stop();
    watch.refresh();
    await pass(10_000);
    expect(pretend.sent).to.have.length(count);
  });

  it('asks for the place as the last 100 are called, and at its own pace once passed over', async () => {
    line.called = 4_890;
    await watching();
    for (const called of [4_899, 4_900, 4_900, 5_000]) {
      line.called = called;
      await pass(3_000);
    }
    await pass(41_000);
    expect(secondsOf('GET /line/me')).to.deep.equal([0, 6, 12, 32, 52]);
  });

  it('asks at a moment of its own when the calls jump past a crowd', async () => {
    await watching();
    [line.called, pretend.random] = [9_000, 0.5];
    await pass(20_000);
    expect(secondsOf('GET /line/me')).to.deep.equal([0, 13]);
  });

  it('leaves the opening to the first 20,000, by the position that the shop will give', async () => {
    const position = Draw.of(seed, 100_000).positionOf(1);
    place = { state: 'before_opening', ticket: 1, position: null, poll_after_seconds: 100 };
    line.seed = null;
    const { watch, seen } = await watching();
    const placesAskedAt = async (called) => {
      Object.assign(line, { seed, joined_before_opening: 100_000, called });
      seen.length = 0;
      watch.refresh('ifDue');
      // The shuffle's cipher runs on another thread.
      while (!seen.at(-1)?.isInStep) await settle();
      return sentTo('GET /line/me').length;
    };
    expect(await placesAskedAt(position - 20_001)).to.equal(1);
    expect(await placesAskedAt(position - 20_000)).to.equal(2);
  });

  it("asks as a turn ends, by the shop's clock", async () => {
    Object.assign(place, { state: 'called', turn_ends_at: inSeconds(7) });
    await watching();
    await pass(8_000);
    expect(secondsOf('GET /line/me')).to.deep.equal([0, 7]);
  });

  it('backs off, heeds Retry-After, and is out of touch from the second failure', async () => {
    answer('GET /line', lost, silence, busy(45), lost, lost, line);
    const { seen } = await watching();
    await pass(100_000, 1_000);
    expect(secondsOf('GET /line')).to.deep.equal([0, 2, 16, 61, 77, 97, 100]);
    const ends = seen.filter(({ isOutOfTouch }) => isOutOfTouch !== undefined);
    expect(ends.slice(0, 2).map(({ isOutOfTouch }) => isOutOfTouch)).to.deep.equal([false, true]);
    expect(ends.at(-1)).to.include({ isOutOfTouch: false, error: undefined });
  });

  for (const [when, seconds] of Object.entries({
    now: [0, 1],
    soon: [0, 2.2],
    twice: [0, 1, 4],
    ifDue: [0],
  })) {
    it(`reads the place ${when} when told to`, async () => {
      const { watch } = await watching();
      await pass(1_000);
      watch.refresh(when);
      await pass(10_000);
      expect(secondsOf('GET /line/me')).to.deep.equal(seconds);
    });
  }

  it('trusts the reply to its own write over a read that was under way', async () => {
    const { shop, watch, seen } = await watching();
    const slow = Promise.withResolvers();
    answer('GET /line/me', () => slow.promise, refusal(404, 'NOT_IN_LINE'));
    answer('DELETE /line/me', refusal(404, 'NOT_IN_LINE'));
    watch.refresh();
    await pass(0);
    await shop.line.leave();
    slow.resolve(place);
    await pass(0);
    expect(seen.at(-1).place).to.equal(null);
  });

  for (const [name, change] of Object.entries({
    'a new line': () => (line.seed_hash = 'b'),
    'another buyer': (shop) => (shop.auth.session = { ...buyer, user_id: 8 }),
  })) {
    it(`reads the place afresh for ${name}`, async () => {
      const { shop, seen } = await watching();
      change(shop);
      place.ticket = 2;
      await pass(3_000);
      expect(seen.at(-1).place.ticket).to.equal(2);
    });
  }

  it("tells no watch of a place that was the last buyer's", async () => {
    const { shop, seen } = await watching();
    const slow = Promise.withResolvers();
    answer('POST /line', () => slow.promise);
    const joining = shop.line.join();
    shop.auth.session = { ...buyer, user_id: 8 };
    await pass(3_000);
    slow.resolve({ ...place, ticket: 2 });
    await joining;
    expect(seen.at(-1).place.ticket).to.equal(1);
  });

  it("does not wait on for another buyer's turn", async () => {
    const shop = client();
    const call = shop.line.waitForTurn();
    await pass(0);
    shop.auth.session = { ...buyer, user_id: 8 };
    place = { ...place, state: 'called' };
    expect(await outcomeOf(call)).to.include({ code: 'INVALID_ACCESS_TOKEN' });
  });

  it('keeps to the pace of a line that was added after the sale was read', async () => {
    const [shop, sale] = [client(), { id: 1, now: inSeconds(0) }];
    answer('GET /sale', { ...sale, line: null }, { ...sale, line: { per_minute: 600 } });
    await shop.sale.get();
    [line.called, pretend.random] = [4_890, 0.5];
    await watching(shop);
    line.called = 4_900;
    await pass(20_000);
    expect(secondsOf('GET /line/me')).to.deep.equal([0, 3.5]);
  });

  it('waits for a turn through failures and a size that has gone, and then asks no more', async () => {
    Object.assign(line, { called: 5_000, stock: 'all_reserved' });
    const called = { ...place, state: 'called' };
    answer('GET /line/me', { ...place, short: [1] }, lost, refusal(500, 'INTERNAL_ERROR'), called);
    expect(await outcomeOf(client().line.waitForTurn())).to.deep.equal(called);
    const count = pretend.sent.length;
    await pass(10_000);
    expect(pretend.sent).to.have.length(count);
  });

  it("waits through a proxy's refusal, unless the line was never found at that URL", async () => {
    answer('GET /line', html(404), line, html(403), html(302), { ...line, called: 5_000 });
    expect(await outcomeOf(client().line.waitForTurn())).to.include({ status: 404 });
    answer('GET /line/me', place, { ...place, state: 'called' });
    expect(await outcomeOf(client().line.waitForTurn())).to.include({ state: 'called' });
  });

  for (const hours of [2, -2]) {
    it(`sees the turn though the device's clock is moved by ${hours} hours meanwhile`, async () => {
      const trueNow = Date.now.bind(Date);
      answer('GET /sale', () => ({ id: 1, now: new Date(trueNow()).toISOString(), line: {} }));
      Object.assign(line, { called: 5_000, closes_at: new Date(trueNow() + 3_600_000) });
      const shop = client();
      const call = shop.line.waitForTurn();
      const startedAt = performance.now() - trueNow();
      await pass(1_000);
      mock.method(performance, 'now', () => startedAt + trueNow());
      mock.method(Date, 'now', () => trueNow() + hours * 3_600_000);
      await pass(10_000);
      place.state = 'called';
      expect(await outcomeOf(call, 21_000)).to.include({ state: 'called' });
      expect(shop.sale.now()).to.equal(trueNow());
      expect(sentTo('GET /sale')).to.have.length(2);
    });
  }

  it("takes up the next sale's terms with its line", async () => {
    await watching();
    answer('GET /sale', () => ({ id: 2, now: inSeconds(0), line: { per_minute: 60_000 } }));
    line.seed_hash = 'b';
    await pass(3_000);
    [line.called, pretend.random] = [4_950, 0.5];
    await pass(3_000);
    expect(secondsOf('GET /line/me')).to.deep.equal([0, 3, 6]);
  });

  for (const [code, arrange] of [
    ['SOLD_OUT', () => (line.stock = 'sold_out')],
    ['SALE_CLOSED', () => (line.closes_at = inSeconds(10))],
    ['SALE_CLOSED', () => ([place.state, line.closes_at] = ['missed', inSeconds(0.5)])],
    ['TURN_MISSED', () => ([place.state, line.closes_at] = ['missed', inSeconds(10)])],
    ['ORDER_OUT_OF_LIMIT', () => (place.state = 'ordered')],
    ['NOT_IN_LINE', () => answer('GET /line/me', refusal(404, 'NOT_IN_LINE'))],
    ['NO_LINE', () => answer('GET /line', refusal(404, 'NO_LINE'))],
    ['ACCOUNT_BANNED', () => answer('GET /line/me', refusal(403, 'ACCOUNT_BANNED'))],
    ['INVALID_ACCESS_TOKEN', (shop) => shop.auth.signOut()],
  ]) {
    it(`ends a wait with ${code}`, async () => {
      const shop = client();
      await arrange(shop);
      expect(await outcomeOf(shop.line.waitForTurn(), 15_000)).to.include({
        code,
        isTransient: false,
      });
    });
  }

  it('waits on with no stock if it is asked to, or before the shuffle, until an abort', async () => {
    const stop = new AbortController();
    line.stock = 'sold_out';
    const call = client().line.waitForTurn({ waitForRestock: true, signal: stop.signal });
    expect(await outcomeOf(call, 10_000)).to.equal(undefined);
    stop.abort();
    expect(await outcomeOf(call, 0)).to.equal(stop.signal.reason);
    line.seed = null;
    expect(await outcomeOf(client().line.waitForTurn(), 10_000)).to.equal(undefined);
  });

  it("repeats a join with its bot token, and is not misled by an instance that hasn't heard", async () => {
    const shop = client();
    answer('POST /line', refusal(503, 'BOT_CHECK_UNAVAILABLE'), place);
    await outcomeOf(shop.line.join({ cart_id: 'c', bot_token: 't' }));
    expect(sentTo('POST /line')[1].body).to.equal('{"cart_id":"c","bot_token":"t"}');
    const heardAtMs = Date.now() + 1_000;
    answer('GET /line/me', () => ({
      ...place,
      state: Date.now() < heardAtMs ? 'missed' : 'called',
    }));
    expect(await outcomeOf(shop.line.waitForTurn())).to.include({ state: 'called' });
  });
});
