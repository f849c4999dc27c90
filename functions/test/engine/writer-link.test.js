import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { FaultProxy } from '../../../scripts/dev/lib/chaos/proxy.js';
import { openLocalStore } from '../../../scripts/lib/local/open-store.js';
import { WriterLink } from '../../lib/engine/writer/link.js';
import { command } from '../../lib/entry/store.js';
import { balanceOf, times } from '../support/common.js';
import { expectRefusal } from '../support/client.js';
import { aheadBy } from '../support/clock.js';
import { eventually, useShop } from '../support/shop.js';
import { deliver, startRelay } from '../support/writer.js';

describe("an instance's link to the writer", () => {
  const shop = useShop({ apart: true, instances: 2 });
  let buyer, proxy, writer;
  const deliveries = async () => (await shop.store.db.collection('deliveries').get()).size;

  beforeEach(async () => {
    [writer] = shop.writers;
    buyer = await shop.newBuyer();
    proxy = await FaultProxy.start(shop.sale.firestoreHost);
  });

  afterEach(async () => {
    proxy.stop();
    await shop.expectCleanAudit();
  });

  describe('when the way to the writer fails', () => {
    let relay, server;
    const credit = () =>
      shop.root.on(server).post(`/admin/users/${buyer.id}/credit`, { amount: 5 });

    beforeEach(async () => {
      relay = await startRelay(writer);
      const env = { SHOP_WRITER_URL: relay.url };
      server = await shop.addInstance({ env, firestoreHost: proxy.host });
    });
    afterEach(async () => {
      await server.child.stop('SIGKILL');
      relay.stop();
    });

    const lostReplies = {
      'the connection is cut': (res) => res.destroy(),
      'the platform answers for it': (res) => res.writeHead(500).end('Internal error'),
      'something else answers': (res) => res.end('<html>\n'),
      'its reply ends early': (res) => res.end(),
      'it falls silent': () => undefined,
    };
    for (const [what, lose] of Object.entries(lostReplies)) {
      it(`reports one success if the writer commits and then ${what}`, async () => {
        relay.onCommands = async (sent, res) => {
          await deliver(writer, sent);
          lose(res);
        };
        expect((await credit()).body.balance).to.equal(1_005);
        expect(await balanceOf(buyer)).to.equal(1_005);
      });
    }

    it('commits for itself if the writer is silent, and the writer does not start on a late arrival', async () => {
      let late;
      relay.onCommands = (sent) => (late = sent);
      expect((await credit()).body.balance).to.equal(1_005);
      expect(await deliver(writer, late)).to.deep.equal({ status: 200, outcomes: [] });
      expect(await balanceOf(buyer)).to.equal(1_005);
    });

    it('passes on a rule\'s own "busy" as it is, so that a cancel can go on to close the page', async () => {
      const id = await buyer.order({ 1: 1 });
      const ref = shop.store.db.doc(`buyers/${buyer.id}`);
      const order = (await ref.get()).get('order');
      await ref.update({ order: JSON.stringify({ ...JSON.parse(order), inCheckout: true }) });
      relay.onCommands = (_, res) => res.destroy();
      const store = openLocalStore(shop.sale);
      WriterLink.attach(store, {
        writerUrl: relay.url,
        tokenKeys: [shop.sale.tokenKey],
        maxInstances: 1,
      });
      const outcome = await store.submit(command('cancelOrder', { userId: buyer.id, orderId: id }));
      await ref.update({ order });
      expect(outcome).to.include({
        code: 'SERVICE_BUSY',
        detail: 'the payment page is being closed',
      });
    });

    it('says OUTCOME_UNKNOWN if it can ask neither the writer nor the database', async () => {
      relay.onCommands = async (sent, res) => {
        proxy.setDown(true);
        await deliver(writer, sent);
        res.destroy();
      };
      expectRefusal(await credit(), 504, 'OUTCOME_UNKNOWN');
      expect(await balanceOf(buyer)).to.equal(1_005);
    });

    it('goes back to the writer once that answers again', async () => {
      relay.onCommands = (_, res) => res.destroy();
      await credit();
      relay.onCommands = undefined;
      const before = await deliveries();
      await eventually(async () => {
        await credit();
        expect(await deliveries()).to.be.above(before);
      });
      expect(server.child.lines.join()).to.include('writer_lost').and.include('writer_found');
    });
  });

  it('keeps to its share of the requests that the platform gives the writer', async () => {
    const env = { SHOP_WRITER_URL: writer.url, SHOP_MAX_INSTANCES: '640' };
    const root = shop.root.on(await shop.addInstance({ env }));
    const [before, startedAtMs] = [await deliveries(), Date.now()];
    const replies = [];
    for (let n = 0; n < 20; n++) {
      replies.push(root.ok('POST', `/admin/users/${buyer.id}/credit`, { amount: 1 }));
      await sleep(20);
    }
    await Promise.all(replies);
    expect((await deliveries()) - before).to.be.within(1, 1 + (Date.now() - startedAtMs) / 990);
  });

  it('shows the platform its identity, which is all that lets it reach a private writer', async () => {
    const asked = [];
    // Stands in for both the metadata server and Cloud Run's check.
    const platform = createServer((req, res) => {
      const { pathname, searchParams } = new URL(req.url, 'http://platform');
      if (pathname.endsWith('/default/identity') && req.headers['metadata-flavor'] === 'Google') {
        asked.push(searchParams.get('audience'));
        return res.end('an-id-token');
      }
      if (req.headers.authorization !== 'Bearer an-id-token') return res.writeHead(403).end();
      const pass = (reply) => reply.pipe(res.writeHead(reply.statusCode));
      req.pipe(request(writer.url, { method: 'POST', headers: req.headers }, pass));
    });
    await once(platform.listen(0, '127.0.0.1'), 'listening');
    const host = `127.0.0.1:${platform.address().port}`;
    const env = { SHOP_WRITER_URL: `http://${host}/writer` };
    const [known, stranger] = [
      await shop.addInstance({ env: { ...env, GCE_METADATA_HOST: host } }),
      await shop.addInstance({ env }),
    ];
    await eventually(async () =>
      expect((await known.ok('GET', '/diagnostics')).writer).to.equal('up'),
    );
    await buyer.on(known).cart();
    const [warning] = await shop.root.on(stranger).ok('GET', '/admin/warnings');
    platform.close().closeAllConnections();
    expect(asked).to.deep.equal([env.SHOP_WRITER_URL]);
    expect(warning.remedy).to.include('Cloud Run Invoker');
  });

  it('puts at most 400 commands in a request', async () => {
    const store = openLocalStore(shop.sale);
    const tokenKeys = [shop.sale.tokenKey];
    WriterLink.attach(store, { writerUrl: writer.url, tokenKeys, maxInstances: 1 });
    const [before] = await Promise.all([deliveries(), store.meta.get()]);
    const args = { userId: buyer.id, amount: 1, takings: 0, by: 'test' };
    await times(401, () => store.submit(command('credit', args)));
    expect((await deliveries()) - before).to.equal(2);
  });

  it("keeps its deadlines though its clock is slow and the writer's is fast", async () => {
    const fast = await shop.addInstance({ target: 'writer', ...aheadBy(5) });
    const slow = await shop.addInstance({ env: { ...aheadBy(-5).env, SHOP_WRITER_URL: fast.url } });
    const before = await deliveries();
    await buyer.on(slow).cart();
    expect(await deliveries()).to.equal(before + 1);
  });

  it('writes nothing for a refusal that needs no document', async () => {
    const path = `/carts/${await buyer.cart()}`;
    const before = await deliveries();
    expectRefusal(await buyer.patch(path, { item_id: 99, count: 1 }), 404, 'ITEM_NOT_FOUND');
    await buyer.ok('POST', '/token/refresh');
    expect(await deliveries()).to.equal(before);
  });

  it('stays with a writer whose database is slow', async () => {
    const slow = await shop.addInstance({ target: 'writer', firestoreHost: proxy.host });
    const api = await shop.addInstance({ env: { SHOP_WRITER_URL: slow.url } });
    proxy.arm({ kind: 'delay', ms: 2_500 });
    await buyer.on(api).cart();
    expect(proxy.struck).to.deep.equal({ delay: 1 });
    expect(api.child.lines.join()).to.not.include('writer_lost');
  });
});
