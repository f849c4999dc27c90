import { expect } from 'chai';
import { busy, pack, Refusal, tooMany, unpack } from '../../../lib/engine/refusal.js';
import { mustRepeat } from '../../../lib/client/error.js';
import { asJson, at, MemoryShop } from '../../support/memory-shop.js';

describe('retrying a request', () => {
  it('is a must when no reply came, or one that leaves the outcome open', () => {
    const statuses = [0, 200, 403, 408, 429, 499, 500, 503];
    expect(statuses.filter((status) => mustRepeat(status))).to.deep.equal([0, 408, 429, 500, 503]);
  });

  it("is not needed after the shop's own 500", () => {
    expect(mustRepeat(500, 'INTERNAL_ERROR')).to.equal(false);
  });

  it('waits whole seconds, rounded up, and at least one', () => {
    const waits = [0, 1_000, 1_001].map((waitMs) => tooMany('', waitMs).retryAfterSeconds);
    expect(waits).to.deep.equal([1, 1, 2]);
  });

  it('gets back the very result or refusal that was kept', () => {
    const kept = (outcome) => unpack(asJson(pack(outcome)));
    expect([null, { code: 'a result' }].map(kept)).to.deep.equal([null, { code: 'a result' }]);
    expect(kept(busy('slow')))
      .to.be.instanceOf(Refusal)
      .and.deep.equal({ code: 'SERVICE_BUSY', detail: 'slow', retryAfterSeconds: 1 });
  });

  it('has commands that only refuse or tell the time, for a key to keep', () => {
    const [shop, refusal] = [new MemoryShop(), { code: 'ITEM_NOT_FOUND', detail: 'item 7' }];
    expect(shop.send('refuse', refusal)).to.deep.equal(refusal);
    expect(shop.send('tellTime', {})).to.equal(at(0));
  });
});
