import { expect } from 'chai';
import { Unfinished, resetSale } from '../../../functions/lib/entry/store.js';
import { Purchase } from '../../../functions/test/support/purchase.js';
import { eventually } from '../../../functions/test/support/shop.js';
import { Receiver, useCardShop } from '../../../functions/test/support/cards.js';
import { getLab } from '../../../functions/test/support/lab.js';
import { generateItems, generateUsers, writeSaleFiles } from '../../dev/lib/lab/lab.js';
import { readFiles } from '../../lib/import/files.js';
import { applyPlan, applySettings, planImport } from '../../lib/import/index.js';
import { noProgress } from '#functions/imports';
import { catalogueShape } from '../../../functions/lib/features/catalogue/documents.js';
import { liveOrderShape } from '../../../functions/lib/features/orders/documents.js';
import { useCli } from './cli.js';

describe('a reset of a shop that takes cards', () => {
  const shop = useCardShop();
  const cli = useCli();
  const moneyIsOpen = 'a reset would lose track of them';
  /** Without `--yes` or a terminal, one that is allowed stops at its question. */
  const reset = (...flags) => cli.on(shop.sale).refused(['reset', ...flags]);

  it('is refused while a payment page is open or a refund is queued, unless it is forced', async () => {
    const buyer = await shop.newBuyer();
    const id = await buyer.order({ 1: 1 });
    const { url } = await buyer.ok('POST', `/orders/${id}/checkout`);
    expect(await reset()).to.include(moneyIsOpen);
    expect(await reset('--force')).to.include('Delete every user');

    shop.account.complete(url.split('/').at(-1));
    await buyer.ok('POST', `/orders/${id}/confirm`);
    shop.stripe.faultFor = (endpoint) => (endpoint === 'POST /refunds' ? 'fail' : undefined);
    await shop.root.ok('POST', `/admin/orders/${id}/refund`);
    expect(await reset()).to.include(moneyIsOpen);

    shop.stripe.faultFor = () => undefined;
    await shop.runJobs();
    expect(await reset()).to.include('Delete every user');
  });

  it('says how many orders are unshipped, and is refused while a failed refund or an event waits', async () => {
    const [shipped, , refunded] = [
      await Purchase.paid(shop),
      await Purchase.paid(shop),
      await Purchase.paid(shop),
    ];
    await shop.root.ok('POST', `/admin/orders/${shipped.id}/fulfil`);
    expect(await reset()).to.include('have not been shipped: 2');

    const receiver = await (await Receiver.start()).join(shop.root);
    shop.account.refundStatus = 'failed';
    await shop.root.ok('POST', `/admin/orders/${refunded.id}/refund`);
    expect(await reset()).to.include(
      'refunds that are owed (1), and events that a webhook has not been sent (1)',
    );
    shop.account.refundStatus = 'succeeded';
    await shop.runJobs();
    await shop.root.ok('POST', `/admin/payments/${refunded.id}/refund`);
    await shop.root.ok('DELETE', `/admin/webhooks/${receiver.id}`);
    receiver.stop();
  });

  it('looks again once the shop has closed, and opens it again for a page that was opened meanwhile', async () => {
    const purchase = await Purchase.open(shop);
    expect(await resetSale(shop.store, 0).catch((error) => error)).to.be.instanceOf(Unfinished);
    // As one that was cut off before it looked leaves it.
    await shop.store.db.doc('meta/shop').update({ resetting: true, resetIsUnchecked: true });
    shop.store.meta.outdate();
    expect(await cli.on(shop.sale).refused(['reset', '--yes'])).to.include(
      'payment pages that can still be paid (1)',
    );
    purchase.pay();
    await eventually(() => purchase.deliverEvent());
    expect(await purchase.status()).to.equal('paid');
  });

  it('deletes no order that was paid while it was asking', async () => {
    const run = cli.on(shop.sale).spawn(['reset'], { answers: [] });
    await eventually(() => expect(run.stderr).to.include('Delete every user'));
    const purchase = await Purchase.paid(shop);
    run.child.stdin.write('y\r');
    expect((await run.ended).stderr).to.include('paid since you were asked (1)');
    await eventually(async () => expect(await purchase.status()).to.equal('paid'));
  });
});

describe('an import whose shop is given another currency', () => {
  const cli = useCli();
  const data = { users: generateUsers(2), items: generateItems(2, () => 5) };
  const stopped = "The shop's currency has changed to USD, but the amounts were read in none.";

  /** Returns why it stopped, and how many items and buyers it had written. */
  async function importWithChangeAfter(lastStage) {
    const { store } = await (await getLab()).sale();
    const files = await readFiles(writeSaleFiles(cli.dir, data), null);
    const plan = await planImport(store, files, false, noProgress);
    const change = () => applySettings(store, { currency: 'USD', keepAmounts: true }, 'test');
    // Each stage is followed by the saving of a snapshot.
    const table = { preparing: store.mirror(liveOrderShape), items: store.mirror(catalogueShape) }[
      lastStage
    ];
    const save = table.save.bind(table);
    table.save = () => save().then(change);

    const options = { hashCost: 'fast', by: 'test', progress: noProgress };
    const error = await applyPlan(store, plan, options).catch((error) => error);
    const count = async (name) => (await store.db.collection(name).get()).size;
    return { why: error?.message, written: [await count('items'), await count('buyers')] };
  }

  it('stops before its items, and says why', async () => {
    const { why, written } = await importWithChangeAfter('preparing');
    expect(written).to.deep.equal([0, 0]);
    expect(why).to.include(stopped);
  });

  it('stops before its users, and says why', async () => {
    const { why, written } = await importWithChangeAfter('items');
    expect(written).to.deep.equal([2, 0]);
    expect(why).to.include(stopped);
  });
});
