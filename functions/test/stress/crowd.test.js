import { expect } from 'chai';
import { generateItems, generateUsers } from '../../../scripts/dev/lib/lab/lab.js';
import { countCodes } from '../support/client.js';
import { useShop } from '../support/shop.js';
import { times } from '../support/common.js';

describe('a crowd that arrives at once', () => {
  const buyers = 1_000;
  const shop = useShop({
    apart: true,
    users: generateUsers(buyers),
    items: generateItems(1, () => buyers),
  });

  it('is logged in and served whole, when there is time for it', async () => {
    // Stopped, the instance finds every request waiting for it at the same moment.
    await times(buyers, () => shop.api.get('/sale'));
    const { process: instance } = shop.api.child;
    instance.kill('SIGSTOP');
    const logins = times(buyers, (n) => {
      const username = `buyer${n + 1}`;
      return shop.api.post('/login', { username, password: username });
    });
    setTimeout(() => instance.kill('SIGCONT'), 1_000);
    expect(countCodes(await logins)).to.deep.equal({ ok: buyers });

    await times(buyers, async () => (await shop.newBuyer()).buy({ 1: 1 }));
    expect((await shop.expectCleanAudit()).units.left).to.equal(0);
  });
});
