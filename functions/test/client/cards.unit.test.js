import { expect } from 'chai';
import { lost, refusal, usePretendShop } from './pretend-shop.js';

const checkout = 'POST /orders/o/checkout';
const queued = refusal(503, 'PAYMENT_UNAVAILABLE', { 'Retry-After': 40, 'X-Wait-Seconds': 300 });
const page = { url: 'https://pay.test/' };

describe("the client's way to a payment page", () => {
  const { answer, client, keysOf, outcomeOf, pass, sentTo, timesOf } = usePretendShop();

  it("waits for as long as it takes, at the shop's pace, and says how long", async () => {
    answer(checkout, lost, ...Array(6).fill(queued), page);
    const waits = [];
    const onWait = ({ waitSeconds }) => waits.push(waitSeconds);
    expect(await outcomeOf(client().orders.checkout('o', {}, { onWait }), 300_000)).to.deep.equal(
      page,
    );
    expect(timesOf(checkout).map((ms) => ms / 1_000)).to.deep.equal([
      0, 3, 43, 83, 123, 163, 203, 243,
    ]);
    expect(waits).to.deep.equal([undefined, ...Array(6).fill(300)]);
    expect(keysOf(checkout)).to.deep.equal(Array(8).fill(undefined));
  });

  for (const [code, status] of Object.entries({ SHOP_MISCONFIGURED: 503, ORDER_CLOSED: 409 })) {
    it(`ends at ${code}`, async () => {
      answer(checkout, queued, refusal(status, code), page);
      expect(await outcomeOf(client().orders.checkout('o'))).to.include({ code });
    });
  }

  it('ends at an abort', async () => {
    const stop = new AbortController();
    answer(checkout, queued);
    const call = client().orders.checkout('o', {}, { signal: stop.signal });
    await pass(1_000);
    stop.abort();
    expect(await outcomeOf(call, 0)).to.equal(stop.signal.reason);
  });

  it('never gives the page of a country that the buyer has changed meanwhile', async () => {
    let country = 'GB';
    const changingTo = (next, reply) => () => ((country = next), reply());
    answer(
      checkout,
      changingTo('FR', queued),
      changingTo('DE', () => ({ url: 'FR' })),
      page,
    );
    expect(await outcomeOf(client().orders.checkout('o', () => ({ country })))).to.deep.equal(page);
    expect(sentTo(checkout).map(({ body }) => JSON.parse(body).country)).to.deep.equal([
      'GB',
      'FR',
      'DE',
    ]);
  });

  it('is as patient in confirming', async () => {
    answer(
      'POST /orders/o/confirm',
      ...Array(6).fill(lost),
      () => new Response(null, { status: 204 }),
    );
    expect(
      await outcomeOf(
        client()
          .orders.confirm('o')
          .then(() => 'done'),
      ),
    ).to.equal('done');
  });
});
