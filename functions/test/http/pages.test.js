import { expect } from 'chai';
import { useShop } from '../support/shop.js';

describe('serving the pages', () => {
  const shop = useShop();
  const ask = (path, options) => fetch(shop.api.url + path, { redirect: 'manual', ...options });
  const codeOf = async (reply) => [reply.status, (await reply.json()).code];

  for (const path of ['/console/', '/shop/', '/docs/']) {
    it(`sends ${path} uncached under a strict policy, and its assets cached`, async () => {
      const reply = await ask(path);
      expect(reply.headers.get('cache-control')).to.equal('no-store');
      const policy = reply.headers.get('content-security-policy');
      expect(policy)
        .to.include("default-src 'none'")
        .and.not.match(/unsafe|upgrade|\*/);

      const assets = (await reply.text()).match(/\/assets\/[^"]+/g);
      expect(assets).to.have.length(3);
      for (const asset of assets) {
        const { status, headers } = await ask(asset, { method: 'HEAD' });
        expect(status).to.equal(200);
        expect(headers.get('cache-control')).to.include('immutable');
      }
    });
  }

  it('lets Firebase Auth into the pages that sign people in alone, and only if the shop has a web API key', async () => {
    const policyOf = async (server, path) => {
      const { headers } = await fetch(server.url + path);
      return [
        ...headers.get('content-security-policy').split(';'),
        headers.get('cross-origin-opener-policy'),
      ];
    };
    const withKey = (key) => shop.addInstance({ authHost: '', env: { SHOP_WEB_API_KEY: key } });
    const [keyed, keyless] = await Promise.all(['key', ''].map(withKey));
    const strict = await policyOf(keyed, '/docs/');
    expect(strict).to.include.members(["script-src 'self'", "connect-src 'self'", 'same-origin']);
    const beyondStrict = async (server, path) => {
      const policy = await policyOf(server, path);
      expect(policy).to.include("require-trusted-types-for 'script'");
      return policy.filter((part) => !strict.includes(part));
    };
    const [framed, pictures] = ["frame-ancestors 'self'", "img-src 'self' https: blob:"];
    expect(await beyondStrict(keyless, '/shop/')).to.deep.equal([framed]);
    for (const [server, path] of [
      [keyed, '/console/'],
      [keyless, '/console/?staff'],
    ]) {
      expect(await beyondStrict(server, path)).to.deep.equal([pictures, "frame-src 'self'"]);
    }
    const authDomain = `https://${shop.sale.projectId}.firebaseapp.com`;
    const forAuth = [
      "script-src 'self' https://apis.google.com",
      "connect-src 'self' https://identitytoolkit.googleapis.com",
      'same-origin-allow-popups',
    ];
    expect(await beyondStrict(keyed, '/shop/')).to.have.members([
      ...forAuth,
      framed,
      `frame-src ${authDomain}`,
    ]);
    expect(await beyondStrict(keyed, '/console/?staff')).to.have.members([
      ...forAuth,
      pictures,
      `frame-src 'self' ${authDomain}`,
    ]);
  });

  it("sends the shop's own pictures for any site to show", async () => {
    const { status, headers } = await ask('/pictures/mug.svg');
    expect([status, headers.get('content-type')]).to.deep.equal([200, 'image/svg+xml']);
    expect(headers.get('cross-origin-resource-policy')).to.equal('cross-origin');
    expect(headers.get('x-content-type-options')).to.equal('nosniff');
  });

  it('adds the trailing slash that relative URLs need', async () => {
    const { status, headers } = await ask('/console');
    expect([status, headers.get('location')]).to.deep.equal([302, '/console/']);
  });

  it('gives the landing page only to a request that asks for HTML', async () => {
    const page = await ask('/', { headers: { Accept: 'text/html' } });
    expect(await page.text())
      .to.include('href="./console/"')
      .and.not.include('Inbox');
    expect(await codeOf(await ask('/'))).to.deep.equal([404, 'ROUTE_NOT_FOUND']);
  });

  it('refuses unknown paths in JSON, even to a browser', async () => {
    for (const path of [
      '/console/x',
      '/assets/x.js',
      '/assets/..%2Fpackage.json',
      '/shop.html',
      '/pictures/',
      '/pictures/x.svg',
      '/pictures/..%2Fshop.html',
    ]) {
      const reply = await ask(path, { headers: { Accept: 'text/html' } });
      expect(await codeOf(reply), path).to.deep.equal([404, 'ROUTE_NOT_FOUND']);
    }
  });

  it('refuses other methods in JSON, and says which it allows', async () => {
    const reply = await ask('/shop/', { method: 'POST' });
    expect(reply.headers.get('allow')).to.equal('GET, HEAD');
    expect(await codeOf(reply)).to.deep.equal([405, 'METHOD_NOT_ALLOWED']);
  });
});
