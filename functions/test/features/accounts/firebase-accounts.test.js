import { expect } from 'chai';
import { deleteApp, initializeApp } from 'firebase/app';
import * as web from 'firebase/auth';
import { RushShop } from '../../../lib/client/index.js';
import { firebaseAuth } from '../../../lib/features/accounts/firebase/accounts.js';
import { Client, expectRefusal } from '../../support/client.js';
import { expectSignedOut } from '../../support/common.js';
import { firebaseProjectId as projectId, getFirebase } from '../../support/lab.js';
import { useShop } from '../../support/shop.js';

describe("what is done to a buyer's Firebase account", () => {
  const shop = useShop({ projectId });
  let app, auth, accounts;

  before(async () => {
    await getFirebase();
    await shop.root.ok('PATCH', '/admin/sale', { sign_up: true });
    app = initializeApp({ projectId, apiKey: 'any' }, 'accounts');
    auth = web.getAuth(app);
    web.connectAuthEmulator(auth, `http://${shop.sale.authHost}`, { disableWarnings: true });
    accounts = await firebaseAuth(projectId);
  });
  after(() => deleteApp(app));

  async function signInByLink(email, fields) {
    const link = await accounts.generateSignInWithEmailLink(email, {
      url: 'http://localhost/',
      handleCodeInApp: true,
    });
    await auth.signOut();
    const { user } = await web.signInWithEmailLink(auth, email, link);
    return {
      uid: user.uid,
      reply: await shop.api.post('/login/firebase', {
        id_token: await user.getIdToken(),
        ...fields,
      }),
    };
  }

  it('is signed in to by the client with a link, once, and only under its own address', async () => {
    const [email, client] = ['linked@example.test', new RushShop(shop.api.url)];
    const settings = { url: 'http://localhost/', handleCodeInApp: true };
    const link = await accounts.generateSignInWithEmailLink(email, settings);
    const codeFor = (params) => client.auth.signInWithLink(params).catch(({ code }) => code);
    expect(await codeFor({ email: 'other@example.test', link })).to.equal('LINK_INVALID');
    await client.auth.signInWithLink({ email, link });
    expect(await client.auth.me()).to.include({ email });
    expect(await codeFor({ email, link })).to.equal('LINK_INVALID');
  });

  it('does not keep out the owner of an address that another has linked to their own', async () => {
    const email = 'owner@example.test';
    const { custom_token } = await (await shop.newBuyer()).ok('POST', '/token/firebase');
    const link = async () => {
      const { user } = await web.signInWithCustomToken(auth, custom_token);
      return web.linkWithCredential(user, web.EmailAuthProvider.credential(email, 'a password'));
    };
    const { user } = await link();
    await accounts.updateUser(user.uid, { phoneNumber: '+15550100123' });
    const first = await signInByLink(email);
    expectRefusal(first.reply, 403, 'USER_AUTH_FAIL');
    expect(first.reply.headers.get('X-Error-Detail')).to.include('sign in once more');
    expect(await link().catch(({ code }) => code)).to.equal('auth/email-already-in-use');
    const second = await signInByLink(email);
    expect(second.reply.body.username).to.equal(email);
    expect((await accounts.getUser(second.uid)).phoneNumber, "the other's number").to.equal(
      undefined,
    );
  });

  it('ends the refresh token of one that is disabled, or deleted in bulk, for good', async () => {
    for (const [email, end, undo] of [
      [
        'paused@example.test',
        (uid) => accounts.updateUser(uid, { disabled: true }),
        (uid) => accounts.updateUser(uid, { disabled: false }),
      ],
      ['gone@example.test', (uid) => accounts.deleteUsers([uid]), () => undefined],
    ]) {
      const { uid, reply } = await signInByLink(email, { stay_signed_in: true });
      const keeper = new Client(shop.api.url, reply.body.refresh_token);
      expect(keeper.token).to.be.a('string');
      await end(uid);
      expectRefusal(await keeper.post('/token/refresh'), 401, 'INVALID_ACCESS_TOKEN');
      await undo(uid);
      expectRefusal(await keeper.post('/token/refresh'), 401, 'INVALID_ACCESS_TOKEN');
      await expectSignedOut(new Client(shop.api.url, reply.body.access_token));
    }
  });

  it('keeps one that is disabled from ordering, whatever its token was traded for, and ends its tokens', async () => {
    const { uid, reply } = await signInByLink('disabled@example.test');
    const { access_token } = await new Client(shop.api.url, reply.body.access_token).ok(
      'POST',
      '/token/refresh',
    );
    const { custom_token } = await new Client(shop.api.url, access_token).ok(
      'POST',
      '/token/firebase',
    );
    const { user } = await web.signInWithCustomToken(auth, custom_token);
    const buyer = new Client(shop.api.url, await user.getIdToken());
    const cart_id = await buyer.cart({ 1: 1 });
    await accounts.updateUser(uid, { disabled: true });
    expectRefusal(await buyer.post('/orders', { cart_id }), 401, 'INVALID_ACCESS_TOKEN');
    await expectSignedOut(buyer);
  });
});
