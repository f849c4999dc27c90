import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { build } from 'esbuild';
import { useShop } from '../../functions/test/support/shop.js';
import { checkExample } from '../dev/lib/package/example.js';
import { packageRoot } from '../lib/paths.js';
import { RushShop } from 'rush-shop/client';

const failureOf = (call) => call.then(expect.fail, (error) => error);

describe('rush-shop/client', () => {
  const shop = useShop();

  describe('from the packed file, with none of its dependencies', () => {
    let dir;
    let installed;

    before(() => {
      dir = realpathSync(mkdtempSync(join(tmpdir(), 'rush-shop-client-')));
      installed = join(dir, 'node_modules/rush-shop');
      const pack = ['pack', '--ignore-scripts', '--silent', '--pack-destination', dir];
      execFileSync('npm', pack, { cwd: packageRoot });
      const [file] = readdirSync(dir);
      mkdirSync(installed, { recursive: true });
      execFileSync('tar', ['-xzf', join(dir, file), '--strip-components=1', '-C', installed]);
    });
    after(() => rmSync(dir, { recursive: true, force: true }));

    it("runs the guide's example, which buys once through the line while replies are lost", async () => {
      await checkExample(dir, shop.api.url);
      await shop.expectCleanAudit();
    });

    it('is under 10 kB gzipped for a browser, and takes nothing from outside its folder', async () => {
      const { outputFiles, metafile } = await build({
        stdin: { contents: "export * from 'rush-shop/client'", resolveDir: dir },
        absWorkingDir: installed,
        bundle: true,
        minify: true,
        format: 'esm',
        target: 'es2022',
        metafile: true,
        write: false,
      });
      expect(gzipSync(outputFiles[0].contents).length).to.be.within(1_000, 9_999);
      const isOutside = (path) => !path.startsWith('functions/lib/client/');
      expect(Object.keys(metafile.inputs).filter(isOutside)).to.deep.equal(['<stdin>']);
    });

    it('leaves deep paths open, with or without their extension', () => {
      const { resolve } = createRequire(join(dir, 'any.js'));
      for (const [path, file = path] of [
        ['package.json'],
        ['package', 'package.json'],
        ['firestore.rules'],
        ['functions/package.json'],
        ['functions', 'functions/lib/index.js'],
        ['functions/lib/index.js'],
        ['functions/lib/index.d.ts'],
        ['functions/lib/index', 'functions/lib/index.js'],
        ['scripts/lib/paths.js'],
        ['scripts/bin/rush-shop.js'],
        ['scripts/bin/rush-shop', 'scripts/bin/rush-shop.js'],
      ])
        expect(resolve(`rush-shop/${path}`)).to.equal(join(installed, file));
    });
  });

  it("makes a buyer's other calls as the shop expects them", async () => {
    const client = new RushShop(shop.api.url);
    const [username, password] = ['buyer2', 'buyer2'];
    expect(await failureOf(client.catalogue.products())).to.include({ code: 'SIGN_UP_CLOSED' });
    expect(await failureOf(client.auth.sendLink({ email: 'a@example.com' }))).to.include({
      code: 'MAIL_OFF',
    });
    const session = await client.auth.signIn({ username, password });
    client.auth.session = { ...session, access_token: 'expired' };
    expect(await client.auth.me()).to.include({ username, balance: 1_000 });

    const products = await Array.fromAsync(client.catalogue.products({ limit: 4 }));
    expect(products.map(({ id }) => id)).to.deep.equal(shop.items.map(({ id }) => id));
    const { after } = await client.catalogue.items({ limit: 2 });
    const { rows } = await client.catalogue.items({ limit: 1, after });
    expect(rows).to.deep.equal([await client.catalogue.item(3)]);

    const { cart_id } = await client.carts.create({ items: [{ item_id: 2, count: 3 }] });
    await client.carts.add(cart_id, { item_id: 2, count: -1 });
    const { total } = await client.carts.get(cart_id);
    expect(total).to.equal(22);
    const refusal = await failureOf(client.orders.create({ cart_id, expected_total: 21 }));
    expect(refusal).to.include({ code: 'PRICE_CHANGED', status: 409, isTransient: false });
    expect(refusal.requestId).to.be.a('string');
    const { order_id } = await client.orders.create({ cart_id, expected_total: total });
    await client.orders.cancel(order_id);
    expect(await client.orders.get(order_id)).to.include({ status: 'cancelled', total });
    expect(await failureOf(client.orders.get('a/b'))).to.include({ code: 'ORDER_NOT_FOUND' });

    await client.auth.signOut({ everywhere: true });
    client.auth.session = session;
    expect(await failureOf(client.auth.me())).to.include({ code: 'INVALID_ACCESS_TOKEN' });
    expect(client.auth.session).to.equal(undefined);
  });
});
