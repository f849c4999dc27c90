import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { callTimeoutMs } from '../../../functions/lib/engine/db/errors.js';
import { Client } from '../../../functions/test/support/client.js';
import { eventually } from '../../../functions/test/support/shop.js';
import { startOnFreePort, useCli } from './cli.js';
import { descendantsOf, expectToEnd, liveProcesses } from './processes.js';

describe('rush-shop start with no files, on a slow emulator', () => {
  const cli = useCli();
  let shop, api, buyer, orderId;

  /** Stalls the Firestore emulator just as the load begins, as a busy machine can. */
  async function stallFirestore() {
    const { pid } = shop.child;
    const writtenAtLoad = join(cli.dir, `data/run-${pid}/functions/index.js`);
    await eventually(() => expect(existsSync(writtenAtLoad), shop.stderr).to.equal(true), 90_000);
    const java = liveProcesses().find((p) => p.parent === pid && p.name.endsWith('java'));
    process.kill(java.pid, 'SIGSTOP');
    await sleep(callTimeoutMs + 500);
    process.kill(java.pid, 'SIGCONT');
  }

  async function start(meanwhile) {
    shop = cli.spawn(await startOnFreePort('--fast-hashes'));
    await meanwhile?.();
    const printedUrl = () => /serving at (\S+)/.exec(shop.stdout)?.[1];
    await eventually(() => expect(printedUrl() ?? shop.code).to.not.equal(undefined), 110_000);
    expect(printedUrl(), shop.stderr).to.match(/^http:\/\/127\.0\.0\.1:\d+$/);
    api = new Client(printedUrl());
  }

  before(async () => {
    await start(stallFirestore);
    buyer = await api.logIn('buyer1');
    orderId = await buyer.buy({ 1: 2 });
  });

  it('serves a sample sale, and prints a request that works', async () => {
    const [, path, body] = /curl http:\/\/[^/]+(\S+) -d '(.+)'/.exec(shop.stdout);
    expect(await api.ok('POST', path, body)).to.have.property('access_token');
    const root = await api.logIn('root');
    expect((await root.ok('GET', '/admin/orders'))[0]).to.include({ id: orderId, paid: true });
  });

  it('does not let a second shop use the same data', async () => {
    expect(await cli.refused(await startOnFreePort())).to.include('--ephemeral');
    await api.ok('GET', '/health');
  });

  it('is what the other commands work on', async () => {
    const files = cli.files({ users: '9000,late,pw,50\n', items: '9000,5,1\n' });
    await cli.ok(['import', ...files, '--fast-hashes']);
    await (await api.logIn('late', 'pw')).buy({ 9000: 1 });
    const { target, orders } = await cli.json(['status']);
    expect(target).to.include(api.url);
    expect(orders.paid).to.equal(2);
  });

  it('takes a simulated crowd, whose count agrees with the books', async () => {
    const before = (await cli.json(['status'])).orders;
    const endings = await cli.json(['simulate', '--buyers', '20', '--seconds', '0']);
    const { paid, cancelled = 0, ITEM_OUT_OF_STOCK: tooLate = 0 } = endings;
    expect(paid + cancelled + tooLate, JSON.stringify(endings)).to.equal(20);
    const { orders } = await cli.json(['status']);
    expect(orders).to.include({ paid: before.paid + paid, cancelled, pending: 0 });
  });

  it('leaves no process on SIGTERM, and has its data and tokens when started again', async () => {
    const processes = descendantsOf(shop.child.pid);
    expect(processes).to.have.length.of.at.least(3);
    shop.child.kill('SIGTERM');
    expect((await shop.ended).code, shop.stderr).to.equal(0);
    await expectToEnd(processes);
    expect(readdirSync(cli.dir).filter((name) => !name.endsWith('.csv'))).to.deep.equal(['data']);

    await start();
    const [order] = await buyer.on(api).ok('GET', '/orders');
    expect(order).to.include({ id: orderId, paid: true });
    expect((await buyer.on(api).ok('GET', '/items/9000')).stock).to.equal(0);
    expect(await cli.ok(['audit'])).to.include('Everything adds up');
  });

  it('rehearses with none of the saved orders, and once for a repeated request', async () => {
    const root = await api.logIn('root');
    const before = await root.ok('GET', '/admin/stats');
    const ask = () =>
      root.ok('POST', '/admin/rehearsal', { buyers: 3 }, { 'Idempotency-Key': 'once' });
    expect((await ask()).state).to.equal('running');
    const { result, problem } = await eventually(async () => {
      const latest = await root.ok('GET', '/admin/rehearsal');
      expect(latest.state).to.not.equal('running');
      return latest;
    }, 100_000);
    expect(problem).to.equal(undefined);
    expect(result.winners).to.have.length(result.endings.paid ?? 0);
    expect(result.units_sold + result.units_left).to.equal(before.units_left);
    expect((await ask()).result).to.deep.equal(result);
    expect(await root.ok('GET', '/admin/stats')).to.deep.equal(before);
    expect((await ask()).outdated).to.equal(false);
    await root.ok('PATCH', '/admin/items/1', { add_stock: 1 });
    expect((await root.ok('GET', '/admin/rehearsal')).outdated).to.equal(true);
    expect(await root.ok('DELETE', '/admin/rehearsal')).to.deep.equal({ state: 'none' });
  });
});
