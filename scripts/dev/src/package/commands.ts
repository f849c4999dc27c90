import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { Pool } from '#cli/load/pool.js';
import { expectOk } from '#cli/load/requests.js';
import { answers } from '#cli/local/child.js';
import { environmentFor } from '#cli/local/environment.js';
import { logIn } from '../bench/crowd.js';
import { expectIn } from './as-user.js';
import { checkExample } from './example.js';
import type { Operator, Serving } from './operator.js';
import { tryShop } from './try-shop.js';

async function ask<T>(url: string, username: string, method: string, path: string): Promise<T> {
  const pool = new Pool(url);
  try {
    return await expectOk<T>(pool, { method, path, token: await logIn(pool, username) });
  } finally {
    pool.close();
  }
}

/** A sale from its import to its reset, on the shop that `start` makes with no files. */
async function sellTheSample(operator: Operator, { url, port, banner }: Serving): Promise<void> {
  const local = `--port ${port} --migrate --json`;
  const functionsUrl = /Functions (http\S+)/.exec(banner)?.[1];
  assert.ok(await answers(`${functionsUrl}/health`), 'The Functions emulator serves the API');
  await checkExample(operator.dir, url);
  console.log("  the client guide's example type-checks, and buys");

  operator.write('users.csv', '9001,newcomer,newcomer,50\n');
  operator.write('items.csv', '9001,20,1\n');
  operator.run(`import --users users.csv --items items.csv --fast-hashes --rate 100 ${local}`);
  await tryShop(url, 'newcomer', [9001]);
  expectIn(operator.run(`status ${local}`), /"paid": 2/);

  operator.write('orders.json', 'to be overwritten');
  operator.run(`export --out orders.json --status paid --yes ${local}`);
  const [order] = JSON.parse(operator.read('orders.json')) as { id: string }[];
  operator.write('tracking.csv', `Order ID,Tracking number\n${order?.id},1Z999\n`);
  operator.run('fulfil --tracking tracking.csv --yes');
  expectIn(operator.run('export'), /1Z999/);
  expectIn(operator.run(`audit ${local}`), /"ok": true/);

  // Root's default password is all that it should find.
  type Report = { checks: { check: string; ok: boolean }[] };
  const { checks } = JSON.parse(operator.run(`doctor ${url} --json`, 1)) as Report;
  expectIn(checks.flatMap(({ check, ok }) => (ok ? [] : check)).join('\n'), /^.*password.*$/);

  operator.run('next-sale --opens-at now --line 2m,600');
  await ask(url, 'newcomer', 'POST', '/line');
  const { seed_hash } = await ask<{ seed_hash: string }>(url, 'newcomer', 'GET', '/line');
  const place = `--ticket 1 --position 1 --seed-hash ${seed_hash}`;
  expectIn(operator.run(`verify-line ${url} ${place} --json`), /"ok": true/);
  expectIn(operator.run(`reset --yes --force ${local}`), /"documents_deleted": [1-9]/);
  expectIn(operator.run('init'), /Made an empty shop/);
}

/** Neither file can be read without the flags. */
const reading = '--encoding windows-1251 --thousands . --map username=Кто';
const ownFiles = `--users own-users.csv --items own-items.csv ${reading} --map price=Cost
  --currency EUR --keep-amounts --default-stock 50 --missing off-sale --zero-users zero`;

function writeOwnFiles(operator: Operator, cost: string): void {
  const users = ['ann', 'zero1', ...Array.from({ length: 10 }, (_, n) => `crowd${n}`)];
  const rows = users.map((name, n) => `${n + 1};${name};${name};9.000\n`);
  operator.write(
    'own-users.csv',
    iconv.encode(`id;Кто;password;balance\n${rows.join('')}`, 'cp1251'),
  );
  operator.write('own-items.csv', iconv.encode(`id;Cost;name\n1;${cost};Чай\n`, 'cp1251'));
}

/** A shop that was started from files, worked on as a real project is. */
async function sellOwnFiles(operator: Operator, shop: Serving): Promise<void> {
  const { url, port } = shop;
  const items = async (): Promise<string> => JSON.stringify(await ask(url, 'ann', 'GET', '/items'));
  expectIn(await items(), /"price":120000,"stock":50/);
  await tryShop(url.replace(/\d+$/, String(port + 1)), 'ann', [1]);
  const crowd = `--users own-users.csv ${reading} --buyers 12 --seconds 0`;
  expectIn(operator.run(`simulate ${crowd} --port ${port} --json`), /"paid": [1-9]/);

  // The environment leads the project's name to this shop's emulators.
  const real = operator.with({
    ...environmentFor(shop),
    RUSH_SHOP_ROOT_PASSWORD: 'not the default',
  });
  const run = (line: string): string => real.run(`${line} --project ${shop.projectId}`);
  writeOwnFiles(operator, '1.300');
  expectIn(run(`import ${ownFiles} --dry-run`), /nothing was written/);
  expectIn(await items(), /"price":120000/);
  run(`import ${ownFiles} --yes`);
  expectIn(await items(), /"price":130000/);

  operator.run(`sale --opens-at +1h --closes-at +1d --payment-window 15m --title Tea --currency EUR
    --keep-amounts --max-cart-units 4 --sign-up on --payment balance --shipping-countries US,CA
    --line 2m,600 --port ${port} --migrate --json`);
  expectIn(
    run('sale'),
    /not open yet.*Closes +\d.*900 s.*Tea.*EUR.*4 units.*120 s.*Sign-up +on.*US, CA/s,
  );
  expectIn(run('status'), /Tea/);
  expectIn(run('export'), /,ann,/);
  expectIn(run('audit'), /Everything adds up/);
  expectIn(run('reset --yes --force'), /Deleted [1-9]/);
}

/** Takes three shops through their sales by command. */
export async function checkCommands(operator: Operator): Promise<void> {
  await operator.whileServing('--fast-hashes', (shop) => sellTheSample(operator, shop));
  writeOwnFiles(operator, '1.200');
  await operator.whileServing(`${ownFiles} --fast-hashes --ephemeral --instances 2`, (shop) =>
    sellOwnFiles(operator, shop),
  );
  await operator.whileServing('--sample drop --fast-hashes', async ({ url }) =>
    expectIn(await (await fetch(`${url}/shop/`)).text(), /Fieldnote/),
  );
}
