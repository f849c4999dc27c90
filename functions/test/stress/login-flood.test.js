import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { generateUsers } from '../../../scripts/dev/lib/lab/lab.js';
import { countCodes } from '../support/client.js';
import { useShop } from '../support/shop.js';
import { times } from '../support/common.js';

describe('one address that floods the logins', () => {
  const shop = useShop({ apart: true, users: generateUsers(10), hashCost: 'full' });
  const tryLogin = (server, username, from) =>
    server.post('/login', { username, password: username }, { 'X-Forwarded-For': from });

  it('is served in turn with the others, from whichever address of its network', async () => {
    await tryLogin(shop.api, 'buyer1', '198.51.100.1');
    let flooded = 0;
    const flood = times(520, async (n) => {
      const { status } = await tryLogin(shop.api, randomUUID(), `2001:db8::${n}`);
      if (status === 403) flooded++;
    });
    while (flooded < 3) await sleep(5);
    const before = flooded;
    const honest = await times(10, (n) => tryLogin(shop.api, `buyer${n + 1}`, `198.51.100.${n}`));
    expect(countCodes(honest)).to.deep.equal({ ok: 10 });
    expect(flooded - before, 'guesses that were checked first').to.be.below(40);
    await flood;
  });

  it("is kept from filling the platform's slots, but only if it has company", async () => {
    const buyer = await shop.newBuyer();
    const server = await shop.addInstance({ env: { SHOP_CONCURRENCY: '10' } });
    const flood = async () =>
      countCodes(await times(20, () => tryLogin(server, randomUUID(), '127.0.0.1')));
    expect(await flood()).to.deep.equal({ USER_AUTH_FAIL: 20 });
    await buyer.on(server).ok('GET', '/me', undefined, { 'X-Forwarded-For': '198.51.100.1' });
    expect(await flood()).to.have.all.keys('USER_AUTH_FAIL', 'SERVICE_BUSY');
  });
});
