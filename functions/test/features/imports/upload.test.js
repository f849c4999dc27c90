import { randomBytes } from 'node:crypto';
import { request } from 'node:http';
import { expect } from 'chai';
import { maxUploadMiB, maxUploadRows } from '../../../lib/features/imports/model.js';
import { expectRefusal } from '../../support/client.js';
import { eventually, useShop } from '../../support/shop.js';
import { preview, sendPart, sendParts, upload } from './upload.js';

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');

describe('uploading a file', () => {
  const shop = useShop({ instances: 2, writers: 0 });
  const item = (id) => shop.root.ok('GET', `/admin/items/${id}`);
  const imports = async () =>
    (await shop.root.ok('GET', '/admin/changes?limit=100')).filter(({ kind }) => kind === 'import');

  it('shows each item as it would be, and writes nothing', async () => {
    await (await shop.newBuyer()).buy({ 1: 2 });
    await shop.root.ok('PATCH', '/admin/items/2', { price: 77 });
    const file = 'id,price,stock\n1,15,5\n2,11,100\n50,9,4';
    const seen = await preview(shop.root, file);
    expect(seen.items).to.deep.equal([
      { line: 2, id: 1, change: 'changed', price: 15, price_before: 10, stock: 98, on_sale: true },
      { line: 3, id: 2, change: 'same', price: 77, stock: 100, on_sale: true },
      { line: 4, id: 50, change: 'new', price: 9, stock: 4, on_sale: true },
    ]);
    expect(seen).to.include({ added: 1, updated: 1, unchanged: 1, missing: 8 });
    expect(seen.notes.join()).to.include('Tick “Set stock from this file”');
    expectRefusal(await shop.root.get('/admin/items/50'), 404, 'ITEM_NOT_FOUND');
    expect(await imports()).to.deep.equal([]);
  });

  it('gives problems by line, and reads columns as it is told', async () => {
    const file = 'code,cost,left,price\nA,5,,x';
    const refused = await preview(shop.root, file, { map: { stock: 'left' } });
    expect(refused).to.deep.include({ problem_count: 2, parts: [], items: [] });
    expect(refused.problems[1]).to.deep.equal({
      line: 2,
      message: 'The stock is empty. Fill it in, or fill in “Default stock”.',
    });
    const options = { map: { stock: 'left', price: 'cost' }, ignore: ['price'], defaultStock: 7 };
    const { items } = await preview(shop.root, file, options);
    expect(items[0]).to.include({ sku: 'A', price: 5, stock: 7 });
  });

  it('is finished after a cut, on any instance, with no item made twice', async () => {
    const file = `sku,name,price,stock\n${lines(520, (n) => `CUT-${n},Cut ${n},5,1`)}`;
    const first = await preview(shop.root, file);
    expect(first.parts.map(({ rows }) => rows)).to.have.members([500, 20]);
    const small = first.parts.find(({ rows }) => rows === 20);
    const other = shop.root.on(shop.servers[1]);
    await Promise.all([sendParts(shop.root, [small]), sendParts(other, [small])]);

    const second = await preview(shop.root, file);
    expect(second).to.include({ added: 500, unchanged: 20 });
    expect(second.items.map(({ id }) => id)).to.deep.equal(first.items.map(({ id }) => id));
    await sendParts(other, second.parts);
    expect(await preview(shop.root, file)).to.deep.include({ unchanged: 520, parts: [] });
    const recorded = (await imports()).map(({ by, of, added }) => [by, of, added]);
    expect(recorded).to.deep.equal([
      ['root', 'items', 500],
      ['root', 'items', 520],
    ]);
  });

  it('cuts parts small enough to send, however badly their rows compress', async () => {
    const row = (n) => `BIG-${n},5,1,${randomBytes(900).toString('hex')}`;
    const { parts } = await preview(shop.root, `sku,price,stock,description\n${lines(90, row)}`);
    expect(parts.reduce((sum, { rows }) => sum + rows, 0)).to.equal(90);
    for (const part of parts) expect(JSON.stringify(part).length).to.be.below(64 * 1024);
  });

  it('lets no late repeat bring back a sold unit or an older price', async () => {
    const { parts } = await upload(shop.root, 'id,price,stock\n3,20,2', { setStock: true });
    await (await shop.newBuyer()).buy({ 3: 2 });
    await upload(shop.root, 'id,price,stock\n3,30,2');
    await sendParts(shop.root, parts);
    await eventually(async () => expect(await item(3)).to.include({ price: 30, stock: 0 }));
    // The first run has finished, so the same count is a new one.
    await upload(shop.root, 'id,price,stock\n3,30,2', { setStock: true });
    await eventually(async () => expect(await item(3)).to.include({ stock: 2 }));
  });

  const rivals = {
    'in another tab': (sku) => upload(shop.root, `sku,price,stock\n${sku},5,1`),
    'by hand': (sku) => shop.root.ok('POST', '/admin/items', { sku, price: 5, stock: 1 }),
  };
  Object.entries(rivals).forEach(([how, add], n) => {
    it(`makes no second copy of an item that was added ${how} since the preview`, async () => {
      const file = `sku,price,stock\nONE-${n},5,1\nTWO-${n},5,1`;
      const { parts } = await preview(shop.root, file);
      await add(`TWO-${n}`);
      expectRefusal(await sendPart(shop.root, parts[0]), 409, 'IMPORT_STOPPED');
      const copies = shop.sale.store.db.collection('items').where('sku', '==', `TWO-${n}`);
      expect((await copies.get()).size).to.equal(1);
      expect(await upload(shop.root, file)).to.include({ added: 1 });
    });
  });

  it('keeps sold what sells while the preview of a count is open', async () => {
    const { parts } = await preview(shop.root, 'id,stock\n4,10', { setStock: true });
    await (await shop.newBuyer()).buy({ 4: 3 });
    await sendParts(shop.root, parts);
    await eventually(async () => expect(await item(4)).to.include({ stock: 7 }));
  });

  it('does not list as off sale a draft that has been put on sale since', async () => {
    const file = 'id,name,price,stock,live\n70,Cap,5,1,no\n71,Hat,5,1,no';
    const options = { map: { on_sale: 'live' } };
    await upload(shop.root, file, options);
    await shop.root.ok('PATCH', '/admin/items/70', { on_sale: true });
    const { asides, notes } = await preview(shop.root, file, options);
    expect(asides.map(({ name }) => name)).to.deep.equal(['Hat']);
    expect(notes.join()).to.include('Line 2: warning: the file has the item off sale');
  });

  it('names no flag for an encoding that it does not know', async () => {
    const { problems } = await preview(shop.root, '1,1,1', { encoding: 'runes' });
    expect(problems[0].message).to.match(/^"runes" is not a known encoding/);
  });

  it('refuses a part that was altered, and a key that was used for another', async () => {
    const partFor = async (id) => (await preview(shop.root, `${id},5,1`)).parts[0];
    const [one, two] = [await partFor(60), await partFor(61)];
    const mixed = `${one.part.split('.')[0]}.${two.part.split('.')[1]}`;
    for (const part of [mixed, '', 'é.é']) {
      expectRefusal(await sendPart(shop.root, { part }), 409, 'IMPORT_STOPPED');
    }
    const key = { 'Idempotency-Key': 'one' };
    expect((await sendPart(shop.root, one, key)).status).to.equal(200);
    expectRefusal(await sendPart(shop.root, two, key), 422, 'IDEMPOTENCY_KEY_REUSED');
  });

  it('adds users, records their balances, and changes neither root nor anyone else', async () => {
    const file = '0,root,mine,900\n60,buyer60,mine,900\n700,ada,secret,25';
    const seen = await upload(shop.root, file, { kind: 'users' });
    expect(seen).to.include({ added: 1, updated: 0, unchanged: 1 });
    expect(seen.notes.join()).to.include("root's row is skipped");
    expect(JSON.stringify({ ...seen, parts: [] })).not.to.match(/mine|secret/);
    await shop.api.logIn('ada', 'secret');
    for (const username of ['root', 'buyer60']) await shop.api.logIn(username);
    expect((await imports())[0]).to.include({ of: 'users', added: 1, balances: 25 });
  });

  it('refuses a file that is too large by its length, before any of it is sent', async () => {
    const headers = {
      'Access-Token': shop.root.token,
      'Content-Length': maxUploadMiB * 2 ** 20 + 1,
    };
    const req = request(`${shop.api.url}/admin/imports/preview`, { method: 'POST', headers });
    const res = await new Promise((resolve, reject) => {
      req.on('response', resolve).on('error', reject).flushHeaders();
    });
    req.destroy();
    expect(res.statusCode).to.equal(413);
    expect(res.headers['x-error-detail']).to.equal(`this route takes ${maxUploadMiB} MiB`);
  });

  it('refuses a file of too many rows', async () => {
    const { problems } = await preview(
      shop.root,
      lines(maxUploadRows + 1, (n) => `${n + 1},1,1`),
    );
    expect(problems[0].message).to.include('25,001 rows, and the limit is 25,000');
  });

  it('leaves the books straight', () => shop.expectCleanAudit());
});
