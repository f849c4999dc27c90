import { expect } from 'chai';
import { expectSignedOut } from '../../../functions/test/support/common.js';
import { aheadBy } from '../../../functions/test/support/clock.js';
import { getFirebase } from '../../../functions/test/support/lab.js';
import { eventually, useShop } from '../../../functions/test/support/shop.js';
import { useCli } from './cli.js';

describe('commands from a machine whose clock is wrong', () => {
  const cli = useCli();
  const shop = useShop({ apart: true, instances: 2 });
  let project;

  before(async () => {
    await getFirebase();
    project = cli.on(shop.sale);
  });

  it('import a price, an item and a password that every instance then has', async () => {
    const [old, browsing] = [await shop.newBuyer(), await shop.newBuyer()];
    for (const server of shop.servers) await browsing.on(server).ok('GET', '/items');
    const files = cli.files({ users: '1,buyer1,new,1000\n', items: '1,500,100\n11,7,3\n' });
    await project.ok(['import', ...files, '--yes'], aheadBy(-5));

    for (const server of shop.servers) {
      const listed = await browsing.on(server).ok('GET', '/items');
      expect([listed[0].price, listed[10]]).to.deep.equal([500, { id: 11, price: 7, stock: 3 }]);
    }
    await shop.skip(60_000);
    for (const server of shop.servers) await expectSignedOut(old.on(server));
    await shop.expectCleanAudit();
  });

  it("expire no order early, and go by the shop's time", async () => {
    await shop.root.ok('PATCH', '/admin/sale', { payment_window_seconds: 600 });
    await (await shop.newBuyer()).order({ 2: 1 });
    expect((await project.json(['status'], aheadBy(60))).orders).to.include({ pending: 1 });

    const startedAtMs = Date.now();
    const { opens_at } = await project.json(['sale', '--opens-at', 'now'], aheadBy(60));
    const [{ at }] = await shop.root.ok('GET', '/admin/changes');
    for (const time of [opens_at, at]) {
      expect(Date.parse(time)).to.be.within(startedAtMs, Date.now());
    }
  });

  for (const minutes of [1, -5]) {
    it(`reset so that tokens end, and later ones can, at ${minutes} minutes`, async () => {
      const earlier = await shop.api.logIn('buyer2');
      await project.ok(['reset', '--yes'], aheadBy(minutes));
      const files = cli.files({ users: '0,root,new,0\n2,buyer2,buyer2,9\n' });
      await project.ok(['import', ...files, '--yes']);
      await expectSignedOut(earlier);

      const later = await shop.api.logIn('buyer2');
      await later.ok('POST', '/logout');
      await expectSignedOut(later);
    });
  }

  it('end a session at logout even if the last reset is dated ahead', async () => {
    await shop.store.db.doc('meta/shop').update({ sessionsSinceMs: Date.now() + 600_000 });
    const buyer = await eventually(async () => {
      const loggedIn = await shop.api.logIn('buyer2');
      const [, claims] = loggedIn.token.split('.');
      expect(JSON.parse(Buffer.from(claims, 'base64url')).since).to.be.above(Date.now());
      return loggedIn;
    });
    await buyer.ok('POST', '/logout');
    await expectSignedOut(buyer);
  });
});
