import { expect } from 'chai';
import { busy, buyer, html, lost, refusal, root, usePretendShop } from './pretend-shop.js';

const expired = refusal(401, 'INVALID_ACCESS_TOKEN');
const tokenOf = ({ headers }) => headers['Access-Token'];
const onlyForNew = (request) => (tokenOf(request) === 'new' ? {} : expired());

describe("the client's sign-in", () => {
  const { answer, client, keysOf, outcomeOf, pass, sentTo } = usePretendShop();

  it('trades an ID token, and asks to stay signed in unless told not to', async () => {
    const shop = client({}, null);
    answer('POST /login/firebase', buyer);
    await shop.auth.signInWithIdToken({ id_token: 'a' });
    await shop.auth.signInWithIdToken({ id_token: 'b', staff: true, stay_signed_in: false });
    expect(shop.auth.session).to.deep.equal(buyer);
    expect(sentTo('POST /login/firebase').map(({ body }) => JSON.parse(body))).to.deep.equal([
      { id_token: 'a', stay_signed_in: true },
      { id_token: 'b', staff: true, stay_signed_in: false },
    ]);
  });

  it('is renewed once for all that were refused together, and a write keeps its key', async () => {
    const shop = client();
    answer('POST /token/refresh', { access_token: 'new' });
    for (const route of ['GET /me', 'POST /pay']) answer(route, onlyForNew);
    await Promise.all([shop.auth.me(), shop.orders.pay('o')]);
    expect(sentTo('POST /token/refresh').map(tokenOf)).to.deep.equal(['long']);
    expect(shop.auth.session).to.deep.equal({ ...buyer, access_token: 'new' });
    const [key, again] = keysOf('POST /pay');
    expect(again).to.equal(key);
  });

  it('outlasts a shop that is too busy to renew it', async () => {
    answer('POST /token/refresh', busy(1), { access_token: 'new' });
    answer('GET /me', onlyForNew);
    expect(await outcomeOf(client().auth.me())).to.deep.equal({});
  });

  for (const user of [buyer, root]) {
    it(`ends, and says so once, when ${user.username}'s tokens are refused`, async () => {
      let ends = 0;
      const shop = client({ onSessionEnd: () => ends++ }, user);
      for (const route of ['GET /me', 'POST /token/refresh']) answer(route, expired);
      await Promise.allSettled([shop.auth.me(), shop.auth.me()]);
      expect([shop.auth.session, ends]).to.deep.equal([undefined, 1]);
    });
  }

  for (const [user, path] of [
    [buyer, '/admin/orders'],
    [root, '/orders'],
    [{ ...root, user_id: 3, role: 'packer' }, '/line/me'],
  ]) {
    it(`outlasts a call to ${path}, which is not for its kind of token`, async () => {
      const shop = client({}, user);
      for (const route of [`GET ${path}`, 'POST /token/refresh']) answer(route, expired);
      const error = await outcomeOf(shop.request('GET', path));
      expect(error).to.include({ code: 'INVALID_ACCESS_TOKEN', status: 401 });
      expect(error.message).to.include('kind of token');
      expect(shop.auth.session).to.equal(user);
    });
  }

  it('is not brought back by a renewal that lands after signing out', async () => {
    const [shop, renewal] = [client(), Promise.withResolvers()];
    answer('POST /token/refresh', () => renewal.promise);
    answer('GET /me', onlyForNew);
    const call = shop.auth.me();
    await pass(0);
    await shop.auth.signOut();
    renewal.resolve({ access_token: 'new' });
    await outcomeOf(call);
    expect(shop.auth.session).to.equal(undefined);
  });

  describe('by a link', () => {
    const redeem = 'POST /v1/accounts:signInWithEmailLink';
    const says = (message) => () => Response.json({ error: { message } }, { status: 400 });
    const proof = { email: ' Ann@x.test', link: 'https://x.test/?apiKey=theirs&oobCode=a-b_c#d' };
    beforeEach(() => answer('GET /login/firebase', { api_key: 'ours', emulator_url: null }));

    it("spends it once, under the shop's key and with no token, though the shop is asked again", async () => {
      const shop = client({ maxTries: 2 }, root);
      answer(redeem, html(503), { idToken: 'id' }, says('INVALID_OOB_CODE'));
      answer('POST /login/firebase', lost, lost, buyer);
      expect(await outcomeOf(shop.auth.signInWithLink(proof))).to.include({ code: 'NETWORK' });
      expect(await outcomeOf(shop.auth.signInWithLink(proof))).to.deep.equal(buyer);
      expect(sentTo(redeem).map(tokenOf)).to.deep.equal([undefined, undefined]);
      expect(sentTo(redeem)[1]).to.include({
        url: 'https://identitytoolkit.googleapis.com/v1/accounts:signInWithEmailLink?key=ours',
        body: '{"email":"ann@x.test","oobCode":"a-b_c"}',
      });
      expect(JSON.parse(sentTo('POST /login/firebase')[2].body)).to.include({ id_token: 'id' });
      expect(await outcomeOf(shop.auth.signInWithLink(proof))).to.include({ code: 'LINK_INVALID' });
    });

    it('says what is wrong with an address that has no code, or a shop whose key is wrong or missing', async () => {
      const signIn = (link) => outcomeOf(client().auth.signInWithLink({ ...proof, link }));
      expect(await signIn('https://x.test/')).to.include({ code: 'LINK_INVALID' });
      answer(redeem, says('API key not valid'));
      expect((await signIn(proof.link)).message).to.include('API key not valid');
      answer('GET /login/firebase', { api_key: null });
      expect((await signIn(proof.link)).message).to.equal('The shop has no web API key');
    });
  });

  it('is not undone by a renewal that lands after another has begun', async () => {
    const [shop, renewal] = [client(), Promise.withResolvers()];
    const other = { user_id: 8, username: 'ben', access_token: 'bens' };
    answer('POST /token/refresh', () => renewal.promise);
    answer('POST /pay', onlyForNew);
    const call = shop.orders.pay('o');
    await pass(0);
    shop.auth.session = other;
    renewal.resolve({ access_token: 'new' });
    expect(await outcomeOf(call)).to.include({ code: 'INVALID_ACCESS_TOKEN' });
    expect(shop.auth.session).to.equal(other);
  });

  it("is not spent on a buyer's route when root reads the catalogue", async () => {
    answer('GET /catalogue/products', []);
    await client({}, root).catalogue.products();
    expect(sentTo('GET /catalogue/products').map(tokenOf)).to.deep.equal([undefined]);
  });
});
