import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { useShop } from '../support/shop.js';

describe('a request whose body comes late', () => {
  const shop = useShop({ apart: true });

  /** Sends an order's headers, and its body only after `meanwhile`. Returns the reply's code. */
  async function orderAround(meanwhile) {
    const buyer = await shop.newBuyer();
    const body = JSON.stringify({ cart_id: await buyer.cart({ 1: 1 }) });
    const headers = { 'Access-Token': buyer.token, 'Content-Length': body.length };
    const req = request(`${buyer.url}/orders`, { method: 'POST', headers });
    req.flushHeaders();
    await sleep(300);
    await meanwhile(buyer);
    const [res] = await once(req.end(body), 'response');
    return JSON.parse(Buffer.concat(await res.toArray())).code;
  }

  it('is served if nothing has changed', async () => {
    expect(await orderAround(() => undefined)).to.equal(undefined);
  });

  it('is refused if its user has logged out', async () => {
    const logOut = (buyer) => buyer.ok('POST', '/logout');
    expect(await orderAround(logOut)).to.equal('INVALID_ACCESS_TOKEN');
  });

  it('is refused if the sale has closed', async () => {
    const close = () => shop.root.ok('PATCH', '/admin/sale', { closes_at: new Date() });
    expect(await orderAround(close)).to.equal('SALE_CLOSED');
  });
});
