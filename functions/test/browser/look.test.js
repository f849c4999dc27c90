import { randomBytes } from 'node:crypto';
import { expect } from 'chai';
import { maxPictureBytes } from '../../lib/features/look/model.js';
import { resetSale } from '../../lib/features/sales/reset.js';
import { onItsSide, png, svg } from '../features/look/pictures.js';
import { expectRefusal } from '../support/client.js';
import { eventually } from '../support/shop.js';
import { describeInBrowser } from './browser.js';
import { check, markup } from './check.js';
import { useDrop } from './drop.js';
import { desktop, expectText, goTo, phone, press } from './steps.js';

describeInBrowser("the shop's own look", (open) => {
  const shop = useDrop(open);
  const ask = (path) => fetch(shop.api.url + path, { redirect: 'manual' });
  const readLook = () => shop.api.ok('GET', '/look');
  const pageColour = (page) => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const navy = 'rgb(11, 16, 32)';
  before(() => shop.root.ok('PATCH', '/admin/sale', { sign_up: true }));

  it('is set in the console, which scales a large photo down and says what is wrong', async () => {
    const page = await shop.console('look', desktop);
    const choose = (label, name, mimeType, buffer) =>
      page.getByLabel(label, { exact: true }).setInputFiles({ name, mimeType, buffer });
    await choose('Cover picture', 'notes.jpg', 'image/jpeg', Buffer.from('not a photo'));
    await expectText(page, 'cannot read notes.jpg');
    // Noise, which is what JPEG likes least.
    await choose(
      'Cover picture',
      'photo.png',
      'image/png',
      png(2_000, 1_000, () => randomBytes(2_000)),
    );
    await choose(
      'Logo',
      'logo.svg',
      'image/svg+xml',
      svg('<ellipse cx="4" cy="4" rx="2" ry="1"/>'),
    );
    for (const [label, text] of Object.entries({
      'Shop name': markup('name'),
      Introduction: markup('introduction'),
      'Brand colour': 'FD0',
      'Background colour': '#0b1020',
      Terms: 'example.com/terms',
      Returns: 'mailto:returns@example.com',
      Contact: 'hello@example.com',
    })) {
      await page.getByLabel(label, { exact: true }).fill(text);
    }
    await check(page, 'Give a web address', 'the shop is dark in both modes', 'Ridge jacket');
    await page.getByLabel('Returns').fill('');
    await press(page, 'Save the look');
    await expectText(page, 'Saved the look.');
    const look = await readLook();
    expect(look).to.include({
      colour: '#ffdd00',
      terms_url: 'https://example.com/terms',
      returns_url: null,
      contact_url: 'mailto:hello@example.com',
    });
    expect(look.cover_url).to.match(/\.jpeg$/);
    // The logo has lost its margin, and so is as much wider than it is tall as its ink is.
    const logo = Buffer.from(await (await ask(look.logo_url)).arrayBuffer());
    expect([logo.readUInt32BE(16), logo.readUInt32BE(20)]).to.deep.equal([640, 320]);

    const clip = { x: 0, y: 0, width: 300, height: 200 };
    const photo = onItsSide(await page.screenshot({ type: 'jpeg', clip }));
    await choose('Cover picture', 'IMG_0001.JPG', 'image/jpeg', photo);
    await press(page, 'Save the look');
    await eventually(async () => {
      const stored = Buffer.from(await (await ask((await readLook()).cover_url)).arrayBuffer());
      // A JPEG's frame header has its height, and then its width.
      const frame = stored.indexOf('ffc0001108', 0, 'hex') + 5;
      expect([stored.readUInt16BE(frame), stored.readUInt16BE(frame + 2)]).to.deep.equal([
        300, 200,
      ]);
      expect(stored.includes('Exif')).to.equal(false);
    });
    await goTo(page, 'Changes');
    for (const text of ['colour "#ffdd00"', 'new logo', 'new cover']) await expectText(page, text);
  });

  it('is on the storefront before any script has run, and asks for nothing more', async () => {
    const bare = await open(`${shop.api.url}/shop/?product=ridge-jacket`, {
      javaScriptEnabled: false,
    });
    // The page does not wait long for the database, which a busy machine may make slow.
    await eventually(async () => {
      await bare.reload();
      expect(await bare.title()).to.equal(`Ridge jacket · ${markup('name')}`);
    });
    expect(await pageColour(bare)).to.equal(navy);

    const page = await open(`${shop.api.url}/shop/`, { ...phone, locale: 'zh-CN' });
    await check(page, markup('name'), markup('introduction'), '联系我们', 'Ridge jacket');
    const { logo_url } = await readLook();
    expect(await page.evaluate('document.querySelector("[rel=icon]").href')).to.equal(
      shop.api.url + logo_url,
    );
    // The logo is black, and the page is dark.
    expect(
      await page.evaluate('getComputedStyle(document.querySelector(".logo img")).filter'),
    ).to.equal('invert(1)');
    const asked = await page.evaluate('performance.getEntries().map(({ name }) => name)');
    expect(asked).to.include(`${shop.api.url}/sale`).and.not.include(`${shop.api.url}/look`);

    // As the page is sent when the database is slow.
    await page.route('**/shop/', async (route) => {
      const response = await route.fetch();
      const body = (await response.text()).replace(/<style>.*<\/style>|<meta name="look".*/g, '');
      await route.fulfill({ response, body });
    });
    await page.reload();
    await expectText(page, markup('introduction'));
    await eventually(async () => expect(await pageColour(page)).to.equal(navy));
  });

  it("keeps a hidden sale's title out of the tab, and names the shop in the calendar", async () => {
    const opens_at = new Date(Date.now() + 3_600_000).toISOString();
    await shop.root.ok('PATCH', '/admin/sale', { hidden: true, opens_at });
    const page = await open(`${shop.api.url}/shop/`);
    await expectText(page, 'Coming soon');
    await eventually(async () => expect(await page.title()).to.equal(markup('name')));
    await shop.root.ok('PATCH', '/admin/sale', { hidden: false });
    const event = (await (await ask('/sale/opening.ics')).text()).replaceAll('\r\n ', '');
    expect(event).to.include(`SUMMARY:${markup('name')}: Fieldnote autumn drop opens`);
  });

  it("keeps a shared link's product through the redirect", async () => {
    const { headers } = await ask('/shop?product=a%26b');
    expect(headers.get('location')).to.equal('/shop/?product=a%26b');
  });

  it('serves a picture for ever and as no document, until it is replaced', async () => {
    const { logo_url: old } = await shop.root.ok('POST', '/admin/look/logo', svg());
    const { headers } = await ask(old);
    expect(headers.get('content-type')).to.equal('image/svg+xml');
    expect(headers.get('cache-control')).to.include('immutable');
    expect(headers.get('content-security-policy')).to.include('sandbox');

    const largest = Buffer.concat([png(2, 2)], maxPictureBytes);
    const { logo_url } = await shop.root.ok('POST', '/admin/look/logo', largest);
    expect(Buffer.from(await (await ask(logo_url)).arrayBuffer()).equals(largest)).to.equal(true);
    const gone = await ask(old);
    expect([gone.status, gone.headers.get('cache-control')]).to.deep.equal([404, 'no-store']);

    const upload = (bytes) => shop.root.post('/admin/look/logo', bytes);
    expectRefusal(await upload(Buffer.from('<html>')), 400, 'INVALID_PICTURE');
    expectRefusal(
      await upload(Buffer.concat([largest], maxPictureBytes + 1)),
      413,
      'PAYLOAD_TOO_LARGE',
    );
    expect((await readLook()).logo_url).to.equal(logo_url);
    expect((await shop.root.ok('DELETE', '/admin/look/logo')).logo_url).to.equal(null);
  });

  it('carries over to the next sale, and goes with a reset', async () => {
    const look = await readLook();
    await shop.root.ok('POST', '/admin/sales', { opens_at: new Date().toISOString() });
    expect(await readLook()).to.deep.equal(look);
    await resetSale(shop.store, 0);
    expect(await shop.store.reads.isEmpty({ name: 'look' })).to.equal(true);
    await eventually(async () => expect((await readLook()).name).to.equal(null));
    expect(await (await ask('/shop/')).text()).to.not.include('<style>');
  });
});
