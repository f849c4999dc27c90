import { expect } from 'chai';
import { useCardShop } from '../support/cards.js';
import { expectRefusal } from '../support/client.js';
import { expectRetryLater } from '../support/common.js';
import { from, startFrontEnd, startHosting } from '../support/hosting.js';
import { Purchase } from '../support/purchase.js';

describe('a shop that is served through Hosting', () => {
  const shop = useCardShop({ env: { SHOP_PROXY_HOPS: '2' }, settings: { sign_up: true } });
  const [guesser, owner] = ['203.0.113.7', '198.51.100.1'];
  const started = [];
  let direct, hosting;

  async function inFrontOf(instance) {
    const frontEnd = await startFrontEnd(instance);
    started.push(frontEnd, await startHosting(frontEnd));
    return started.slice(-2);
  }
  before(async () => ([direct, hosting] = await inFrontOf(shop.api)));
  after(() => started.forEach((server) => server.stop()));

  it("sees the client's address both ways, whatever they send", async () => {
    for (const server of [hosting, direct]) {
      for (const forged of [undefined, '192.0.2.1', '192.0.2.1, 66.249.82.7', ',', 'x, y']) {
        const headers = { ...from(guesser), ...(forged && { 'X-Forwarded-For': forged }) };
        expect((await server.ok('GET', '/diagnostics', undefined, headers)).address).to.equal(
          guesser,
        );
      }
    }
  });

  it("names the address that was asked for in a link's preview", async () => {
    for (const { url } of [hosting, direct]) {
      const page = await (await fetch(`${url}/shop/`, { headers: from(owner) })).text();
      expect(page).to.include(`<meta property="og:url" content="${url}/shop/">`);
    }
  });

  it('gives a guesser ten tries in all, and cannot be made to lock the owner out', async () => {
    const { username } = await shop.newBuyer();
    const tryLogin = (n, password, client, forged) =>
      [hosting, direct][n % 2].post(
        '/login',
        { username, password },
        { ...from(client), 'X-Forwarded-For': forged },
      );
    for (let n = 0; n < 10; n++)
      expectRefusal(await tryLogin(n, 'guess', guesser, owner), 403, 'USER_AUTH_FAIL');
    for (const n of [0, 1]) expectRetryLater(await tryLogin(n, 'guess', guesser, `192.0.2.${n}`));
    for (const n of [0, 1])
      expect((await tryLogin(n, username, owner, owner)).status).to.equal(200);
  });

  it('believes a load balancer only once it is listed, and says so', async () => {
    const behind = { ...from('192.0.2.50'), 'X-Forwarded-For': owner };
    const listed = await shop.addInstance({
      env: { SHOP_PROXY_HOPS: '2', SHOP_TRUSTED_PROXIES: '192.0.2.48/28' },
    });
    const [balanced] = await inFrontOf(listed);
    expect((await balanced.ok('GET', '/diagnostics', undefined, behind)).address).to.equal(owner);
    const warnings = await shop.root.on(direct).ok('GET', '/admin/warnings', undefined, behind);
    expect(warnings.find(({ code }) => code === 'proxy').remedy).to.include('SHOP_TRUSTED_PROXIES');
  });

  it("leads back from Stripe's page to Hosting's host, and to no host that a caller names", async () => {
    const backFrom = async (server, body, headers) => {
      const { buyer, id } = await Purchase.place(shop);
      const reply = await buyer.on(server).post(`/orders/${id}/checkout`, body, headers);
      return (
        shop.account.paramsOf.get(reply.body.url?.split('/').at(-1))?.success_url ?? reply.body.code
      );
    };
    const forged = { 'X-Forwarded-Host': 'front.example.test', 'X-Forwarded-For': '66.249.82.7' };
    expect([
      await backFrom(hosting),
      await backFrom(hosting, { return_url: `${hosting.url}/shop/?a` }),
      await backFrom(direct, undefined, forged),
      await backFrom(direct, { return_url: 'https://front.example.test/' }, forged),
    ]).to.deep.equal([
      `${hosting.url}/shop/`,
      `${hosting.url}/shop/?a`,
      `${direct.url}/shop/`,
      'MALFORMED_JSON',
    ]);
  });

  it('lets the CDN keep no refusal, and nothing that needs a token', async () => {
    expectRefusal(await hosting.get('/catalogue/items/11'), 404, 'ITEM_NOT_FOUND');
    await shop.root.on(hosting).ok('POST', '/admin/items', { id: 11, price: 100, stock: 1 });
    await hosting.ok('GET', '/catalogue/items/11');
    await (await shop.newBuyer(hosting)).ok('GET', '/items');
    expectRefusal(await hosting.get('/items'), 401, 'INVALID_ACCESS_TOKEN');
  });

  it("sends an audit or an export that Hosting would cut off on to the function's own URL", async () => {
    expect((await shop.root.on(hosting).ok('GET', '/admin/audit')).ok).to.equal(true);
    // In this instance the fifty seconds are over at once.
    const hurry =
      'const real = setTimeout; globalThis.setTimeout = (f, ms, ...a) => real(f, ms === 50_000 ? 0 : ms, ...a);';
    const preload = `data:text/javascript,${encodeURIComponent(hurry)}`;
    const [own, cdn] = await inFrontOf(await shop.addInstance({ preload }));
    const headers = { 'Access-Token': shop.root.token };
    for (const [path, text] of [
      ['/admin/audit', '"ok":true'],
      ['/admin/orders?format=csv', 'order_id,user_id'],
    ]) {
      const reply = await fetch(cdn.url + path, { headers });
      expect([reply.status, reply.url]).to.deep.equal([200, own.url + path]);
      expect(await reply.text()).to.include(text);
    }
    const policy = (await fetch(`${cdn.url}/console/`)).headers.get('Content-Security-Policy');
    expect(policy).to.include(`connect-src 'self' ${own.url}/admin/;`);
  });
});
