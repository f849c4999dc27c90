import { expect } from 'chai';
import { eventually, useShop } from '../support/shop.js';
import { aSecond } from '../support/common.js';

describe('the log', () => {
  const shop = useShop({ apart: true });
  const lines = [];
  before(() => (shop.api.child.onLine = (line) => lines.push(line)));

  /** The line that carries the reply's request id. Every line must be JSON. */
  function entryFor(reply) {
    const requestId = reply.headers.get('x-request-id');
    return eventually(() => {
      const entry = lines.map((line) => JSON.parse(line)).find((e) => e.requestId === requestId);
      expect(entry, `a line for ${requestId}`).to.be.an('object');
      return entry;
    });
  }

  it('tells of a failed login, and of the limit that ten of them hit', async () => {
    const guess = () =>
      shop.api.post(
        '/login',
        { username: 'buyer50', password: 'guess' },
        { 'X-Forwarded-For': '203.0.113.7' },
      );
    expect(await entryFor(await guess())).to.include({
      severity: 'WARNING',
      event: 'login_failed',
      address: '203.0.113.7',
    });
    for (let n = 0; n < 9; n++) await guess();
    await entryFor(await guess());
    await eventually(() => expect(lines.map((l) => JSON.parse(l).event)).to.include('limit_hit'));
  });

  it("tells of root's actions", async () => {
    const reply = await shop.root.post('/admin/users/3/credit', { amount: 5 });
    expect(await entryFor(reply)).to.include({
      event: 'admin_action',
      userId: 0,
      path: '/admin/users/3/credit',
    });
  });

  it('never holds a password or a token, wherever the request carried it', async () => {
    // Security events are capped by the second.
    await aSecond();
    const buyer = await shop.newBuyer();
    await shop.api.post('/login', { username: 'buyer51', password: 's3cret' });
    await shop.api.post('/login', { username: 's3cret\n{"forged":1}', password: '' });
    await shop.api.post('/login', '{"username":"buyer51","password":"s3cret"');
    await shop.api.get(`/nowhere/%zz?access_token=${buyer.token}`);
    await buyer.get('/admin/orders');
    await entryFor(await shop.api.patch(`/admin/sale?access_token=${shop.root.token}`, {}));
    for (const secret of ['s3cret', 'forged', buyer.token, shop.root.token]) {
      expect(lines.join('\n')).to.not.include(secret.slice(-20));
    }
  });
});
