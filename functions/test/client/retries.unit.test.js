import { expect } from 'chai';
import { RushShop, RushShopError } from '../../lib/client/index.js';
import {
  busy,
  buyer,
  html,
  lost,
  refusal,
  root,
  silence,
  storeOf,
  usePretendShop,
} from './pretend-shop.js';

const paid = { order_id: 'o' };
const distinct = (values) => new Set(values).size;

describe("the client's retries", () => {
  const { answer, client, keysOf, outcomeOf, pass, sentTo, timesOf } = usePretendShop();

  for (const [name, failure] of Object.entries({
    'a lost reply': lost,
    'no reply in time': silence,
    "the shop's 504": refusal(504, 'OUTCOME_UNKNOWN'),
    "the platform's 429": html(429),
    "the platform's 500": html(500),
    'a 500 in JSON that is not ours': () => Response.json({ code: 500 }, { status: 500 }),
    "a hotel's sign-in page": html(200),
    'an empty 200': () => new Response(''),
  })) {
    it(`repeat a write under its key after ${name}`, async () => {
      answer('POST /pay', failure, paid);
      expect(await outcomeOf(client().orders.pay('o'))).to.deep.equal(paid);
      const [key, ...rest] = keysOf('POST /pay');
      expect(key).to.be.a('string');
      expect(rest).to.deep.equal([key]);
    });
  }

  for (const [code, failure] of Object.entries({
    BALANCE_INSUFFICIENT: refusal(403, 'BALANCE_INSUFFICIENT'),
    INTERNAL_ERROR: refusal(500, 'INTERNAL_ERROR'),
  })) {
    it(`stop at ${code}, and take a new key for the next call`, async () => {
      const shop = client();
      answer('POST /pay', failure, paid);
      const error = await outcomeOf(shop.orders.pay('o'));
      expect(error).to.be.instanceOf(RushShopError).and.include({ code, isTransient: false });
      await shop.orders.pay('o');
      expect(distinct(keysOf('POST /pay'))).to.equal(2);
    });
  }

  it('stop at a redirect, which is not followed', async () => {
    answer('POST /pay', html(301, { Location: 'https://elsewhere.test/' }), paid);
    const error = await outcomeOf(client().orders.pay('o'));
    expect(error).to.include({ code: 'UNEXPECTED_REPLY', isTransient: false });
    expect(sentTo('POST /pay')[0].redirect).to.equal('manual');
  });

  it('double the pause, end after five tries, and keep the key for the same call', async () => {
    const waits = [];
    const shop = client({ onRetry: (_, waitMs) => waits.push(waitMs) });
    answer('POST /pay', lost);
    const error = await outcomeOf(shop.orders.pay('o'));
    expect(timesOf('POST /pay')).to.deep.equal([0, 500, 1_500, 3_500, 7_500]);
    expect(waits).to.deep.equal([500, 1_000, 2_000, 4_000]);
    expect(error).to.include({ code: 'NETWORK', status: 0, isTransient: true });
    expect(error.cause).to.be.instanceOf(TypeError);
    answer('POST /pay', paid);
    await shop.orders.pay('o');
    expect(keysOf('POST /pay')).to.deep.equal(Array(6).fill(error.idempotencyKey));
    await shop.orders.pay('o');
    expect(distinct(keysOf('POST /pay'))).to.equal(2);
  });

  it('wait out Retry-After, in seconds or as a date, unless it is over 30 s', async () => {
    const dated = {
      Date: 'Tue, 01 Jan 2030 09:00:00 GMT',
      'Retry-After': 'Tue, 01 Jan 2030 09:00:05 GMT',
    };
    answer('GET /me', busy(30), html(429, dated), busy(31), {});
    expect(await outcomeOf(client().auth.me())).to.include({ retryAfterMs: 31_000 });
    expect(timesOf('GET /me')).to.deep.equal([0, 30_000, 35_000]);
    expect(keysOf('GET /me')).to.deep.equal([undefined, undefined, undefined]);
  });

  it('stop at an abort, in a try or between two, and keep the key', async () => {
    const shop = client();
    answer('POST /pay', silence, busy(20), paid);
    for (const reason of [new Error('In a try'), new Error('Between two')]) {
      const stop = new AbortController();
      const call = shop.orders.pay('o', {
        signal: stop.signal,
        maxTries: sentTo('POST /pay').length + 1,
      });
      await pass(1_000);
      stop.abort(reason);
      expect(await outcomeOf(call, 0)).to.equal(reason);
    }
    await outcomeOf(shop.orders.pay('o', { signal: AbortSignal.abort() }));
    await pass(30_000);
    expect(sentTo('POST /pay')).to.have.length(2);
    await shop.orders.pay('o');
    expect(distinct(keysOf('POST /pay'))).to.equal(1);
  });

  for (const [name, change] of Object.entries({
    'to another user': (shop) => (shop.auth.session = { ...buyer, user_id: 8 }),
    'into the next sale': (shop) => shop.sale.get(),
  })) {
    it(`carry no try and no key ${name}`, async () => {
      const shop = client();
      answer('GET /sale', { id: 1 }, { id: 2 });
      answer('POST /orders', busy(5), {});
      await shop.sale.get();
      const call = outcomeOf(shop.orders.create({ cart_id: 'c' }));
      await change(shop);
      expect(await call).to.include({ code: 'SERVICE_BUSY' });
      await shop.orders.create({ cart_id: 'c' });
      expect(distinct(keysOf('POST /orders'))).to.equal(2);
    });
  }

  it("keep root's key as the next sale begins, which that very write may have done", async () => {
    const shop = client({ maxTries: 1 }, root);
    answer('GET /sale', { id: 1 }, { id: 2 });
    answer('POST /admin/sales', lost);
    for (let n = 0; n < 2; n++) {
      await shop.sale.get();
      await outcomeOf(shop.request('POST', '/admin/sales', { body: {} }));
    }
    expect(distinct(keysOf('POST /admin/sales'))).to.equal(1);
  });

  it("forget a key at the next write, but a credit's not even at a reload or a lapse", async () => {
    const options = { maxTries: 1, keyStore: storeOf() };
    const post = (shop, path, body) => outcomeOf(shop.request('POST', path, { body }));
    const shop = client(options, root);
    answer('POST /credit', lost, lost, refusal(401, 'INVALID_ACCESS_TOKEN'), {});
    answer('POST /other', lost);
    for (let n = 0; n < 2; n++) {
      await post(shop, 'credit', { amount: 5 });
      await post(shop, 'other', {});
    }
    for (let n = 0; n < 2; n++) await post(client(options, root), 'credit', { amount: 5 });
    expect([keysOf('POST /credit'), keysOf('POST /other')].map(distinct)).to.deep.equal([1, 2]);
    expect(options.keyStore.get()).to.deep.equal([]);
  });

  it('take two like writes at once for two from a program, and for one from a page', async () => {
    answer('POST /carts', { cart_id: 'c' });
    for (const shop of [client(), client({ keyStore: storeOf() })])
      await Promise.all([shop.carts.create(), shop.carts.create()]);
    const keys = keysOf('POST /carts');
    expect([keys.slice(0, 2), keys.slice(2)].map(distinct)).to.deep.equal([2, 1]);
  });

  it('keep the key of each write that failed beside others, alike or not', async () => {
    const shop = client({ maxTries: 1 });
    const late = Promise.withResolvers();
    const add = (item_id) => outcomeOf(shop.carts.add('c', { item_id, count: 1 }));
    answer('PATCH /carts/c', () => late.promise, lost, lost, {});
    const twin = add(1);
    await Promise.all([add(1), add(2)]);
    late.resolve({});
    await twin;
    for (const id of [1, 2]) await add(id);
    const keys = keysOf('PATCH /carts/c');
    expect(keys.slice(3)).to.deep.equal(keys.slice(1, 3));
  });

  it("send a file as it is, and never under another file's key", async () => {
    const shop = client({ maxTries: 1 }, root);
    const [picture, other] = [new Blob(['a'], { type: 'image/png' }), new Blob(['b'])];
    answer('PUT /file', lost);
    for (const body of [picture, picture, other])
      await outcomeOf(shop.request('PUT', 'file', { body }));
    const [first, again, last] = sentTo('PUT /file');
    expect(first.body).to.equal(picture);
    expect(first.headers).to.include({ 'Content-Type': 'image/png' }).and.deep.equal(again.headers);
    expect(last.headers['Idempotency-Key']).to.not.equal(first.headers['Idempotency-Key']);
  });

  it("use a key that is given, however long, and one made from the cart's id for each of its lines", async () => {
    answer('POST /carts', { cart_id: 'c/d' });
    answer('PATCH /carts/c%2Fd', () => new Response(null, { status: 204 }));
    const items = [1, 2].map((item_id) => ({ item_id, count: 1 }));
    const idempotencyKey = 'k'.repeat(255);
    await client().carts.create({ items }, { idempotencyKey });
    expect(keysOf('POST /carts')).to.deep.equal([idempotencyKey]);
    expect(keysOf('PATCH /carts/c%2Fd')).to.deep.equal(['c/d/0', 'c/d/1']);
  });

  it('are not spent on a URL or a key that cannot work', async () => {
    expect(() => new RushShop('localhost:8000')).to.throw(TypeError, 'http or https URL');
    for (const idempotencyKey of ['', '键', 'k'.repeat(256)])
      expect(await outcomeOf(client().orders.pay('o', { idempotencyKey }), 0)).to.be.instanceOf(
        TypeError,
      );
  });
});

describe("the client's calls", () => {
  const pretend = usePretendShop();
  const { answer, client, outcomeOf, sentTo, timesOf } = pretend;

  it('come back at moments of their own', async () => {
    pretend.random = 0.75;
    answer('GET /me', busy(2), {});
    await outcomeOf(client().auth.me());
    expect(timesOf('GET /me')).to.deep.equal([0, 2_300]);
  });

  it("give a refusal's detail in its message, or the caller's own words", async () => {
    answer('GET /me', refusal(400, 'MALFORMED_JSON', { 'X-Error-Detail': 'count' }));
    expect(await outcomeOf(client().auth.me())).to.include({
      message: 'No (count)',
      detail: 'count',
    });
    const shop = client({ language: 'zh', describeError: ({ message }) => `${message}!` });
    expect(await outcomeOf(shop.auth.me())).to.include({ message: 'No!' });
    const languages = sentTo('GET /me').map(({ headers }) => headers['Accept-Language']);
    expect(languages).to.deep.equal(['en', 'zh']);
  });

  it("page through a list under the caller's prefix, and keep a query's text as text", async () => {
    const headers = { Link: '</orders?limit=2&after=a%26b>; rel="next"' };
    answer('GET /orders', () => Response.json([1, 2], { headers }), lost, [3]);
    const list = client().list('/orders?limit=2', { query: { q: 'x&y#', sale: undefined } });
    expect(await outcomeOf(Array.fromAsync(list))).to.deep.equal([1, 2, 3]);
    expect(sentTo('GET /orders')[2].url).to.equal(
      'https://shop.test/api/orders?q=x%26y%23&limit=2&after=a%26b',
    );
  });

  it('ask for a sign-in link only once', async () => {
    answer('POST /login/link', lost);
    expect(await outcomeOf(client().auth.sendLink({ email: 'a@b.c' }))).to.include({
      code: 'NETWORK',
    });
    expect(sentTo('POST /login/link')).to.have.length(1);
  });
});
