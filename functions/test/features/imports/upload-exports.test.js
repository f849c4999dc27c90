import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { Client, expectRefusal } from '../../support/client.js';
import { getLab } from '../../support/lab.js';
import { serveHere } from '../../support/serve-here.js';
import { eventually } from '../../support/shop.js';
import { exportCases, exportPath, itemAs } from './export-cases.js';
import { preview, sendPart, sendParts, upload } from './upload.js';

const bytesOf = (file) => readFileSync(exportPath(file));
const asRow = ({ on_sale, ...item }) => itemAs({ ...item, onSale: on_sale });

describe("uploading each shop's export into an empty shop", () => {
  let instance;
  let root;
  beforeEach(async () => {
    instance = await serveHere(await (await getLab()).sale({ users: [], items: [] }));
    root = await new Client(instance.url).logIn('root');
  });
  afterEach(() => instance.child.stop());

  for (const { title, first, file, options, ...expected } of exportCases) {
    it(title, async () => {
      const { items, offered, members, refused, says = [], details } = expected;
      if (first) await upload(root, bytesOf(first.file), first.options);
      const seen = await preview(root, bytesOf(file), {
        ...options,
        ...(members && { kind: 'users' }),
      });
      const said = [...seen.problems.map(({ message }) => message), ...seen.notes].join('\n');
      for (const pattern of says) expect(said).to.match(pattern);
      expect(said, 'a flag or a command').not.to.match(/--[a-z]|rush-shop/);
      expect(seen.problem_count > 0, said).to.equal(!!refused);
      if (refused) return expect(seen.parts).to.deep.equal([]);

      await sendParts(root, seen.parts);
      if (members) {
        const users = await root.ok('GET', '/admin/users');
        return expect(users.flatMap(({ email }) => email ?? [])).to.have.members(members);
      }
      const stored = await root.ok('GET', '/admin/items');
      expect(stored.map(asRow)).to.deep.equal(items);
      expect(seen.items.toSorted((a, b) => a.id - b.id).map(asRow)).to.deep.equal(items);
      const inOrder = stored.toSorted((a, b) => a.position - b.position);
      if (offered) expect(inOrder.map(({ variant }) => variant)).to.deep.equal(offered);
      if (details) expect(await root.ok('GET', `/admin/items/${stored[0].id}`)).to.include(details);
    });
  }

  it('names the items that it would take off sale, and takes only those', async () => {
    await upload(root, bytesOf('square.csv'), { currency: 'USD' });
    const file = bytesOf('wix-simple.csv');
    expect(await preview(root, file)).to.deep.include({ missing: 2, taken_off_sale: [] });
    const { taken_off_sale: taken } = await upload(root, file, { missing: 'off-sale' });
    expect(taken.map(({ name, variant }) => `${name} ${variant}`)).to.eql([
      'Tee Small',
      'Tee Large',
    ]);
    await eventually(async () => {
      const onSale = (await root.ok('GET', '/admin/items')).filter((i) => i.on_sale !== false);
      expect(onSale.map(({ name }) => name)).to.deep.equal(['Mug']);
    });
  });

  it('stops before any row if the currency has been changed since the preview', async () => {
    const { parts } = await preview(root, bytesOf('wix.csv'), { currency: 'USD' });
    await root.ok('PATCH', '/admin/sale', { currency: 'JPY' });
    const reply = await sendPart(root, parts[0]);
    expectRefusal(reply, 409, 'IMPORT_STOPPED');
    expect(reply.headers.get('x-error-detail')).to.include('currency has changed');
    expect(await root.ok('GET', '/admin/items')).to.deep.equal([]);
    expect(await root.ok('GET', '/sale')).to.include({ currency: 'JPY' });
  });
});
