import { expect } from 'chai';
import { readConfig } from '../../../lib/config.js';
import { isPreviewKey, previewKeyOf } from '../../../lib/features/catalogue/preview.js';
import { productKeyOf } from '../../../lib/features/catalogue/product-key.js';
import { defaultSale } from '../../../lib/features/sales/model.js';
import { checksOf } from '../../../lib/features/setup/rules.js';

describe('whether a shop is ready', () => {
  const tee = { id: 1, name: 'Tee', price: 3400, stock: 5 };
  const draw = { turnSeconds: 3_600, perMinute: 600 };
  const sale = {
    ...defaultSale,
    ...{ hidden: true, currency: 'USD', opensAtMs: 2_000, signUp: true, payment: 'stripe' },
    ...{ shippingCountries: ['US'], mailFrom: 'shop@example.test', lookId: 'ours', line: draw },
  };
  const ready = {
    ...{ listings: [tee], nowMs: 1_000, members: [] },
    ...{ hasWebApiKey: true, hasMailServer: true, stripe: 'ready' },
  };
  const faultsOf = (settings, facts) =>
    checksOf({ ...ready, ...facts, sale: { ...sale, ...settings } })
      .filter(({ state }) => state !== 'ok')
      .map(({ code, state }) => `${code} ${state}`)
      .join();
  const member = { balance: 3400, hasPassword: true };
  const members = { members: [member] };
  const byAddress = { ...member, hasPassword: false };
  const sticker = { id: 2, name: 'Sticker', price: 30, stock: 5 };
  const post = { name: 'Post', amount: 500, countries: ['US', 'CA'] };
  const lastMonths = { listings: [tee, { ...tee, id: 2, name: 'Cap', stock: 0 }] };
  const sizes = [tee, { ...tee, id: 2, stock: 0 }].map((size) => ({
    ...size,
    details: { product: 'tee' },
  }));

  it('counts only the products that have stock, and names one that has none', () =>
    expect(checksOf({ ...ready, ...lastMonths, sale })[0].message).to.equal(
      '5 units of 1 product to sell. 1 more product would show as sold out, such as Cap.',
    ));

  const messageOf = (code, settings, facts) =>
    checksOf({ ...ready, ...facts, sale: { ...sale, ...settings } }).find(
      (check) => check.code === code,
    ).message;

  it('says why there is nothing to sell', () => {
    const shops = [[], [{ ...tee, details: { onSale: false } }], [{ ...tee, stock: 0 }]];
    expect(shops.map((listings) => messageOf('stock', {}, { listings }))).to.deep.equal([
      'The shop has no products yet.',
      'Every item is off sale.',
      'Nothing that is on sale has any stock.',
    ]);
  });

  it("names each of the rates' countries once", () =>
    expect(messageOf('delivery', { shippingRates: [post, post] })).to.equal(
      'Orders are delivered to US, CA.',
    ));

  for (const [what, settings, facts, faults] of [
    ['all that a public draw needs', {}, {}, ''],
    ['members who have balances', { signUp: false, payment: 'balance' }, members, ''],
    ['a published sale that has opened', { hidden: false, opensAtMs: null }, {}, ''],
    ['no items', {}, { listings: [] }, 'stock blocked'],
    [
      'stock only off sale',
      {},
      {
        listings: [
          { ...tee, stock: 0 },
          { ...tee, details: { onSale: false } },
        ],
      },
      'stock blocked',
    ],
    ['a product that sold out last month', {}, lastMonths, 'stock advice'],
    ['one that has sold out since the opening', { hidden: false, opensAtMs: 0 }, lastMonths, ''],
    ['only one size gone', {}, { listings: sizes }, ''],
    ['a close within the first turn', { closesAtMs: 3_601_999 }, {}, 'opening advice'],
    ['a close as the first turn ends', { closesAtMs: 3_602_000 }, {}, ''],
    [
      'members by address, and no web key',
      { signUp: false },
      { members: [byAddress], hasWebApiKey: false },
      'sign_in blocked',
    ],
    [
      'some members by address, and no web key',
      { signUp: false },
      { members: [member, byAddress], hasWebApiKey: false },
      'sign_in advice',
    ],
    ['members by address, and a web key', { signUp: false }, { members: [byAddress] }, ''],
    ['a test key for Stripe', {}, { stripe: 'test_key' }, 'payment advice'],
    ['a currency that cards lack', { currency: 'IRR' }, {}, 'payment blocked'],
    ['only prices too low for a card', {}, { listings: [sticker] }, 'payment blocked'],
    ['a cheap item among others', {}, { listings: [sticker, tee] }, ''],
    ['a free item', {}, { listings: [{ ...tee, price: 0 }] }, 'prices advice'],
    [
      'no currency',
      { currency: null, payment: 'balance', signUp: false },
      members,
      'currency advice',
    ],
    ['no look', { lookId: undefined }, {}, 'look advice'],
    ['no opening', { opensAtMs: null, line: null }, {}, 'opening blocked'],
    ['a draw whose opening has passed', { opensAtMs: 1_000 }, {}, 'opening blocked'],
    [
      'no line, and an opening that has passed',
      { opensAtMs: 1_000, line: null },
      {},
      'opening advice',
    ],
    [
      'a close that has passed',
      { hidden: false, opensAtMs: 0, closesAtMs: 1_000 },
      {},
      'opening blocked',
    ],
    ['neither sign-up nor members', { signUp: false }, {}, 'sign_in blocked'],
    ['sign-up with no web key', {}, { hasWebApiKey: false }, 'sign_in blocked'],
    ['no key for Stripe', {}, { stripe: 'none' }, 'payment blocked'],
    ['no secret for its webhook', {}, { stripe: 'no_events' }, 'payment advice'],
    ['newcomers who pay from a balance', { payment: 'balance' }, members, 'payment advice'],
    [
      'members who cannot afford an item',
      { signUp: false, payment: 'balance' },
      { members: [{ ...member, balance: 3399 }] },
      'payment advice',
    ],
    [
      'members who can afford only the cheaper item, and so need no address',
      { signUp: false, payment: 'balance', shippingCountries: null },
      { listings: [sticker, tee], members: [{ ...member, balance: 30 }] },
      '',
    ],
    [
      'balances, and no items yet',
      { signUp: false, payment: 'balance' },
      { ...members, listings: [] },
      'stock blocked',
    ],
    [
      'neither balances nor items',
      { signUp: false, payment: 'balance' },
      { members: [{ ...member, balance: 0 }], listings: [] },
      'stock blocked,payment advice',
    ],
    [
      'a cheap item that delivery is added to',
      { shippingRates: [post] },
      { listings: [sticker] },
      '',
    ],
    [
      'a sold-out product in a published sale that is still ahead',
      { hidden: false },
      lastMonths,
      'stock advice',
    ],
    [
      'members with passwords, and no web key',
      { signUp: false },
      { ...members, hasWebApiKey: false },
      '',
    ],
    ['no line and no sender', { mailFrom: null, line: null }, {}, 'mail advice'],
    ['cards and no address', { shippingCountries: null }, {}, 'delivery advice'],
    ['a draw and no mail server', {}, { hasMailServer: false }, 'mail blocked'],
    [
      'a line and no sender',
      { mailFrom: null, line: { ...draw, turnSeconds: 120 } },
      {},
      'mail advice',
    ],
  ]) {
    it(`finds ${faults || 'nothing'} with ${what}`, () =>
      expect(faultsOf(settings, facts)).to.equal(faults));
  }
});

describe("a preview's key", () => {
  const [sale, secrets, dayMs] = [{ saleId: 'a-shop' }, ['k'.repeat(32)], 86_400_000];
  const key = previewKeyOf(secrets, sale, 10 * dayMs);

  it('lasts until the end of the next day, through a change of signing key', () => {
    expect(isPreviewKey(key, ['new', ...secrets], sale, 12 * dayMs - 1)).to.equal(true);
    expect(isPreviewKey(key, secrets, sale, 12 * dayMs)).to.equal(false);
  });

  it("opens no other shop, nor next month's products", () => {
    expect(isPreviewKey(key, ['another'], sale, 10 * dayMs)).to.equal(false);
    expect(isPreviewKey(key, secrets, { ...sale, saleNumber: 2 }, 10 * dayMs)).to.equal(false);
    expect(isPreviewKey('é'.repeat(22), secrets, sale, 10 * dayMs)).to.equal(false);
  });
});

describe("a product's key", () => {
  it("is no other product's", () => {
    const keys = [undefined, '7', '_7', '__7'].map((product) => productKeyOf(7, product));
    expect(keys).to.deep.equal(['_7', '7', '__7', '___7']);
  });
});

describe('a deployed function', () => {
  it('cannot be given a way to rehearse', () => {
    const env = { GCLOUD_PROJECT: 'real-shop', TOKEN_KEYS: 'k'.repeat(32) };
    expect(readConfig(env).rehearsalUrl).to.equal(undefined);
    expect(() => readConfig({ ...env, SHOP_REHEARSAL_URL: 'http://127.0.0.1:1' })).to.throw(
      'SHOP_REHEARSAL_URL is set in a deployed function',
    );
  });
});
