import { expect } from 'chai';
import { features } from '../../../lib/app.js';
import { Sessions } from '../../../lib/features/accounts/sessions/sessions.js';
import { resetSale } from '../../../lib/features/sales/reset.js';
import { StaffSessions } from '../../../lib/features/staff/sessions.js';
import { routesOf } from '../../../lib/http/feature.js';
import { Client, countCodes, expectRefusal } from '../../support/client.js';
import { claimsOf, encodePart, expectSignedOut, times } from '../../support/common.js';
import { firebaseProjectId as projectId, getFirebase } from '../../support/lab.js';
import { useShop } from '../../support/shop.js';
import { askAuth, proveAddress, signInStaff } from '../../support/staff.js';
import { preview, sendPart, sendParts } from '../imports/upload.js';
import { nameOf, openTo } from './open-to.js';

const aMinuteMs = 60_000;

describe('staff', () => {
  const shop = useShop({ projectId, instances: 2, writers: 0 });
  const staff = {};
  let made = 0;
  const newMember = (role) => signInStaff(shop, role, `member${++made}@staff.test`);
  const elsewhere = (client) => client.on(shop.servers[1]);
  const logIn = (id_token, more) =>
    shop.api.post('/login/firebase', { id_token, staff: true, ...more });
  const clientOf = ({ body }) => new Client(shop.api.url, body.access_token);
  /** The emulator's ID tokens are unsigned. */
  const withClaims = (token, claims) =>
    token.replace(/\..*/, `.${encodePart({ ...claimsOf(token), ...claims })}.`);

  before(async () => {
    await getFirebase();
    for (const role of ['viewer', 'packer', 'manager']) staff[role] = await signInStaff(shop, role);
  });

  it('are let into exactly the routes of their role, before any body is read', async () => {
    const callers = { ...staff, root: shop.root, buyer: await shop.newBuyer(), nobody: shop.api };
    const [found, wrong] = [{}, []];
    for (const route of routesOf(features)) {
      const isAdmin = route.path.startsWith('/admin');
      if (route.access === 'anyone' && !isAdmin) continue;
      for (const [who, client] of Object.entries(callers)) {
        // Buyers' routes are tried by staff alone, and logging out has a test of its own.
        if ((!isAdmin && !staff[who]) || route.path === '/logout') continue;
        const body = route.body || route.bodyIsRaw ? '{' : undefined;
        const reply = await client.call(route.method, route.path.replace(':id', '999'), body);
        const [name, roles] = [`${who}: ${nameOf(route)}`, openTo[nameOf(route)]];
        const isShutOut = [401, 403].includes(reply.status) || reply.status >= 429;
        found[name] = isShutOut ? reply.body.code : 'let in';
        const refusal = staff[who] && roles ? 'ROLE_TOO_LOW' : 'INVALID_ACCESS_TOKEN';
        const expected = roles?.includes(who) ? 'let in' : refusal;
        if (found[name] !== expected) wrong.push(`${name}: ${found[name]}, not ${expected}`);
      }
    }
    expect(wrong).to.deep.equal([]);
    expect(found).to.include({ 'packer: POST /admin/orders/:id/refund': 'ROLE_TOO_LOW' });
  });

  it('import a file as managers, under their own name and with their own parts', async () => {
    const { parts } = await preview(staff.manager, 'id,price,stock\n900,5,2');
    expectRefusal(await sendPart(shop.root, parts[0]), 409, 'IMPORT_STOPPED');
    await sendParts(elsewhere(staff.manager), parts);
    expect(await shop.root.ok('GET', '/admin/items/900')).to.include({ price: 5, stock: 2 });
    const [change] = await shop.root.ok('GET', '/admin/changes?limit=1');
    expect(change).to.include({ kind: 'import', by: staff.manager.email, added: 1 });
  });

  it('are listed a page at a time, by one spelling of each address', async () => {
    const add = (email, role = 'viewer') => shop.root.post('/admin/staff', { email, role });
    expect((await add(' Viewer@Staff.TEST ')).body.id).to.equal(staff.viewer.id);
    for (const reply of [await add('no address'), await add('a@staff.test', 'root')])
      expectRefusal(reply, 400, 'MALFORMED_JSON');
    const page = await shop.root.get(`/admin/staff?limit=1&after=${staff.viewer.id}`);
    expect(page.body.map(({ email }) => email)).to.deep.equal(['packer@staff.test']);
    expect(page.headers.get('link')).to.include(`after=${staff.packer.id}`);
    expectRefusal(await shop.root.get('/admin/staff?after=1'), 400, 'INVALID_PARAMETER');
    expectRefusal(await shop.root.call('DELETE', '/admin/staff/a%2Fb'), 404, 'STAFF_NOT_FOUND');
  });

  it('sign in with a verified address that is on the list, and become no buyer', async () => {
    const { idToken, id, email } = staff.packer;
    const { body } = await logIn(idToken, { stay_signed_in: true });
    expect(body).to.have.keys('user_id', 'username', 'role', 'access_token');
    expect(body).to.include({ user_id: id, username: email, role: 'packer' });
    expectRefusal(await logIn(idToken, { staff: false }), 403, 'SIGN_UP_CLOSED');
    expect(await shop.root.ok('GET', `/admin/users?username=${email}`)).to.deep.equal([]);

    for (const phone_number of [undefined, '+15555550100']) {
      const unverified = withClaims(idToken, { email_verified: false, phone_number });
      expectRefusal(await logIn(unverified), 403, 'ACCOUNT_NOT_VERIFIED');
    }
    const stranger = await proveAddress(shop, 'packer+2@staff.test');
    expectRefusal(await logIn(stranger.idToken), 403, 'USER_AUTH_FAIL');
  });

  it("hold tokens that are no user's to a version that knows nothing of staff", async () => {
    const users = new Sessions({ tokenKeys: [shop.sale.tokenKey], projectId }, shop.store);
    expect(await users.identify(shop.root.token)).to.include({ userId: 0 });
    expect(await users.identify(staff.manager.token)).to.equal(undefined);
  });

  it("see themselves at /me, and cannot touch root's account", async () => {
    const { manager } = staff;
    await (await shop.newBuyer()).buy({ 1: 1 });
    const me = { user_id: manager.id, username: manager.email, balance: 0, role: 'manager' };
    expect(await manager.ok('GET', '/me')).to.deep.equal(me);
    expectRefusal(await manager.post('/admin/users/0/credit', { amount: 5 }), 403, 'ROLE_TOO_LOW');
    for (const step of ['POST ban', 'POST erase', 'GET data']) {
      const [method, path] = step.split(' ');
      expectRefusal(await manager.call(method, `/admin/users/0/${path}`), 400, 'INVALID_PARAMETER');
    }
    expect(await shop.root.ok('GET', '/me')).to.include({ username: 'root', balance: 10 });
  });

  it('are named by their changes, and in nothing that a buyer or a stranger can read', async () => {
    const { packer, manager } = staff;
    const id = await (await shop.newBuyer()).buy({ 2: 2 });
    await packer.ok('POST', `/admin/orders/${id}/fulfil`);
    await manager.ok('POST', `/admin/orders/${id}/refund`, { amount: 1 });
    await manager.ok('PATCH', '/admin/items/2', { add_stock: 1 });
    await manager.ok('PATCH', '/admin/sale', { title: 'Spring' });
    await manager.ok('POST', '/admin/users/9/ban');
    const changes = await shop.root.ok('GET', '/admin/changes?limit=5');
    const names = [...Array(4).fill(manager.email), packer.email];
    expect(changes.map(({ by }) => by)).to.deep.equal(names);

    const holders = [];
    for (const collection of await shop.store.db.listCollections()) {
      const stored = (await collection.get()).docs.map((found) => found.data());
      if (JSON.stringify(stored).includes('@staff.test')) holders.push(collection.id);
    }
    expect(holders).to.have.members(['changes', 'staff']);
    await shop.expectCleanAudit();
  });

  it("are shown no webhook's address among the changes", async () => {
    const url = `${shop.api.url}/hooks/a-secret-path`;
    const { id } = await shop.root.ok('POST', '/admin/webhooks', { url });
    await shop.root.ok('DELETE', `/admin/webhooks/${id}`);
    const seenBy = async (client) => JSON.stringify(await client.ok('GET', '/admin/changes'));
    expect(await seenBy(shop.root)).to.include(url);
    expect(await seenBy(staff.manager)).to.not.match(/secret-path|whsec_/);
  });

  it('each have their own idempotency keys, and their own rate limit', async () => {
    const [other, key] = [await newMember('manager'), { 'Idempotency-Key': 'same' }];
    const stocks = [];
    for (const client of [shop.root, staff.manager, other, other])
      stocks.push((await client.ok('PATCH', '/admin/items/5', { add_stock: 1 }, key)).stock);
    expect(stocks).to.deep.equal([101, 102, 103, 103]);

    const slow = await shop.addInstance({ env: { SHOP_REQUESTS_PER_SECOND: '1' } });
    const flood = await times(20, () => other.on(slow).get('/me'));
    expect(countCodes(flood)).to.have.keys('ok', 'TOO_MANY_REQUESTS');
    for (const client of [shop.root, staff.manager]) await client.on(slow).ok('GET', '/me');
  });

  it('lose a role, or all access, on every instance within a minute, and for good', async () => {
    await elsewhere(staff.viewer).ok('GET', '/me');
    const member = await newMember('manager');
    // That instance read the list a moment before they were on it.
    await elsewhere(member).ok('GET', '/admin/users?limit=1');
    const expectEverywhere = async (status, code) => {
      expectRefusal(await member.get('/admin/users'), status, code);
      await shop.skip(aMinuteMs);
      expectRefusal(await elsewhere(member).get('/admin/users'), status, code);
    };
    await shop.root.ok('POST', '/admin/staff', { email: member.email, role: 'packer' });
    await expectEverywhere(403, 'ROLE_TOO_LOW');
    await shop.root.ok('DELETE', `/admin/staff/${member.id}`);
    await expectEverywhere(401, 'INVALID_ACCESS_TOKEN');
    expectRefusal(await logIn(member.idToken), 403, 'USER_AUTH_FAIL');

    await (await signInStaff(shop, 'manager', member.email)).ok('GET', '/admin/users?limit=1');
    await expectEverywhere(401, 'INVALID_ACCESS_TOKEN');
  });

  it('log out only themselves, and not the buyer who has their address', async () => {
    const [member, key] = [await newMember('viewer'), { 'Idempotency-Key': 'bye' }];
    await shop.root.ok('PATCH', '/admin/sale', { sign_up: true });
    const buyer = clientOf(await logIn(member.idToken, { staff: false }));
    expectRefusal(await buyer.get('/admin/stats'), 401, 'INVALID_ACCESS_TOKEN');
    await member.ok('POST', '/logout', undefined, key);
    await member.ok('POST', '/logout', undefined, key);
    expectRefusal(await member.post('/logout'), 401, 'INVALID_ACCESS_TOKEN');
    await shop.skip(aMinuteMs);
    await expectSignedOut(elsewhere(member));
    for (const client of [buyer, shop.root, staff.viewer]) await elsewhere(client).ok('GET', '/me');

    const again = clientOf(await logIn((await proveAddress(shop, member.email)).idToken));
    await buyer.ok('POST', '/logout');
    await again.ok('GET', '/admin/stats');
  });

  it('are signed out when their Firebase account is disabled, and stay so once it is not', async () => {
    const member = await newMember('viewer');
    const disable = (disableUser) =>
      askAuth(shop, 'update', { localId: member.uid, disableUser }, true);
    await disable(true);
    await shop.skip(aMinuteMs + 1);
    await expectSignedOut(member);
    expectRefusal(await logIn(member.idToken), 403, 'USER_AUTH_FAIL');
    await disable(false);
    await expectSignedOut(member);
    await (await signInStaff(shop, 'viewer', member.email)).ok('GET', '/me');
  });

  // The emulator refuses such ID tokens itself, and Firebase proper does not.
  it('cannot sign in with an ID token from before a logout, or of an account that has gone', async () => {
    expect(process.env.FIREBASE_AUTH_EMULATOR_HOST).to.equal(shop.sale.authHost);
    const sessions = new StaffSessions({ tokenKeys: [shop.sale.tokenKey], projectId }, shop.store);
    const [call, { email, uid }] = [{ meta: await shop.store.meta.get() }, staff.viewer];
    const signIn = (account) => sessions.signIn(call, { uid: account, email, signedInMs: 1 });
    expect(await signIn(uid)).to.include({ role: 'viewer' });
    expect(await signIn('gone')).to.include({ code: 'USER_AUTH_FAIL' });
    await staff.viewer.ok('POST', '/logout');
    expect(await signIn(uid)).to.include({ code: 'USER_AUTH_FAIL' });
  });

  it('are removed by a reset, which ends their tokens as soon as any other', async () => {
    await shop.skip(aMinuteMs);
    await staff.manager.ok('GET', '/me');
    await resetSale(shop.store, 0, async () => []);
    await shop.skip(1_000);
    await expectSignedOut(staff.manager);
    expectRefusal(await logIn(staff.manager.idToken), 403, 'USER_AUTH_FAIL');
  });
});
