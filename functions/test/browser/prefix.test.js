import { expect } from 'chai';
import { generateItems } from '../../../scripts/dev/lib/lab/lab.js';
import { Client } from '../support/client.js';
import { firebaseProjectId, getFirebase } from '../support/lab.js';
import { eventually, useShop } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import { expectText, press, signIn } from './steps.js';

describeInBrowser("the pages under the Functions emulator's prefix", (open) => {
  useShop({ projectId: firebaseProjectId, items: generateItems(30, () => 100), instances: 0 });
  let url;
  before(async () => (url = (await getFirebase()).functionsUrl));

  it('leads from the landing page to the reference, with or without a trailing slash', async () => {
    for (const slash of ['', '/']) {
      const page = await open(url + slash);
      await page.getByRole('link', { name: 'API reference' }).click();
      await expectText(page, `${url}/login`);
    }
  });

  it('redirects to the console, and follows its links to the next page', async () => {
    const page = await open(`${url}/console#items`);
    expect(page.url()).to.equal(`${url}/console/#items`);
    await press(await signIn(page, 'root'), 'Next');
    await expectText(page, 'Item 30');
  });

  it("shows the shop's own pictures", async () => {
    const root = await new Client(url).logIn('root');
    await root.ok('PATCH', '/admin/items/2', { image_url: '/pictures/mug.svg' });
    const page = await signIn(await open(`${url}/shop/`), 'buyer2');
    const shown = () => page.locator('img').evaluate((img) => img.naturalWidth > 0 && img.src);
    await eventually(async () => expect(await shown()).to.equal(`${url}/pictures/mug.svg`));
    const tag = `<meta property="og:url" content="${url}/shop/">`;
    await eventually(async () =>
      expect(await (await fetch(`${url}/shop/`)).text()).to.include(tag),
    );
  });

  it('takes an order in the shop', async () => {
    const page = await signIn(await open(`${url}/shop/`), 'buyer1');
    await press(page, 'Add Item 1');
    await press(page, 'Place order');
    await expectText(page, 'Pay 10');
  });
});
