import { createHmac } from 'node:crypto';
import { join } from 'node:path';
import { expect } from 'chai';
import { writeSaleFiles } from '../../../../scripts/dev/lib/lab/lab.js';
import { readFiles } from '../../../../scripts/lib/import/files.js';
import { applyPlan, planImport } from '../../../../scripts/lib/import/index.js';
import { noProgress } from '../../../lib/entry/imports.js';
import { Client, expectRefusal } from '../../support/client.js';
import { useShop } from '../../support/shop.js';
import { claimsOf, encodePart, expectSignedOut } from '../../support/common.js';

const aMinuteMs = 60_000;

describe('tokens', () => {
  const shop = useShop({ instances: 2 });
  const holderOf = (token) => new Client(shop.api.url, token);
  const refreshed = async (user) =>
    new Client(user.url, (await user.ok('POST', '/token/refresh')).access_token);

  const stay = (username, fields = { stay_signed_in: true }) =>
    shop.api.ok('POST', '/login', { username, password: username, ...fields });

  function resign(token, changes, key = shop.sale.tokenKey) {
    const signed = `${token.split('.')[0]}.${encodePart({ ...claimsOf(token), ...changes })}`;
    return `${signed}.${createHmac('sha256', key).update(signed).digest('base64url')}`;
  }

  async function importPassword(user, password) {
    const data = { users: [shop.users[user.id - 1]], items: [] };
    const { users } = writeSaleFiles(join(shop.lab.dir, 'passwords'), data);
    const files = await readFiles({ users });
    files.users.rows[1].password = password;
    const plan = await planImport(shop.store, files, false, noProgress);
    await applyPlan(shop.store, plan, { hashCost: 'fast', by: 'test', progress: noProgress });
  }

  it('cannot be guessed from who the user is', async () => {
    const { id, username } = await shop.newBuyer();
    for (const guess of [String(id), '0', username, 'null', '..', encodePart({ sub: id })]) {
      await expectSignedOut(holderOf(guess));
    }
  });

  it('are refused with any one character changed, dropped or added', async () => {
    const { token } = await shop.newBuyer();
    for (let at = 0; at < token.length; at++) {
      const other = token[at] === 'A' ? 'B' : 'A';
      await expectSignedOut(holderOf(token.slice(0, at) + other + token.slice(at + 1)));
    }
    const spareBitSet = token.slice(0, -1) + String.fromCharCode(token.at(-1).charCodeAt(0) + 1);
    for (const altered of [spareBitSet, token.slice(0, -1), `${token}=`, `${token}.`]) {
      await expectSignedOut(holderOf(altered));
    }
  });

  it("cannot be made root's without the key", async () => {
    const { token } = await shop.newBuyer();
    const [header, , signature] = token.split('.');
    const claims = encodePart({ ...claimsOf(token), sub: '0' });
    await expectSignedOut(holderOf(`${header}.${claims}.${signature}`));
    await expectSignedOut(holderOf(`${encodePart({ alg: 'none', typ: 'JWT' })}.${claims}.`));
    await expectSignedOut(holderOf(resign(token, { sub: '0' }, 'x'.repeat(64))));
    await expectSignedOut(holderOf(resign(token, { sub: '0' }, '')));
  });

  it('last a day, and once expired cannot even be refreshed', async () => {
    const { token } = await shop.newBuyer();
    const { iat, exp } = claimsOf(token);
    expect(exp - iat).to.equal(24 * 3_600);
    await holderOf(resign(token, { exp: exp - 3_600 })).ok('GET', '/me');
    const expired = holderOf(resign(token, { exp: iat - 1 }));
    await expectSignedOut(expired);
    expectRefusal(await expired.post('/token/refresh'), 401, 'INVALID_ACCESS_TOKEN');
  });

  it('are refreshed into a new one for the same user, good on any instance', async () => {
    for (const username of ['buyer50', 'buyer51', 'root']) {
      const user = await shop.api.logIn(username);
      const fresh = await refreshed(user);
      expect(fresh.token).to.not.equal(user.token);
      expect((await fresh.on(shop.servers[1]).ok('GET', '/me')).user_id).to.equal(user.id);
    }
  });

  it('end everywhere at a logout or a new password, for that user alone', async () => {
    const [leaver, changer, bystander] = [
      await shop.newBuyer(),
      await shop.newBuyer(),
      await shop.newBuyer(),
    ];
    const leaversOthers = [await refreshed(leaver), await shop.api.logIn(leaver.username)];
    await leaver.on(shop.servers[1]).ok('GET', '/me');

    expect((await leaver.post('/logout')).status).to.equal(204);
    for (const user of [leaver, ...leaversOthers]) await expectSignedOut(user);
    await importPassword(changer, 'a new one');
    await importPassword(bystander, bystander.username);
    const old = { username: changer.username, password: changer.username };
    expectRefusal(await shop.api.post('/login', old), 403, 'USER_AUTH_FAIL');
    const live = [
      bystander,
      await shop.api.logIn(leaver.username),
      await shop.api.logIn(changer.username, 'a new one'),
    ];

    await shop.skip(aMinuteMs);
    for (const server of [...shop.servers, await shop.addInstance()]) {
      for (const user of [leaver, ...leaversOthers, changer]) {
        await expectSignedOut(user.on(server));
      }
      for (const user of live) await user.on(server).ok('GET', '/me');
    }
  });

  it('come with a refresh token only for a buyer who asks', async () => {
    const { username } = await shop.newBuyer();
    const released = ['user_id', 'username', 'access_token'];
    expect(await stay(username, { stay_signed_in: undefined })).to.have.all.keys(released);
    expect(await stay(username, { stay_signed_in: false })).to.have.all.keys(released);
    expect(await stay('root')).to.have.all.keys(released);
    expect(await stay(username)).to.have.all.keys(...released, 'refresh_token');
    const odd = { username, password: username, stay_signed_in: 'yes' };
    expectRefusal(await shop.api.post('/login', odd), 400, 'MALFORMED_JSON');
  });

  it('are all that a refresh token buys, and end with it at a logout by either', async () => {
    for (const leaver of ['access_token', 'refresh_token']) {
      const { id, username } = await shop.newBuyer();
      const login = await stay(username);
      const keeper = holderOf(login.refresh_token);
      await expectSignedOut(keeper);
      for (const path of ['/carts', '/token/firebase'])
        expectRefusal(await keeper.post(path), 401, 'INVALID_ACCESS_TOKEN');
      const fresh = await refreshed(keeper.on(shop.servers[1]));
      const { iat, exp } = claimsOf(fresh.token);
      expect(exp - iat).to.equal(24 * 3_600);
      expect((await fresh.ok('GET', '/me')).user_id).to.equal(id);

      await holderOf(login[leaver]).ok('POST', '/logout');
      await expectSignedOut(fresh.on(shop.api));
      // The second instance has not heard of the logout.
      for (const server of shop.servers)
        expectRefusal(await keeper.on(server).post('/token/refresh'), 401, 'INVALID_ACCESS_TOKEN');
      await refreshed(holderOf((await stay(username)).refresh_token));
    }
  });

  it('outlive a rotation of the key for as long as the old key is listed', async () => {
    const newKey = 'n'.repeat(40);
    const [both, onlyNew] = await Promise.all([
      shop.addInstance({ tokenKey: `${newKey}, ${shop.sale.tokenKey}` }),
      shop.addInstance({ tokenKey: newKey }),
    ]);
    const buyer = await shop.newBuyer();
    const rotated = await refreshed(buyer.on(both));
    expect((await rotated.on(onlyNew).ok('GET', '/me')).user_id).to.equal(buyer.id);
    await expectSignedOut(buyer.on(onlyNew));
    await expectSignedOut(rotated.on(shop.api));
  });
});
