import { expect } from 'chai';
import { writeXlsx } from 'hucre/xlsx';
import { preview } from '../features/imports/upload.js';
import { Client, expectRefusal } from '../support/client.js';
import { expectCoreError } from '../support/core-errors.js';
import { describeOnBothHosts } from '../support/hosts.js';

const buyerRoutes = [
  ['GET', '/items'],
  ['POST', '/carts'],
  ['PATCH', '/carts/none'],
  ['POST', '/orders'],
  ['POST', '/pay'],
  ['GET', '/orders'],
];
const routesWithBodies = [
  ['POST', '/login', { username: 'buyer1', password: 'buyer1' }],
  ['PATCH', '/carts/none', { item_id: 1, count: 1 }],
  ['POST', '/orders', { cart_id: 'none' }],
  ['POST', '/pay', { order_id: 'none' }],
];

describeOnBothHosts('logins, tokens and bodies of the core API', {}, (shop) => {
  const credentials = { username: 'buyer1', password: 'buyer1' };
  let buyer;
  before(async () => (buyer = await shop.newBuyer()));

  it('answers a login with the id, the name and a token', async () => {
    const { status, body } = await shop.api.post('/login', credentials);
    expect(status).to.equal(200);
    expect(body).to.have.all.keys('user_id', 'username', 'access_token');
    expect(body).to.include({ user_id: 1, username: 'buyer1' });
    expect(shop.root.id).to.equal(0);
  });

  it('refuses a wrong password and an unknown name alike', async () => {
    for (const [username, password] of [
      ['buyer2', 'wrong'],
      ['buyer2', ''],
      ['BUYER2', 'buyer2'],
      ['nobody', 'buyer2'],
      ['', ''],
    ]) {
      await expectCoreError('USER_AUTH_FAIL', shop.api, 'POST', '/login', { username, password });
    }
  });

  it('takes a token from the header, the query or Authorization', async () => {
    const replies = [
      await shop.api.get('/orders', { 'Access-Token': buyer.token }),
      await shop.api.get(`/orders?access_token=${buyer.token}`),
      await shop.api.get('/orders', { Authorization: `Bearer ${buyer.token}` }),
    ];
    expect(replies.map((reply) => [reply.status, reply.body])).to.deep.equal(
      Array(3).fill([200, []]),
    );
  });

  it('refuses a missing or wrong token before it looks at the body', async () => {
    for (const [method, path] of [...buyerRoutes, ['GET', '/admin/orders']]) {
      await expectCoreError('INVALID_ACCESS_TOKEN', shop.api, method, path);
      const stranger = new Client(shop.api.url, 'wrong');
      const body = method === 'GET' ? undefined : '{';
      await expectCoreError('INVALID_ACCESS_TOKEN', stranger, method, path, body);
    }
  });

  it("keeps root out of buyers' routes, and buyers out of root's", async () => {
    for (const [method, path] of buyerRoutes) {
      await expectCoreError('INVALID_ACCESS_TOKEN', shop.root, method, path);
    }
    await expectCoreError('INVALID_ACCESS_TOKEN', buyer, 'GET', '/admin/orders');
  });

  for (const [method, path, good] of routesWithBodies) {
    it(`tells an empty body from a malformed one on ${method} ${path}`, async () => {
      await expectCoreError('EMPTY_REQUEST', buyer, method, path, '');
      for (const body of ['not json', '{"a":', 'null', '[]', '7', '{}']) {
        await expectCoreError('MALFORMED_JSON', buyer, method, path, body);
      }
    });

    it(`names a field that is missing or of the wrong type on ${method} ${path}`, async () => {
      for (const [field, value] of Object.entries(good)) {
        for (const wrong of [undefined, null, typeof value === 'string' ? 1 : '1']) {
          const body = { ...good, [field]: wrong };
          const { headers } = await expectCoreError('MALFORMED_JSON', buyer, method, path, body);
          expect(headers.get('x-error-detail')).to.match(new RegExp(`^${field}: `));
        }
      }
    });
  }

  it('reads a body as JSON whatever its Content-Type, and ignores unknown fields', async () => {
    for (const type of [
      'text/plain',
      'application/x-www-form-urlencoded',
      'application/octet-stream',
      'multipart/form-data',
      '',
    ]) {
      const body = { ...credentials, remember: true };
      const reply = await shop.api.post('/login', body, { 'Content-Type': type });
      expect([reply.status, reply.body.user_id], type).to.deep.equal([200, 1]);
    }
  });

  it('makes a cart whatever the body holds', async () => {
    for (const body of ['', '{', '{"cart_id":"mine"}']) {
      const cart = await buyer.ok('POST', '/carts', body);
      expect(cart).to.have.all.keys('cart_id');
      expect(cart.cart_id).to.match(/^[\w-]{8,}$/);
    }
  });

  it('answers in English only when Accept-Language prefers it', async () => {
    for (const [language, message] of [
      ['en-US,en;q=0.9', 'The access token is invalid'],
      ['zh;q=0.5,en-GB;q=0.8', 'The access token is invalid'],
      ['zh-CN,zh;q=0.9,en;q=0.8', '无效的令牌'],
      ['zh-CN,en;q=0.8', '无效的令牌'],
      ['en;q=0', '无效的令牌'],
      ['fr', '无效的令牌'],
      ['*', '无效的令牌'],
    ]) {
      const reply = await shop.api.get('/items', { 'Accept-Language': language });
      expect(reply.body.message, language).to.equal(message);
    }
  });

  it("takes a workbook's bytes whole, and starts the thread that reads them", async () => {
    const spare = Array.from({ length: 25 }, (_, n) => `spare ${n}`);
    const rows = [
      ['sku', 'price', 'stock', ...spare],
      ['BOOK', 12, 3, ...spare],
    ];
    const file = Buffer.from(await writeXlsx({ sheets: [{ name: 'Items', rows }] }));
    const { problems, items } = await preview(shop.root, file, { ignore: spare });
    expect(problems).to.deep.equal([]);
    expect(items[0]).to.include({ sku: 'BOOK', price: 12, stock: 3 });
  });

  it('answers an unknown route or method in JSON', async () => {
    expectRefusal(await buyer.get('/nowhere'), 404, 'ROUTE_NOT_FOUND');
    expectRefusal(await buyer.post('/admin/nowhere', '{'), 404, 'ROUTE_NOT_FOUND');
    for (const [method, path, allowed] of [
      ['GET', '/login', ['POST']],
      ['DELETE', '/orders', ['GET', 'HEAD', 'POST']],
      ['PUT', '/carts/none', ['GET', 'HEAD', 'PATCH']],
    ]) {
      const reply = await buyer.call(method, path);
      expectRefusal(reply, 405, 'METHOD_NOT_ALLOWED');
      expect(reply.headers.get('allow').split(', ')).to.have.members(allowed);
    }
  });
});
