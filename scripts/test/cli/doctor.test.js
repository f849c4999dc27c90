import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect } from 'chai';
import { useCardShop } from '../../../functions/test/support/cards.js';
import { startFrontEnd, startHosting } from '../../../functions/test/support/hosting.js';
import { firebaseProjectId, getFirebase } from '../../../functions/test/support/lab.js';
import { aheadBy } from '../../../functions/test/support/clock.js';
import { useShop } from '../../../functions/test/support/shop.js';
import { loopback } from '../../lib/local/environment.js';
import { useCli } from './cli.js';

describe('rush-shop doctor', () => {
  const cli = useCli();
  const shop = useShop({ apart: true, instances: 2, projectId: firebaseProjectId });
  const asRoot = { env: { RUSH_SHOP_ROOT_PASSWORD: 'root' } };
  const servers = [];
  beforeEach(() => shop.store.sweeper.saveProgress());
  after(() => servers.forEach((server) => server.close()));

  /** The checks that fail, besides that of root's password. Each must name a remedy. */
  async function failuresAt(url, options = asRoot) {
    const { code, stdout } = await cli.run(['doctor', url, '--json'], options);
    const failed = JSON.parse(stdout).checks.filter((check) => !check.ok);
    expect(code).to.equal(1);
    for (const { remedy } of failed) expect(remedy).to.match(/\w.*\.$/);
    return failed.filter((c) => c.problem !== 'anyone can log in as root').map((c) => c.check);
  }

  async function listen(handle) {
    servers.push(createServer(handle));
    await once(servers.at(-1).listen(0, loopback), 'listening');
    return `http://${loopback}:${servers.at(-1).address().port}`;
  }

  /** A proxy that may change the request, or answer it. */
  const inFront = (meddle) =>
    listen((req, res) => {
      meddle(req, res);
      if (res.writableEnded) return;
      const { method, headers } = req;
      const pass = (reply) => reply.pipe(res.writeHead(reply.statusCode, reply.headers));
      req.pipe(request(shop.api.url + req.url, { method, headers }, pass));
    });

  it("finds root's default password, and nothing else", async () => {
    expect(await failuresAt(`${shop.api.url}/`)).to.deep.equal([]);
  });

  it("finds the same under the Functions emulator's prefix", async () => {
    expect(await failuresAt((await getFirebase()).functionsUrl)).to.deep.equal([]);
  });

  it('finds a sender that has no mail server, and a bot check that has no keys', async () => {
    await cli.on(shop.sale).ok(['sale', '--mail-from', 'Us <us@example.test>']);
    await shop.root.ok('PATCH', '/admin/sale', { bot_check: true });
    const failures = await failuresAt(shop.api.url);
    await shop.root.ok('PATCH', '/admin/sale', { mail_from: null, bot_check: false });
    expect(failures).to.deep.equal([
      'has a mail server, if it has an address to send from',
      'gets through to its mail server, if it sends mail',
      'can verify tokens at Turnstile, if it checks for bots',
    ]);
  });

  it('fails every check of a server that answers in HTML', async () => {
    const url = await listen((_, res) => res.end('<html></html>'));
    const { code, stdout } = await cli.run(['doctor', url], asRoot);
    expect(code).to.equal(1);
    expect(stdout).to.match(/^ok +is open to the public\n(FAIL .*\n {6}\S.*\n){15}$/);
  });

  it("names the organization's policy when the platform lets nobody in", async () => {
    const url = await listen((_, res) => res.writeHead(403).end('<html>Forbidden</html>'));
    const { stdout } = await cli.run(['doctor', url]);
    expect(stdout).to.match(
      /^FAIL {2}is open to the public.*\n.*iam\.allowedPolicyMemberDomains.*\n$/,
    );
  });

  it('finds a schedule that has stalled', async () => {
    await shop.store.db.doc('meta/sweep').update({ atMs: Date.now() - 200_000 });
    expect(await failuresAt(shop.api.url)).to.deep.equal(['has its scheduled function running']);
  });

  it('finds what a shop behind Hosting has not been told', async () => {
    const through = async (env) => {
      const frontEnd = await startFrontEnd(await shop.addInstance({ env }));
      const hosting = await startHosting(frontEnd);
      const failures = await failuresAt(hosting.url);
      for (const server of [frontEnd, hosting]) server.stop();
      return failures;
    };
    const proxies = 'knows of the proxies in front of it';
    expect(await through({})).to.deep.equal(["sees the client's address", proxies]);
    // Its origin is not allowed, since its port is not known before it starts.
    expect(await through({ SHOP_PROXY_HOPS: '2' })).to.deep.equal([proxies]);
  });

  it('finds a prefix that the shop does not know of', async () => {
    const url = await inFront((req) => (req.url = req.url.replace('/sale', '')));
    expect(await failuresAt(`${url}/sale`)).to.deep.equal([
      'serves its pages',
      'links to further pages under its prefix',
      'sends a Link header that leads to the next page',
    ]);
  });

  it('finds a proxy that drops bearer tokens', async () => {
    const url = await inFront((req) => delete req.headers.authorization);
    expect(await failuresAt(url, {})).to.deep.equal(['is given bearer tokens']);
  });

  it('finds too few and too many proxy hops', async () => {
    const forwarding = (change) =>
      inFront(({ headers }) => (headers['x-forwarded-for'] = change(headers['x-forwarded-for'])));
    const wrong = ["sees the client's address"];
    expect(await failuresAt(await forwarding(() => '203.0.113.7'), {})).to.deep.equal([]);
    expect(await failuresAt(await forwarding(() => '35.191.0.9'), {})).to.deep.equal(wrong);
    expect(await failuresAt(await forwarding((sent) => sent ?? '203.0.113.7'), {})).to.deep.equal(
      wrong,
    );
  });

  it('finds a missing index, and custom tokens that cannot be signed', async () => {
    const url = await inFront((req, res) => {
      if (req.url === '/token/firebase') res.writeHead(503).end('{}');
      if (req.url === '/admin/indexes') res.end('[{"index":"pages.at","problem":"building"}]');
    });
    expect(await failuresAt(url)).to.deep.equal([
      'signs custom tokens',
      'has every index that its queries need',
    ]);
  });

  it('finds a writer with another key, and a clock that is wrong', async () => {
    const env = { SHOP_WRITER_URL: shop.writers[0].url, TOKEN_KEYS: 'x'.repeat(32) };
    const server = await shop.addInstance({ env: { ...env, ...aheadBy(1).env } });
    expect(await failuresAt(server.url, {})).to.deep.equal([
      'reaches its writer',
      "has a clock that agrees with Firestore's",
    ]);
  });
});

describe('rush-shop doctor, on a shop that takes cards', () => {
  const cli = useCli();
  const shop = useCardShop();

  it('finds a key that cannot do its job and a missing webhook, and names their remedies', async () => {
    shop.stripe.gate.denied = ['GET /disputes'];
    shop.stripe.shopUrls = [];
    const { stdout } = await cli.run(['doctor', shop.api.url], {
      env: { RUSH_SHOP_ROOT_PASSWORD: 'root' },
    });
    expect(stdout).to.match(/FAIL .*It cannot read disputes.*\n.*Give it the rights/);
    expect(stdout).to.match(
      /FAIL .*no webhook endpoint.*\n.*add a webhook at http.*\/stripe\/webhook/,
    );
  });
});
