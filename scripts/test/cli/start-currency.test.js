import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { propagationMs } from '../../../functions/lib/engine/db/meta.js';
import { Client } from '../../../functions/test/support/client.js';
import { eventually } from '../../../functions/test/support/shop.js';
import { freePort, loopback } from '../../lib/local/environment.js';
import { useCli } from './cli.js';
import { descendantsOf, expectToEnd } from './processes.js';

// A start is costly, so each of these also tries another launcher, which SIGTERM must wholly stop.
describe('rush-shop start with a currency', () => {
  const cli = useCli();
  const env = () => ({ RUSH_SHOP_DIR: join(cli.dir, 'data/in-euros') });

  async function serving({ launcher, args, more }, use) {
    const port = await freePort();
    const flags = ['--port', `${port}`, '--fast-hashes', ...args];
    const shop = cli.spawn(launcher ? flags : ['start', ...flags], {
      launcher,
      env: { ...env(), ...more },
    });
    await eventually(
      () => expect(shop.stdout.includes('Ctrl-C') || 'code' in shop).to.equal(true),
      110_000,
    );
    expect(shop.stdout, shop.stderr).to.include('Ctrl-C');
    const api = new Client(`http://${loopback}:${port}`);
    await api.ok('GET', '/health');
    await use(api, shop);
    const processes = descendantsOf(shop.child.pid);
    expect(processes).to.have.length.of.at.least(launcher ? 4 : 3);
    shop.child.kill('SIGTERM');
    await expectToEnd(processes);
    await shop.ended;
  }

  it('takes it from --currency, with --map and --default-stock', async () => {
    const files = cli.files({ users: '1,ann,ann,50.25\n', items: 'sku;Preis\nA-1;19,99 €\n' });
    const flags = ['--currency', 'eur', '--map', 'price=Preis', '--default-stock', '3'];
    await serving({ args: [...files, ...flags] }, async (api) => {
      const ann = await api.logIn('ann');
      expect((await ann.ok('GET', '/me')).balance).to.equal(5_025);
      expect((await ann.ok('GET', '/items'))[0]).to.include({ price: 1_999, stock: 3 });
      expect(await api.ok('GET', '/sale')).to.include({ mail_from: 'shop@example.test' });
    });
  });

  it('serves the drop sample by `npm start`, and a crowd within its limits, apart from the saved sale', async () => {
    await serving({ launcher: 'npm start --', args: ['--sample', 'drop'] }, async (api, shop) => {
      expect(shop.stdout).to.include('neither read nor changed');
      expect(await api.ok('GET', '/sale')).to.include({
        title: 'Fieldnote autumn drop',
        currency: 'USD',
        max_cart_units: 4,
        payment_window_seconds: 600,
        payment: 'stripe',
        sign_up: true,
      });
      const root = await api.logIn('root');
      const { emulator_url } = await api.ok('GET', '/login/firebase');
      await fetch(
        `${emulator_url}/identitytoolkit.googleapis.com/v1/accounts:sendOobCode?key=any`,
        {
          method: 'POST',
          headers: { 'Content-Type': 'application/json' },
          body: JSON.stringify({
            requestType: 'EMAIL_SIGNIN',
            email: 'a@example.test',
            continueUrl: api.url,
          }),
        },
      );
      await eventually(() =>
        expect(shop.stdout).to.match(/Sign-in link for a@example.test: http\S+oobCode/),
      );
      await api.ok('POST', '/login/link', { email: 'b@example.test' });
      const inboxUrl = /goes to the inbox at (\S+)\//.exec(shop.stdout)[1];
      expect(await (await fetch(inboxUrl)).text()).to.include('To b@example.test');
      expect(await (await fetch(api.url, { headers: { Accept: 'text/html' } })).text()).to.include(
        inboxUrl,
      );
      await eventually(() => expect(shop.stdout).to.include('Sign-in link for b@example.test'));
      expect(await api.ok('GET', '/line')).to.include({ joined: 0 });
      await root.ok('PATCH', '/admin/sale', { opens_at: null });
      const all = await (await api.logIn('buyer1')).ok('GET', '/items');
      expect(all.map((item) => item.sku)).to.not.include('A-1');
      const [offSale, limited] = all.filter((item) => item.stock > 0);
      await root.ok('PATCH', `/admin/items/${offSale.id}`, { on_sale: false });
      await root.ok('PATCH', `/admin/items/${limited.id}`, {
        max_per_order: 2,
        max_per_product: 1,
      });
      await sleep(propagationMs);
      const endings = await cli.json(['simulate', '--buyers', '40', '--seconds', '0'], {
        env: env(),
      });
      expect(endings.paid).to.be.above(0);
      const fair = ['paid', 'cancelled', 'ITEM_OUT_OF_STOCK'];
      expect(await api.ok('GET', '/line')).to.include({ called: 40 });
      expect(fair).to.include.members(Object.keys(endings));
    });
  });

  it('reads later files by `npx` in the currency of the saved sale, and gives a mail server no made-up sender', async () => {
    const [flag, file] = cli.files({ items: 'sku,price,stock\nB-2,7,1\n' });
    const args = [flag, join(cli.dir, file)];
    const more = { SHOP_SMTP_URL: `smtp://${loopback}:${await freePort()}` };
    await serving({ launcher: 'npx rush-shop start', args, more }, async (api, shop) => {
      const all = await (await api.logIn('ann')).ok('GET', '/items');
      expect(all.map(({ sku, price }) => [sku, price])).to.deep.equal([
        ['A-1', 1_999],
        ['B-2', 700],
      ]);
      expect(await api.ok('GET', '/sale')).to.include({ mail_from: null });

      // With no file of users, the login that it suggests works, and a crowd rehearses on a copy.
      await api.ok('POST', '/login', /-d '(.*)'/.exec(shop.stdout)[1]);
      const endings = await cli.json(['simulate', '--buyers', '3', '--seconds', '0'], {
        env: env(),
      });
      const fair = ['paid', 'cancelled', 'ITEM_OUT_OF_STOCK', 'BALANCE_INSUFFICIENT'];
      expect(fair).to.include.members(Object.keys(endings));
      expect(Object.values(endings).reduce((sum, count) => sum + count)).to.equal(3);
      expect(await (await api.logIn('ann')).ok('GET', '/items')).to.deep.equal(all);
    });
  });
});
