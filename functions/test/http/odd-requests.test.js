import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { expectRefusal } from '../support/client.js';
import { useShop } from '../support/shop.js';

describe('odd requests', () => {
  const shop = useShop({ apart: true });
  const login = '{"username":"buyer9","password":"buyer9"}';
  const gzipped = { 'Content-Encoding': 'gzip' };
  const chunked = { 'Transfer-Encoding': 'chunked' };
  const maxBytes = 64 * 1_024;
  let buyer, cartPath;
  before(async () => {
    buyer = await shop.newBuyer();
    cartPath = `/carts/${await buyer.cart({ 1: 1 })}`;
  });

  for (const [what, body, headers] of [
    ['a byte-order mark', `\uFEFF${login}`],
    ['gzip', gzipSync(login), gzipped],
    ['chunks', login, chunked],
    ['an unknown charset', login, { 'Content-Type': 'application/json; charset=klingon' }],
    ['a broken Content-Type', login, { 'Content-Type': ';;/=' }],
    ['a __proto__ field', `{"__proto__":{"username":"root"},${login.slice(1)}`],
    ['exactly 64 KiB', login.padEnd(maxBytes)],
  ]) {
    it(`accepts good JSON with ${what}`, async () => {
      expect((await shop.api.ok('POST', '/login', body, headers)).user_id).to.equal(9);
    });
  }

  for (const [what, body, headers] of [
    ['deep nesting', `{"username":${'['.repeat(30_000)}${']'.repeat(30_000)},"password":""}`],
    ['unclosed nesting', '['.repeat(60_000)],
    ['bytes that are not UTF-8', Buffer.from(login.replace('9', 'é'), 'latin1')],
    ['UTF-16', Buffer.from(login, 'utf16le'), { 'Content-Type': 'text/json; charset=utf-16le' }],
    ['gzip that is not', login, gzipped],
    ['gzip cut short', gzipSync(login).subarray(0, 25), gzipped],
    ['an unknown encoding', login, { 'Content-Encoding': 'constructor' }],
    ['text after the JSON', `${login}x`],
  ]) {
    it(`calls a body with ${what} malformed`, async () => {
      expectRefusal(await shop.api.post('/login', body, headers), 400, 'MALFORMED_JSON');
    });
  }

  for (const [what, body, headers] of [
    ['by one byte', login.padEnd(maxBytes + 1)],
    ['by megabytes', login.padEnd(3_000_000)],
    ['in chunks', login.padEnd(maxBytes + 1), chunked],
    ['once inflated', gzipSync(login.padEnd(20_000_000)), gzipped],
  ]) {
    it(`refuses a body that is too large ${what}`, async () => {
      expectRefusal(await shop.api.post('/login', body, headers), 413, 'PAYLOAD_TOO_LARGE');
    });
  }

  it('leaves a cart alone when given fractions, huge numbers or null', async () => {
    const add = (count, itemId = 1) =>
      buyer.patch(cartPath, `{"item_id":${itemId},"count":${count}}`);
    for (const number of ['0.5', '1e-9', '1e999', '-1e999', 'null', 'true', '[1]', 'NaN']) {
      expectRefusal(await add(number), 400, 'MALFORMED_JSON');
      expectRefusal(await add(1, number), 400, 'MALFORMED_JSON');
    }
    for (const count of ['4294967296', '9007199254740993', '1e308']) {
      expectRefusal(await add(count), 403, 'ITEM_OUT_OF_LIMIT');
    }
    expect((await add('-1e308', 2)).status).to.equal(204);
    expect((await buyer.ok('GET', cartPath)).items).to.deep.equal([{ item_id: 1, count: 1 }]);
  });

  it('refuses credentials that no database key or hash should see', async () => {
    for (const text of ['a/b/c', '__x__', '\0', '\ud800', 'x'.repeat(30_000)]) {
      for (const username of [text, 'buyer8']) {
        const reply = await shop.api.post('/login', { username, password: text });
        expectRefusal(reply, 403, 'USER_AUTH_FAIL');
      }
    }
  });

  it('refuses a broken escape in a path', async () => {
    for (const path of ['/carts/%', '/carts/%zz', '/items/%E0%A4%A', '/items/%ff', '/%c0%af']) {
      expectRefusal(await buyer.get(path), 400, 'INVALID_PARAMETER');
    }
  });

  it('finds nothing under ids with slashes or thousands of characters', async () => {
    expectRefusal(await buyer.get('/carts/a/b/c'), 404, 'ROUTE_NOT_FOUND');
    for (const id of ['a%2Fb', '%2E%2E', '%00', 'x'.repeat(8_000)]) {
      expectRefusal(await buyer.get(`/carts/${id}`), 404, 'CART_NOT_FOUND');
      expectRefusal(await buyer.get(`/items/${id}`), 404, 'ITEM_NOT_FOUND');
      expectRefusal(await buyer.post(`/orders/${id}/cancel`), 404, 'ORDER_NOT_FOUND');
    }
    expectRefusal(await buyer.get(`/carts/${'x'.repeat(20_000)}`), 400, 'INVALID_PARAMETER');
  });

  it('refuses repeated parameters, and ignores unknown ones', async () => {
    expectRefusal(await buyer.get('/items?limit=1&limit=1'), 400, 'INVALID_PARAMETER');
    expectRefusal(await buyer.get('/items?after=%zz'), 400, 'INVALID_PARAMETER');
    const twice = await shop.api.get(`/items?access_token=${buyer.token}&access_token=x`);
    expectRefusal(twice, 401, 'INVALID_ACCESS_TOKEN');
    expect(await buyer.ok('GET', '/items?_=1&a[b]=%&__proto__=1')).to.have.length(10);
  });

  it('answers in JSON the paths that the host would keep for itself', async () => {
    for (const path of ['/favicon.ico', '/robots.txt']) {
      expectRefusal(await shop.api.get(path), 404, 'ROUTE_NOT_FOUND');
    }
  });

  it('is not thrown by headers that mean something to the host', async () => {
    for (const headers of [
      { 'ce-type': 'a', 'ce-specversion': '1.0', 'ce-source': 'b', 'ce-id': 'c' },
      { 'X-Cloud-Trace-Context': '%', traceparent: '-', 'Function-Execution-Id': '"' },
      { 'Accept-Language': ';q=,,-', 'Accept-Encoding': ';;', Accept: 'text/html' },
      { 'If-None-Match': '*' },
    ]) {
      expectRefusal(await shop.api.post('/login', '{', headers), 400, 'MALFORMED_JSON');
    }
  });
});
