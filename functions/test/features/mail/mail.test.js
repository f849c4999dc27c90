import { expect } from 'chai';
import { generateItems, generateUsers } from '../../../../scripts/dev/lib/lab/lab.js';
import { RushShop } from '../../../lib/client/index.js';
import { unfinishedIn } from '../../../lib/features/sales/reset.js';
import { countCodes, expectRefusal } from '../../support/client.js';
import { expectRetryLater, fromNow, passing, times } from '../../support/common.js';
import { getFirebase } from '../../support/lab.js';
import { addressOf, giveAddresses, linkIn, mailFrom, useMailShop } from '../../support/mail.js';
import { eventually } from '../../support/shop.js';

describe('mail', () => {
  const users = generateUsers(100);
  const ownOrigin = 'https://own.example.test';
  const shop = useMailShop({
    instances: 2,
    users,
    items: generateItems(3, () => 1_000),
    env: { SHOP_ALLOWED_ORIGINS: ownOrigin },
  });
  const inChinese = { 'Accept-Language': 'zh-CN,zh;q=0.9,en;q=0.8' };
  const state = () => shop.root.ok('GET', '/admin/mail');
  const stored = async () => (await shop.store.db.collection('outbox').get()).docs;
  const sendUntil = (check) => eventually(() => shop.runJobs().then(check));
  const mailsTo = (buyer) => shop.inbox.mails.filter(({ to }) => to === addressOf(buyer));
  const set = (settings) => shop.root.ok('PATCH', '/admin/sale', settings);
  const buyers = (count) =>
    times(count, async () => {
      const buyer = await shop.newBuyer();
      return Object.assign(buyer, { orderId: await buyer.buy({ 1: 1 }) });
    });

  before(() => giveAddresses(shop.store, users.slice(0, -1)));

  it("tells a buyer of each end of an order, in their order's language", async () => {
    const buyer = await shop.newBuyer();
    const order = async (headers) =>
      (await buyer.ok('POST', '/orders', { cart_id: await buyer.cart({ 1: 1 }) }, headers))
        .order_id;
    await buyer.ok('POST', `/orders/${await order(inChinese)}/cancel`);
    await shop.mailTo(addressOf(buyer), '已取消');

    await set({ payment_window_seconds: 1 });
    const expired = await order({ 'Accept-Language': 'en' });
    await set({ payment_window_seconds: null });
    await passing((await shop.root.ok('GET', `/admin/orders/${expired}`)).expires_at);
    const paid = await buyer.buy({ 1: 1 });
    await shop.root.ok('POST', `/admin/orders/${paid}/fulfil`, { reference: 'BOX-7' });
    await shop.root.ok('POST', `/admin/orders/${paid}/refund`);
    await sendUntil(async () => expect(await state()).to.include({ waiting: 0, delivered: 5 }));

    const numberOf = async (id) => (await shop.root.ok('GET', `/admin/orders/${id}`)).number;
    const mails = mailsTo(buyer).slice(1);
    expect(mails.map(({ subject }) => subject.replace(' · Rush Shop', ''))).to.have.members([
      `Order ${await numberOf(expired)} has expired`,
      `Your receipt for order ${await numberOf(paid)}`,
      `Order ${await numberOf(paid)} has shipped`,
      `A refund for order ${await numberOf(paid)}`,
    ]);
    for (const mail of mails) {
      expect(linkIn(mail)).to.equal(`${shop.api.url}/shop/`);
      expect(mail.html).to.include(`href="${shop.api.url}/shop/"`);
    }
  });

  it('is not stored for a buyer with no address', async () => {
    await (await shop.api.logIn(users.at(-1).username)).buy({ 1: 1 });
    expect(await stored()).to.deep.equal([]);
  });

  it('all comes after its server has been down, which uses none of its tries', async () => {
    await shop.inbox.goDown();
    const crowd = await buyers(20);
    await shop.runJobs();
    expect(await state()).to.include({ waiting: 20, failing: true, failed: 0 });
    expect((await stored()).map((group) => group.get('tries'))).to.not.include(1);
    expect(await unfinishedIn(shop.store)).to.deep.equal(['mails that have not been sent (20)']);
    const warnings = await shop.root.ok('GET', '/admin/warnings');
    expect(warnings.find(({ code }) => code === 'mail').problem).to.include('20 waiting');

    await shop.inbox.goUp();
    await sendUntil(async () => expect(await state()).to.include({ waiting: 0, failing: false }));
    expect(crowd.map((buyer) => mailsTo(buyer).length)).to.deep.equal(Array(20).fill(1));
    expect(await unfinishedIn(shop.store)).to.deep.equal([]);
  });

  it('keeps its Message-ID when it is repeated, even from another sender', async () => {
    const tries = [];
    shop.inbox.codeForMail = (mail) => (tries.push(mail) === 1 ? 451 : undefined);
    const [buyer] = await buyers(1);
    await sendUntil(() => expect(tries).to.have.length.above(0));
    await set({ mail_from: 'other@another.test' });
    await shop.mailTo(addressOf(buyer), 'receipt');
    await set({ mail_from: mailFrom });
    expect(tries.map(({ messageId }) => messageId)).to.deep.equal(
      Array(2).fill(tries[0].messageId),
    );
    const all = shop.inbox.mails.map(({ messageId }) => messageId);
    expect(new Set(all).size).to.equal(all.length);
  });

  it('gives up a refused address at once, holds up no other, and sends it again for root', async () => {
    const [refused, later, [taken]] = [await buyers(10), await buyers(10), await buyers(1)];
    const codes = new Map([
      ...refused.map((buyer) => [addressOf(buyer), 550]),
      ...later.map((buyer) => [addressOf(buyer), 450]),
    ]);
    shop.inbox.codeForAddress = (address) => codes.get(address);
    await sendUntil(() => expect(mailsTo(taken)).to.have.length(1));
    expect(await state()).to.include({ failed: 10, waiting: 10, failing: false });

    const first = await shop.root.ok('GET', '/admin/mail/failures?limit=3');
    const rest = await shop.root.ok('GET', `/admin/mail/failures?after=${first.at(-1).id}`);
    expect([...first, ...rest].map(({ to }) => to)).to.have.members(refused.map(addressOf));
    expect(first[0]).to.include({ kind: 'receipt' }).and.property('error').that.includes('550');

    shop.inbox.codeForAddress = (address) => (address === addressOf(refused[0]) ? 550 : undefined);
    await shop.root.ok('POST', '/admin/mail/resend');
    await sendUntil(async () => expect(await state()).to.include({ waiting: 0, failed: 1 }));
    expect([...refused, ...later].flatMap(mailsTo)).to.have.length(19);
    await shop.root.ok('DELETE', '/admin/mail/failures');
    expect(await state()).to.include({ waiting: 0, failed: 0, dropped: 1 });
    expect(await stored()).to.deep.equal([]);
  });

  it('of a turn goes past a backlog that is stuck, and is dropped once the turn is over', async () => {
    shop.inbox.codeForMail = ({ subject }) => (subject.includes('receipt') ? 451 : undefined);
    await buyers(12);
    await shop.runJobs();
    await set({ line: { turn_seconds: 600, per_minute: 6_000 } });
    const [stays, leaves] = await times(2, () => shop.newBuyer());
    for (const buyer of [stays, leaves])
      await buyer.ok('POST', '/line', { cart_id: await buyer.cart({ 2: 2 }) }, inChinese);
    await eventually(async () =>
      expect((await leaves.ok('GET', '/line/me')).state).to.equal('called'),
    );
    await leaves.ok('DELETE', '/line/me');

    const { text } = await shop.mailTo(addressOf(stays), '轮到您了');
    expect(text).to.include('为您保留').and.include('2 × ');
    await sendUntil(async () => expect(await state()).to.include({ waiting: 12, dropped: 2 }));
    expect(mailsTo(leaves)).to.deep.equal([]);
    await set({ line: null });
    shop.inbox.codeForMail = () => undefined;
    await shop.root.ok('POST', '/admin/mail/resend');
    await sendUntil(async () => expect(await state()).to.include({ waiting: 0 }));
  });

  describe('sent as a test', () => {
    const test = (to, headers) => shop.root.post('/admin/mail/test', { to }, headers);

    it('keeps a title as text in its headers, and goes once for a key', async () => {
      const title = '"A" <x@theirs.test>, =?utf-8?q?B?=';
      await set({ title });
      for (let n = 0; n < 2; n++) await test('root@example.test', { 'Idempotency-Key': 'one' });
      await set({ title: null });
      const mails = shop.inbox.mails.filter(({ to }) => to === 'root@example.test');
      const seen = (text) => text.replaceAll('\u200b', '');
      expect(mails.map((m) => [seen(m.subject), seen(m.from.name), m.from.address])).to.deep.equal([
        [`A test message · ${title}`, title, mailFrom],
      ]);
    });

    it("gives root the server's words", async () => {
      expectRefusal(await test('a,b@example.test'), 400, 'MALFORMED_JSON');
      shop.inbox.codeForAddress = () => 550;
      const refused = await test('a@example.test');
      expectRefusal(refused, 409, 'MAIL_REFUSED');
      expect(refused.headers.get('x-error-detail')).to.include('550');
      await shop.inbox.goDown();
      expectRefusal(await test('a@example.test'), 503, 'MAIL_UNAVAILABLE');
      const warnings = await shop.root.ok('POST', '/admin/warnings');
      expect(warnings.find(({ code }) => code === 'mail').problem).to.include('ECONNREFUSED');
    });
  });

  describe('with a sign-in link', () => {
    let ips = 0;
    const ask = (body, server = shop.api, ip = `192.0.2.${++ips}`) =>
      server.post('/login/link', body, { 'X-Forwarded-For': ip, ...inChinese });
    before(getFirebase);

    it('goes only to buyers while sign-up is off, and the reply does not say who is one', async () => {
      const count = shop.inbox.mails.length;
      for (const email of ['stranger@example.test', addressOf(users[0])])
        expect((await ask({ email })).status).to.equal(204);
      expect(shop.inbox.mails.slice(count).map(({ to }) => to)).to.deep.equal([
        addressOf(users[0]),
      ]);
      await set({ sign_up: true });
      await passing(fromNow(1));
    });

    it("goes at once, and leads to the storefront with the caller's query", async () => {
      expect(await shop.api.ok('GET', '/login/firebase')).to.include({ sends_links: true });
      expect((await ask({ email: ' New@Example.test', query: 'item=3' })).status).to.equal(204);
      const mail = shop.inbox.mails.at(-1);
      expect(mail).to.include({ to: 'new@example.test', subject: '您的登录链接 · Rush Shop' });
      const opened = await fetch(linkIn(mail), { redirect: 'manual' });
      const back = new URL(opened.headers.get('location'));
      expect(back.origin + back.pathname).to.equal(`${shop.api.url}/shop/`);
      expect(Object.fromEntries(back.searchParams)).to.include({ item: '3', mode: 'signIn' });
      expectRefusal(await ask({ email: mail.to, query: 'oobCode=x' }), 400, 'MALFORMED_JSON');
    });

    it('leads to a page on an allowed origin and no other', async () => {
      const [email, { auth }] = ['own@example.test', new RushShop(shop.api.url)];
      for (const return_url of [
        `${ownOrigin}.evil.test/`,
        `${ownOrigin}@evil.test/`,
        `blob:${ownOrigin}/a`,
        `${ownOrigin}/?oobCode=x`,
        '/in',
      ])
        expectRefusal(await ask({ email, return_url }), 400, 'MALFORMED_JSON');
      await auth.sendLink({ email, return_url: `${ownOrigin}/in?a=1` });
      const opened = await fetch(linkIn(shop.inbox.mails.at(-1)), { redirect: 'manual' });
      const link = opened.headers.get('location');
      expect(link).to.match(/^https:\/\/own\.example\.test\/in\?a=1&/);
    });

    it('is limited for a mailbox, however many ask at once and on whichever instance', async () => {
      const replies = await times(12, (n) =>
        ask({ email: `one+${n}@example.test` }, shop.servers[n % 2]),
      );
      expect(countCodes(replies)).to.deep.equal({ ok: 5, TOO_MANY_REQUESTS: 7 });
      expect(shop.inbox.mails.filter(({ to }) => to.startsWith('one+'))).to.have.length(5);
    });

    it('is limited for an IP address, and a whole IPv6 network is one', async () => {
      const from = (n) =>
        ask({ email: `n${n}@example.test` }, shop.servers[n % 2], `2001:db8::${n + 1}`);
      // Each is counted, whatever becomes of its mail.
      await shop.inbox.goDown();
      const replies = await times(60, from);
      expect(countCodes(replies)).to.deep.equal({ MAIL_UNAVAILABLE: 60 });
      expect(replies[0].headers.get('x-error-detail')).to.equal(null);
      expectRetryLater(await from(60));
    });
  });

  describe('later on', () => {
    it("stays on in the next sale, and tells of a past sale's order under that sale's title", async () => {
      await set({ title: 'May' });
      const [buyer] = await buyers(1);
      const next = await shop.root.ok('POST', '/admin/sales', {
        opens_at: fromNow(-1),
        title: 'June',
      });
      expect(next).to.include({ id: 2, mail_from: mailFrom });
      await shop.root.ok('POST', `/admin/orders/${buyer.orderId}/fulfil`);
      await shop.mailTo(addressOf(buyer), 'has shipped · May');
      await sendUntil(async () => expect(await state()).to.include({ waiting: 0 }));
    });

    it('is neither stored nor sent once it is off', async () => {
      await set({ mail_from: null });
      expect(await shop.api.ok('GET', '/login/firebase')).to.include({ sends_links: false });
      expectRefusal(
        await shop.api.post('/login/link', { email: 'a@example.test' }),
        409,
        'MAIL_OFF',
      );
      await passing(fromNow(1));
      await buyers(1);
      expect(await stored()).to.deep.equal([]);
      await shop.expectCleanAudit();
    });
  });
});
