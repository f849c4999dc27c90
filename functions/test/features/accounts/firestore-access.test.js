import { readFileSync } from 'node:fs';
import { assertFails, initializeTestEnvironment } from '@firebase/rules-unit-testing';
import { expect } from 'chai';
import { setLogLevel } from 'firebase/firestore';
import { useShop } from '../../support/shop.js';
import { features } from '../../../lib/app.js';
import { collectionsOf } from '../../../lib/engine/feature.js';

describe('firestore.rules', () => {
  const shop = useShop();
  const nowSeconds = () => Math.floor(Date.now() / 1_000);
  const signedIn = (uid, claims) =>
    environment.authenticatedContext(uid, { auth_time: nowSeconds(), ...claims }).firestore();
  const expectReadable = async (db, path) =>
    expect((await db.doc(path).get()).exists).to.equal(true);
  let environment, stranger, buyer, admin, cartPath, orderPath;

  before(async () => {
    // The SDK would print each denial that the tests expect.
    setLogLevel('silent');
    const [host, port] = shop.sale.firestoreHost.split(':');
    const rules = readFileSync(new URL('../../../../firestore.rules', import.meta.url), 'utf8');
    environment = await initializeTestEnvironment({
      projectId: shop.sale.projectId,
      firestore: { host, port: Number(port), rules },
    });
    const user = await shop.newBuyer();
    cartPath = `carts/${await user.cart({ 1: 1 })}`;
    const orderId = await user.order({ 1: 1 });
    await user.ok('POST', `/orders/${orderId}/cancel`);
    orderPath = `orders/${orderId}`;
    stranger = environment.unauthenticatedContext().firestore();
    buyer = signedIn('shop-1');
    admin = signedIn('shop-0', { admin: true });
  });

  after(() => environment?.cleanup());

  it('lets no client write anything', async () => {
    for (const db of [stranger, buyer, admin]) {
      for (const name of [
        ...collectionsOf(features).map(({ name }) => name),
        'meta',
        'unheard-of',
      ]) {
        await assertFails(db.doc(`${name}/new`).set({ userId: 1 }));
      }
      for (const path of ['buyers/1', 'items/1', 'meta/shop', cartPath, orderPath]) {
        await assertFails(db.doc(path).update({ balance: 1e6 }));
        await assertFails(db.doc(path).delete());
      }
    }
  });

  it('lets a buyer read items and their own data', async () => {
    expect((await buyer.collection('items').get()).size).to.equal(10);
    expect((await buyer.collection('texts').get()).size).to.equal(0);
    expect((await buyer.collection('shards').get()).size).to.equal(0);
    for (const path of ['buyers/1', cartPath, orderPath]) await expectReadable(buyer, path);
    expect((await buyer.collection('orders').where('userId', '==', 1).get()).size).to.equal(1);
  });

  it("shows a hidden shop's items to root alone", async () => {
    await shop.root.ok('PATCH', '/admin/sale', { hidden: true });
    for (const name of ['items', 'texts']) await assertFails(buyer.collection(name).get());
    await expectReadable(buyer, orderPath);
    await expectReadable(admin, 'items/1');
    await shop.root.ok('PATCH', '/admin/sale', { hidden: false });
    await expectReadable(buyer, 'items/1');
  });

  it("keeps a buyer from another's data and from the sale's", async () => {
    const other = signedIn('shop-10');
    await expectReadable(other, 'buyers/10');
    for (const path of ['buyers/1', 'buyers/0', cartPath, orderPath, 'meta/shop']) {
      await assertFails(other.doc(path).get());
    }
    for (const name of ['buyers', 'carts', 'orders', 'tallies', 'changes']) {
      await assertFails(other.collection(name).get());
    }
  });

  it("lets the admin read the sale's data", async () => {
    for (const name of ['items', 'buyers', 'carts', 'orders', 'tallies', 'meta']) {
      expect((await admin.collection(name).get()).size, name).to.be.above(0);
    }
  });

  it("shows nobody a password hash, a kept reply, a webhook's secret or the line's seed", async () => {
    const [login] = (await shop.store.db.collection('logins').where('userId', '==', 1).get()).docs;
    expect(login.get('passwordHash')).to.match(/^\$argon2id\$/);
    for (const db of [stranger, buyer, admin]) {
      await assertFails(db.doc(login.ref.path).get());
      await assertFails(db.collectionGroup('logins').get());
      for (const name of [
        'logins',
        'keys',
        'deliveries',
        'failures',
        'identities',
        'webhooks',
        'outbox',
        'payments',
        'line',
      ])
        await assertFails(db.collection(name).get());
    }
    const everyBuyer = (await admin.collection('buyers').get()).docs.map((doc) => doc.data());
    expect(JSON.stringify(everyBuyer)).to.not.include('argon2');
  });

  it("shows nothing to an account that is not a shop user's", async () => {
    const lookalikes = ['root', '1', 'shop-01', 'shop-1-x', 'my-shop-1', 'other-1'];
    for (const db of [stranger, ...lookalikes.map((uid) => signedIn(uid, { admin: true }))]) {
      for (const path of ['items/1', 'buyers/1']) await assertFails(db.doc(path).get());
    }
  });

  it("asks of an admin both root's account and the claim", async () => {
    for (const db of [
      signedIn('shop-0'),
      signedIn('shop-0', { admin: 'true' }),
      signedIn('shop-2', { admin: true, name: 'root' }),
    ]) {
      await assertFails(db.doc('buyers/1').get());
    }
  });

  it('ends a sign-in after a day, and at a logout', async () => {
    await assertFails(
      signedIn('shop-1', { auth_time: nowSeconds() - 86_401 })
        .doc('items/1')
        .get(),
    );
    const user = await shop.newBuyer();
    const db = signedIn(`shop-${user.id}`);
    await expectReadable(db, 'items/1');
    await user.ok('POST', '/logout');
    await assertFails(db.doc('items/2').get());
    await expectReadable(signedIn(`shop-${user.id}`, { since: Date.now() + 1 }), 'items/1');
  });
});
