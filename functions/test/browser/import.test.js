import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { maxUploadMiB } from '../../lib/features/imports/model.js';
import { exportCases, exportPath, itemAs } from '../features/imports/export-cases.js';
import { eventually, useShop } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import { check, markup } from './check.js';
import { button, click, desktop, expectText, goTo, phone, press } from './steps.js';
import { signIn, tabAndEnter } from './steps.js';

const pictures = 'https://example.test';

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new File([typeof text === 'number' ? new Uint8Array(text) : text], name));
      return transfer;
    },
    [name, text],
  );
  await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
}

const checked = (page) =>
  page
    .locator('.import [role=status]')
    .filter({ hasText: /^\s*(Read as|It cannot)/ })
    .waitFor();

/** The preview's items, as the cases have them. */
async function itemsOn(page) {
  const rows = await page.locator('.previewed li').evaluateAll((all) =>
    all.map((row) => {
      const product = row.closest('.previewed').querySelector('.named');
      const [label, price, stock] = row.children;
      return {
        name: product.querySelector('strong').textContent,
        variant: label.firstChild?.data?.trim(),
        price: Number(price.firstChild.data.replace(/\D/g, '')),
        stock: Number.parseInt(stock.textContent),
        onSale: !(product.textContent + label.textContent).includes('Off sale'),
      };
    }),
  );
  return rows.map(itemAs);
}

describeInBrowser('importing in the console', (open) => {
  const shop = useShop({ users: [], items: [] });

  async function openImport(options, origins = []) {
    const page = await open(`${shop.api.url}/console/#items`, { ...options, origins });
    await press(await signIn(page, 'root'), 'Import a file');
    return page;
  }

  async function finish(page) {
    await click(page.getByRole('button', { name: /^Import \d/ }));
    await page.getByRole('heading', { name: 'Imported', exact: true }).waitFor();
    await press(page, 'Import another file');
  }

  async function show(page, { file, options = {} }, asksCurrency) {
    await drop(page, file, readFileSync(exportPath(file), 'utf8'));
    await page.locator('.drop', { hasText: file }).waitFor();
    if (asksCurrency) await page.locator('.asked select').selectOption(options.currency);
    await checked(page);
    if (options.defaultStock === undefined && !options.setStock) return;
    await page
      .locator('.fold')
      .first()
      .evaluate((fold) => (fold.open = true));
    if (options.setStock) await page.getByLabel('Set stock from this file').check();
    else await page.getByLabel('Default stock').fill(String(options.defaultStock));
    await checked(page);
  }

  async function expectCase(page, { title, items, offered, members, refused, says = [] }) {
    await eventually(async () => {
      const text = await page.locator('.import').innerText();
      expect(text.includes('to put right first'), title).to.equal(!!refused);
      const shown = await itemsOn(page);
      if (items) expect(shown, title).to.have.members(items);
      if (offered) expect(shown.map((item) => /, (.*):/.exec(item)[1])).to.deep.equal(offered);
      // The page sets warnings apart, under a heading.
      const warned = await page.locator('.import .warn li').allInnerTexts();
      const said = [text, ...warned.map((warning) => `warning: ${warning}`)].join('\n');
      for (const pattern of says) expect(said, title).to.match(pattern);
      const listed = page.getByRole('list', { name: 'New buyers' }).locator('strong');
      if (members) expect(await listed.allInnerTexts(), title).to.deep.equal(members);
    });
  }

  // A preview leaves the shop empty for the next case, so those that need an import come last.
  it("shows what each shop's export comes to", async function () {
    this.timeout(300_000);
    const page = await openImport(desktop, [pictures]);
    await page.route(`${pictures}/**`, (route) => route.abort());
    for (const each of exportCases.filter(({ first, members }) => !first && !members)) {
      await show(page, each, true);
      await expectCase(page, each);
    }
    const later = exportCases.filter(({ first }) => first);
    await show(page, later[0].first, true);
    await finish(page);
    await expectText(page.getByRole('table', { name: 'Items' }), '$20.00');
    for (const each of later) {
      await show(page, each);
      await expectCase(page, each);
    }
    await finish(page);
    await expectText(page.getByRole('row', { name: 'Plain tee · S' }), '3');

    await goTo(page, 'Buyers');
    await press(page, 'Import a file');
    for (const each of exportCases.filter(({ members }) => members)) {
      await show(page, each);
      await expectCase(page, each);
    }
    await finish(page);
    await expectText(page.getByRole('table', { name: 'Buyers' }), 'bo@example.test');
  });

  it('takes corrections, pages a long file, and carries on after a cut', async () => {
    const page = await openImport(phone);
    const sent = [];
    page.on('request', (request) => request.url().includes('/imports/') && sent.push(request));
    await drop(page, 'huge.csv', maxUploadMiB * 2 ** 20 + 1);
    await check(page, `huge.csv is over the limit of ${maxUploadMiB} MiB`);
    expect(sent).to.deep.equal([]);

    const rows = Array.from(
      { length: 510 },
      (_, n) => `P-${n},${n ? `Pin ${n}` : markup('name')},5,2`,
    );
    const buffer = Buffer.from(`sku,name,price,shelf\n${rows.join('\n')}`);
    await page
      .getByLabel('File of items')
      .setInputFiles({ name: 'pins.csv', mimeType: 'text/csv', buffer });
    await check(page, 'The header has no column for stock', 'under “Columns”');
    await page.getByLabel('shelf', { exact: true }).selectOption('Stock');
    await check(page, 'Page 1 of 51', markup('name'));
    await page
      .locator('.fold')
      .first()
      .evaluate((fold) => (fold.open = true));
    await page.getByLabel('Take other items off sale').check();
    await expectText(page.getByRole('list', { name: 'Taken off sale' }), 'Plain tee · S');
    await page.getByLabel('Find in the file').fill('p-509');
    await eventually(async () => expect(await itemsOn(page)).to.deep.equal(['Pin 509: 2 at 500']));

    // The second part is written, but its reply is lost, and so is each try after it.
    let parts = 0;
    await page.route('**/imports/parts', async (route) => {
      if (++parts === 1) return route.continue();
      if (parts === 2) await route.fetch();
      return route.fulfill({ status: 503, headers: { 'Retry-After': '600' }, json: {} });
    });
    await tabAndEnter(page, 'button', 'Import 510 items');
    await check(page, 'The import has not finished', 'of 512 rows saved');
    await page.unroute('**/imports/parts');
    await tabAndEnter(page, 'button', 'Carry on');
    await expectText(page, '510 items added, 2 taken off sale');
    expect(await page.locator(':focus').innerText()).to.equal('Imported');
    expect(await shop.root.ok('GET', '/admin/items?q=P-')).to.have.length(510);
    await click(button(page, 'Close the import'));
    await goTo(page, 'Changes');
    await expectText(page, 'Began importing a file of items');
  });
});
