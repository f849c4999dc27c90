import { once } from 'node:events';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { maxBatchCommands } from '../../lib/engine/commit/batch-limit.js';
import { Signer } from '../../lib/engine/writer/protocol.js';
import { command } from '../../lib/entry/store.js';
import { balanceOf } from '../support/common.js';
import { useShop } from '../support/shop.js';
import { deliver, envelope } from '../support/writer.js';

describe('the writer', () => {
  const shop = useShop({ apart: true, instances: 2, writers: 2 });
  let buyer, first, second;
  const credit = (amount) => command('credit', { userId: buyer.id, amount, takings: 0, by: 't' });
  const signed = (commands, deadlineMs) => envelope(shop.sale.tokenKey, commands, deadlineMs);
  const balances = ({ outcomes }) => outcomes.map((outcome) => outcome.result.balance);

  beforeEach(async () => {
    buyer = await shop.newBuyer();
    [first, second] = shop.writers;
  });
  afterEach(() => shop.expectCleanAudit());

  it('commits signed commands in order, and answers each', async () => {
    expect(balances(await deliver(first, signed([credit(1), credit(2)])))).to.deep.equal([
      1_001, 1_003,
    ]);
  });

  it('answers what has landed without waiting for the rest', async () => {
    const { body, signature } = signed(Array(maxBatchCommands + 1).fill(credit(1)));
    const headers = { 'X-Shop-Signature': signature };
    const reply = await (await fetch(first.url, { method: 'POST', body, headers })).text();
    const lines = reply.trim().split('\n');
    const counts = lines.map((line) => JSON.parse(line).length);
    expect(counts.filter(Boolean)).to.deep.equal([maxBatchCommands, 1]);
  });

  it('takes nothing that is unsigned, signed with another key, or altered', async () => {
    const { body, signature } = signed([credit(1)]);
    const altered = Buffer.from(body.toString().replace('"amount":1', '"amount":9'));
    const [digest] = new Signer(['x']).sign(altered).split('.');
    for (const request of [
      { body },
      { body, signature: 'x.y' },
      { body, signature: shop.root.token },
      envelope('another key, of at least 32 characters', [credit(1)]),
      { body: altered, signature },
      { body: altered, signature: `${digest}.${signature.split('.')[1]}` },
    ]) {
      expect((await deliver(first, request)).status).to.equal(401);
    }
    expect(await balanceOf(buyer)).to.equal(1_000);
  });

  it('refuses a stranger without waiting for the body', async () => {
    const req = http.request(first.url, { method: 'POST', headers: { 'Content-Length': 100 } });
    req.on('error', () => undefined).flushHeaders();
    const status = await Promise.race([
      once(req, 'response').then(([res]) => res.statusCode),
      sleep(10_000, 'no answer', { ref: false }),
    ]);
    req.destroy();
    expect(status).to.equal(401);
  });

  it('drops a body of more than 4 MiB, even a signed one', async () => {
    const paddedTo = (bytes) => {
      const body = Buffer.from(
        signed([credit(1)])
          .body.toString()
          .padEnd(bytes),
      );
      return { body, signature: new Signer([shop.sale.tokenKey]).sign(body) };
    };
    expect(balances(await deliver(first, paddedTo(4 * 2 ** 20)))).to.deep.equal([1_001]);
    await deliver(first, paddedTo(5 * 2 ** 20)).catch(() => undefined);
    expect(await balanceOf(buyer)).to.equal(1_001);
  });

  it('takes any of its keys, so that they can be rotated', async () => {
    const env = { TOKEN_KEYS: `${'n'.repeat(32)},${shop.sale.tokenKey}` };
    const rotated = await shop.addInstance({ target: 'writer', env });
    expect(balances(await deliver(rotated, signed([credit(1)])))).to.deep.equal([1_001]);
  });

  it('refuses a whole request if it does not know one of its commands', async () => {
    for (const name of ['fromALaterVersion', 'constructor']) {
      expect((await deliver(first, signed([credit(1), { name, args: {} }]))).status).to.equal(400);
    }
    expect(await balanceOf(buyer)).to.equal(1_000);
  });

  it('gives a replay no second effect, on the same writer or on another', async () => {
    const request = signed([credit(1), credit(2)]);
    const reply = await deliver(first, request);
    expect((await deliver(first, request)).status).to.equal(409);
    expect(await deliver(second, request)).to.deep.equal(reply);
    expect(await balanceOf(buyer)).to.equal(1_003);
  });

  it('has one effect when two writers get a request at once', async () => {
    for (let n = 0; n < 10; n++) {
      const request = signed([credit(1)]);
      const replies = await Promise.all([deliver(first, request), deliver(second, request)]);
      expect(replies.flatMap(balances)).to.deep.equal([1_001 + n, 1_001 + n]);
    }
  });

  it('does not let a refused command succeed when it is replayed', async () => {
    const request = signed([command('editItem', { itemId: 1, edit: { addStock: -101 }, by: 't' })]);
    const refused = { status: 200, outcomes: [{ code: 'ITEM_OUT_OF_STOCK' }] };
    expect(await deliver(first, request)).to.deep.equal(refused);
    await shop.root.ok('PATCH', '/admin/items/1', { add_stock: 1 });
    expect(await deliver(second, request)).to.deep.equal(refused);
  });

  it('does nothing for a command whose deadline has passed', async () => {
    const { outcomes } = await deliver(first, signed([credit(1)], Date.now() - 1));
    expect(outcomes[0].code).to.equal('SERVICE_BUSY');
    expect(await balanceOf(buyer)).to.equal(1_000);
  });
});
