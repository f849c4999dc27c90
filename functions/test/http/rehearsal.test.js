import { expect } from 'chai';
import { eventually, useShop } from '../support/shop.js';

describe('an instance before the opening', () => {
  const shop = useShop({ apart: true });
  const warmUps = () =>
    shop.servers[0].child.lines.filter((line) => line.includes('warmed_up')).map(JSON.parse);

  async function openIn(ms) {
    const { opens_at } = await shop.root.ok('PATCH', '/admin/sale', {
      opens_at: new Date(Date.now() + ms),
    });
    await pollFor(opens_at);
    return opens_at;
  }

  async function pollFor(opensAt) {
    await shop.skip(1_000);
    expect(await shop.api.ok('GET', '/sale')).to.include({ opens_at: opensAt });
  }

  it('sends itself early orders in the last two minutes, once, and they change nothing', async () => {
    for (const ms of [3_600_000, -1_000]) await openIn(ms);
    const opensAt = await openIn(110_000);
    await pollFor(opensAt);
    await eventually(() => expect(warmUps()).to.not.be.empty, 60_000);
    // A second would have ended beside the first.
    await pollFor(opensAt);
    expect(warmUps()).to.have.length(1);
    expect(warmUps()[0]).to.include({ requests: 4_000, answer: 'SALE_NOT_OPEN' });
    expect(await shop.root.ok('GET', '/admin/orders')).to.deep.equal([]);
  });
});
