import { once } from 'node:events';
import { expect } from 'chai';
import express from 'express';
import { readConfig } from '../../../lib/config.js';
import { noLook } from '../../../lib/features/look/model.js';
import { storefront } from '../../../lib/features/look/storefront.js';
import { servePages } from '../../../lib/http/pages.js';
import { dressed } from '../../../lib/http/storefront.js';
import { useFakeTime } from '../../support/fake-time.js';

const apiUrl = 'https://a.test/api';
const listings = [
  {
    id: 1,
    name: 'Mug',
    details: { product: 'mug & co', imageUrl: '/pictures/mug.png', descriptionId: 't' },
  },
  { id: 2, name: 'Next month', details: { product: 'secret', onSale: false } },
  { id: 3, name: 'Tee', details: { imageUrl: '/pictures/tee.svg' } },
];

/** Stands in for the database, and lists what is read of it. */
function storeWith(look, settings) {
  const table = { revisions: 1, all: () => listings };
  const store = {
    settings: { lookId: 'first', title: 'Spring drop', signUp: true, ...settings },
    documents: { shop: { ...noLook, ...look }, cover: { file: 'c.png', base64: btoa('bytes') } },
    read: [],
    meta: { get: async () => store.settings },
    reads: { one: async ({ id }) => store.read.push(id) && store.documents[id] },
    reader: { get: async () => ({ text: `Holds\n tea. ${'🍵'.repeat(300)}` }) },
    mirror: () => ({ current: async () => table }),
  };
  return store;
}

async function tagsOf(store, productKey) {
  const { head } = await storefront.dress(store, { apiUrl, productKey });
  const tags = [...head.matchAll(/<meta \w+="(.*?)" content="(.*?)">/g)];
  return Object.fromEntries(tags.map(([, name, content]) => [name, content]));
}

describe("the storefront's page", () => {
  const pass = useFakeTime();
  const look = { name: 'Ash', introduction: 'Small runs.', cover: 'c.png' };
  const settle = () => new Promise(setImmediate);
  async function afterASecond(answer) {
    await settle();
    pass(1_000);
    return answer;
  }

  it('previews the shop, with absolute addresses', async () => {
    expect(await tagsOf(storeWith(look))).to.include({
      'og:site_name': 'Ash',
      'og:title': 'Spring drop',
      'og:description': 'Small runs.',
      'og:url': `${apiUrl}/shop/`,
      'og:image': `${apiUrl}/look/c.png`,
      'twitter:card': 'summary_large_image',
    });
  });

  it('previews a product, with the cover in place of a picture that apps cannot draw', async () => {
    expect(await tagsOf(storeWith(look), 'mug & co')).to.include({
      'og:title': 'Mug',
      description: `Holds tea. ${'🍵'.repeat(188)}…`,
      'og:url': `${apiUrl}/shop/?product=mug+%26+co`,
      'twitter:image': `${apiUrl}/pictures/mug.png`,
    });
    expect(await tagsOf(storeWith(look), '_3')).to.include({
      'og:title': 'Tee',
      'og:image': `${apiUrl}/look/c.png`,
    });
  });

  for (const [what, key, settings] of [
    ['is off sale', 'secret'],
    ['is for members', 'mug & co', { signUp: false }],
    ['is in a shop that is not published', 'mug & co', { hidden: true }],
  ]) {
    it(`tells no more of a product that ${what} than of none`, async () => {
      const store = storeWith(look, settings);
      expect(await tagsOf(store, key)).to.deep.equal(await tagsOf(store));
    });
  }

  it('does not announce a sale that is hidden', async () => {
    const { head } = await storefront.dress(storeWith(look, { hidden: true }), { apiUrl });
    expect(head).to.include('<title>Ash</title>').and.not.include('Spring drop');
  });

  it("tints a phone's browser with the page's colour, in each scheme", async () => {
    const { head } = await storefront.dress(storeWith({ background: '#fbf7f0' }), { apiUrl });
    expect(head)
      .to.include('media="(prefers-color-scheme: light)" content="#fbf7f0"')
      .and.match(/scheme: dark\)" content="#1/);
    expect((await storefront.dress(storeWith(look), { apiUrl })).head).to.not.include('theme-');
  });

  it("keeps the operator's text as text", async () => {
    const text = `"></title><b>$&$'</head>`;
    const store = storeWith({ name: text, introduction: text, colour: '#112233' }, { title: text });
    const page = dressed('<title>Shop</title></head>', await storefront.dress(store, { apiUrl }));
    expect(new Set(page.match(/<\/?\w+/g))).to.have.all.keys(
      '<title',
      '</title',
      '<meta',
      '<style',
      '</style',
      '</head',
    );
    expect(page).to.not.include('Shop</title>').and.not.include('""');
  });

  it('reads the look and a picture once for a crowd, and again after a change', async () => {
    const store = storeWith(look);
    const visit = () => [tagsOf(store), storefront.picture(store, 'c.png')];
    await Promise.all(Array.from({ length: 50 }, visit).flat());
    await Promise.all(visit());
    expect(store.read).to.deep.equal(['shop', 'cover']);
    store.documents.shop = { ...noLook, name: 'Oak' };
    store.settings.lookId = 'second';
    expect(await tagsOf(store)).to.include({ 'og:site_name': 'Oak' });
  });

  it('reads nothing for a shop with no look, or for a made-up picture', async () => {
    const [plain, branded] = [storeWith({}, { lookId: undefined }), storeWith(look)];
    await tagsOf(plain);
    const asked = Array.from({ length: 150 }, (_, n) => storefront.picture(branded, `${n}.png`));
    // Only so many are kept waiting.
    expect(await asked.at(-1)).to.equal(undefined);
    expect(new Set(await afterASecond(Promise.all(asked)))).to.have.all.keys([undefined]);
    expect([plain.read, branded.read]).to.deep.equal([[], ['shop']]);
  });

  it('finds a picture that another instance heard of first', async () => {
    const store = storeWith(look, { lookId: undefined });
    const asked = storefront.picture(store, 'c.png');
    await settle();
    store.settings.lookId = 'first';
    expect(String(await afterASecond(asked))).to.equal('bytes');
  });

  it("never gives a newer picture under an older one's name", async () => {
    const store = storeWith({ cover: 'old.png' });
    expect(await afterASecond(storefront.picture(store, 'old.png'))).to.equal(undefined);
  });

  for (const [state, get] of Object.entries({
    slow: () => new Promise(() => undefined),
    down: () => Promise.reject(new Error('unavailable')),
  })) {
    it(`goes out plain, or with the last look and no product, when the database is ${state}`, async () => {
      const [cold, warm] = [storeWith(look), storeWith(look)];
      await tagsOf(warm, '_3');
      cold.meta = warm.meta = { get };
      expect(await afterASecond(storefront.dress(cold, { apiUrl }))).to.equal(undefined);
      expect(await afterASecond(tagsOf(warm, '_3'))).to.include({
        'og:site_name': 'Ash',
        'og:title': 'Spring drop',
      });
    });
  }
});

describe("the shop's bare address", () => {
  async function visit(look, env) {
    const config = readConfig({ TOKEN_KEYS: 'k'.repeat(43), ...env });
    const pages = servePages(() => ({ config, store: storeWith(look) }), storefront);
    const server = express().use(pages).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { status, headers } = await fetch(`http://127.0.0.1:${server.address().port}/`, {
      headers: { Accept: 'text/html', Connection: 'close' },
      redirect: 'manual',
    }).finally(() => server.close());
    return [status, headers.get('location')];
  }

  it('leads to the storefront only in a deployed shop that has a name', async () => {
    const deployed = { GCLOUD_PROJECT: 'ash-shop', K_SERVICE: 'api' };
    expect(await visit({ name: 'Ash' }, deployed)).to.deep.equal([302, '/shop/']);
    expect(await visit({}, deployed)).to.deep.equal([200, null]);
    expect(await visit({ name: 'Ash' }, { GCLOUD_PROJECT: 'demo-ash' })).to.deep.equal([200, null]);
  });
});
