import { expect } from 'chai';
import { firstMadeId } from '../../../functions/lib/entry/shop.js';
import { catalogueShape } from '../../../functions/lib/features/catalogue/documents.js';
import { runAudit } from '../../../functions/lib/features/reports/routes/audit.js';
import { Client } from '../../../functions/test/support/client.js';
import { getFirebase, getLab } from '../../../functions/test/support/lab.js';
import { importFiles } from '../../dev/lib/lab/lab.js';
import { shopifyFile } from '../../dev/lib/lab/shopify-file.js';
import { readFiles } from '../../lib/import/files.js';
import { applyPlan, applySettings, planImport } from '../../lib/import/index.js';
import { noProgress } from '#functions/imports';
import { startInstance } from '../../lib/local/instance.js';
import { fixture, save } from '../../../functions/test/features/imports/files.js';
import { useCli } from './cli.js';

const usd = ['--currency', 'USD'];
const applying = { hashCost: 'fast', by: 'test', progress: noProgress };

describe("importing a shop's catalogue", () => {
  const cli = useCli();
  let sale, project;

  const importing = (texts, ...flags) => ['import', '--yes', ...cli.files(texts), ...flags];
  const load = (items, options) => importFiles(sale, { items: save(items), ...options });
  const catalogue = async () =>
    structuredClone((await sale.store.mirror(catalogueShape).exact()).all());
  const failureOf = (promise) =>
    promise.then(
      () => 'It did not fail.',
      (error) => error.message,
    );

  async function currency() {
    sale.store.meta.outdate();
    return (await sale.store.meta.get()).currency;
  }

  before(getFirebase);
  beforeEach(async () => {
    sale = await (await getLab()).sale();
    project = cli.on(sale, { RUSH_SHOP_ROOT_PASSWORD: 'not the default' });
  });

  it('sells from a Shopify export, whose currency is then fixed', async () => {
    const args = importing({ items: fixture('sizes.csv'), users: '1,ann,ann,100\n' }, ...usd);
    const report = await project.json([...args, '--dry-run']);
    expect(report).to.include({ currency: 'USD', currency_before: null });
    expect(report.items.understood.headings).to.include({ price: 'Variant Price' });
    expect(report.items.first_rows[1]).to.include({
      id: firstMadeId + 1,
      image_url: 'https://pictures.example.test/hat.jpg',
    });
    expect(await sale.store.db.listCollections()).to.deep.equal([]);
    expect(await project.ok(args))
      .to.include('price from "Variant Price"')
      .and.include('Line 4: skipped as a row that holds only a picture');

    const instance = await startInstance(sale);
    try {
      const ann = await new Client(instance.url).logIn('ann');
      const products = await ann.ok('GET', '/products');
      expect(products.map(({ items }) => items.map((item) => item.price))).to.deep.equal([
        [2_450, 2_450],
        [900],
      ]);
      await ann.buy({ [firstMadeId]: 1 });
      expect((await ann.ok('GET', '/me')).balance).to.equal(7_550);
    } finally {
      await instance.child.stop();
    }
    const inEuros = importing({ items: '1,5,5' }, '--currency', 'EUR', '--keep-amounts');
    expect(await project.refused(inEuros)).to.include('has orders');
    await project.ok(importing({ items: '1,5.25,5' }));
    expect((await catalogue())[0]).to.include({ id: 1, price: 525 });
  });

  it('changes what stored prices mean only with --keep-amounts', async () => {
    await load('1,2450,5');
    const args = importing({ items: '2,9.99,5' }, ...usd);
    for (const flags of [['--dry-run'], []]) {
      expect(await project.refused([...args, ...flags])).to.match(
        /2450 would become 24.50 USD.*--keep-amounts/,
      );
    }
    expect(await currency()).to.equal(null);
    await project.ok([...args, '--keep-amounts']);
    expect((await catalogue()).map((item) => item.price)).to.deep.equal([2_450, 999]);
  });

  it('says what stored balances now mean', async () => {
    await importFiles(sale, { users: save('1,ann,ann,100') });
    expect(await project.ok(importing({ items: '1,5,5' }, ...usd))).to.include(
      'balances already in the shop are not converted: 2450 now means 24.50 USD',
    );
    expect(await currency()).to.equal('USD');
  });

  it('stops if the currency changes under it', async () => {
    const options = { items: save(shopifyFile(401)), currency: 'USD' };
    const plan = await planImport(sale.store, await readFiles(options), false, noProgress, options);
    const { submit } = sale.store;
    let submitted = 0;
    sale.store.submit = async (command) => {
      if (++submitted === 1 + 400 + 1)
        await applySettings(sale.store, { currency: 'JPY', keepAmounts: true }, 'root');
      return submit.call(sale.store, command);
    };
    expect(await failureOf(applyPlan(sale.store, plan, applying))).to.include('changed to JPY');
    expect(await catalogue()).to.have.length(400);
    const stale = await readFiles({ items: save('1,5,5') }, 'USD');
    expect(await failureOf(planImport(sale.store, stale, false, noProgress))).to.include(
      'changed to JPY',
    );
  });

  it('does not overwrite an item that took a made id meanwhile', async () => {
    const files = await readFiles({ items: save('sku,price,stock\nA,1,1') });
    const plan = await planImport(sale.store, files, false, noProgress);
    await load('sku,price,stock\nB,2,2');
    expect(await failureOf(applyPlan(sale.store, plan, applying))).to.include('ITEM_EXISTS');
    expect((await catalogue()).map((item) => item.details.sku)).to.deep.equal(['B']);
  });

  it('leaves item 101 alone when a file has the SKU 0101', async () => {
    await load('101,20,4,Felt hat');
    await load(fixture('leading-zero-sku.csv'));
    expect((await catalogue()).map(({ id, name, price }) => [id, name, price])).to.deep.equal([
      [101, 'Felt hat', 20],
      [firstMadeId, 'Brass hook', 999],
    ]);
  });

  it('counts the items that a later file lacks, and takes them off sale if told to', async () => {
    const both = 'sku,price,stock\nA,1,1\nB,1,1\n';
    await load(both);
    const args = importing({ items: both.replace('A,1,1\n', '') });
    const onSale = async () => (await catalogue()).map((item) => item.details.onSale ?? true);
    expect(await project.ok(args)).to.match(
      /1 item on sale is not in the file.*--missing off-sale/,
    );
    expect(await onSale()).to.deep.equal([true, true]);
    expect((await project.json([...args, '--missing', 'off-sale'])).items).to.include({
      missing: 1,
      taken_off_sale: 1,
    });
    expect(await onSale()).to.deep.equal([false, true]);
    expect((await load(both)).items.notes.join()).to.include('Line 2: the item is off sale');
  });

  it('changes nothing when a Shopify export comes again with its rows shuffled', async () => {
    await load(shopifyFile(200), { currency: 'USD' });
    const before = await catalogue();
    expect(
      before
        .slice(0, 5)
        .map((item) => item.details.variant)
        .join(),
    ).to.equal('XS,S,M,L,XL');
    const { items } = await load(shopifyFile(200, 'shuffled'), { missing: 'off-sale' });
    expect(items).to.deep.include({ unchanged: 200, ignored: [], missing: [], notes: [] });
    expect(await catalogue()).to.deep.equal(before);
    expect((await runAudit(sale.store)).problems).to.deep.equal([]);
  });
});
