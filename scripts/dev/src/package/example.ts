import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RushShop, type Order, type User } from 'rush-shop/client';
import { packageRoot } from '#cli/paths.js';
import { UserError } from '#cli/user-error.js';
import { userEnvironment } from './as-user.js';
import { LossyProxy } from './lossy-proxy.js';

const urlInGuide = 'http://127.0.0.1:8000';
const writes = [
  'POST /login',
  'POST /carts',
  'PATCH /carts',
  'POST /line',
  'POST /orders',
  'POST /pay',
];

/** What the guide's later examples take from its earlier ones. */
const givenByThen = `declare const shop: import('rush-shop/client').RushShop;
declare const RushShop: typeof import('rush-shop/client').RushShop;
declare const cart_id: string, order_id: string, bot_token: string;`;

const compilerOptions = {
  strict: true,
  exactOptionalPropertyTypes: true,
  skipLibCheck: false,
  module: 'nodenext',
  target: 'es2022',
  types: [],
};

/** Not `runIn`, which would hold up this process's proxy. */
function run(cwd: string, file: string, ...args: string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(file, args, { cwd, env: userEnvironment(), timeout: 100_000 }, (error, out) =>
      error ? reject(new UserError(`${error.message}\n${out}`)) : resolve(out),
    );
  });
}

/** Type-checks every example of the installed guide, and builds the first as `buy.mjs`. */
async function buildExamples(dir: string, url: string): Promise<void> {
  const guide = readFileSync(join(dir, '../node_modules/rush-shop/docs/client.md'), 'utf8');
  const [first = '', ...later] = guide.match(/(?<=^```ts\n).*?(?=\n```)/gms) ?? [];
  assert.ok(first.includes(urlInGuide), "The guide's first example names the local shop");
  assert.ok(first.split('\n').length < 20, "The guide's first example is under 20 lines");
  mkdirSync(dir, { recursive: true });
  writeFileSync(join(dir, 'buy.mts'), first.replace(urlInGuide, url));
  for (const [n, code] of later.entries()) writeFileSync(join(dir, `later-${n}.mts`), code);
  writeFileSync(join(dir, 'given.d.ts'), givenByThen);
  writeFileSync(join(dir, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  await run(dir, process.execPath, join(packageRoot, 'node_modules/.bin/tsc'));
}

/**
 * Runs the guide's example in a folder that has the package installed, while replies are lost. The
 * shop must be paid from balances, and have item 1 and a `buyer1` who has not ordered.
 */
export async function checkExample(installedIn: string, shopUrl: string): Promise<void> {
  const root = new RushShop(shopUrl);
  await root.auth.signIn({ username: 'root', password: 'root' });
  const ofBuyer = { username: 'buyer1' };
  const balances = async (): Promise<number[]> => [
    (await root.list<User>('admin/users', { query: ofBuyer })).rows[0]?.balance ?? NaN,
    (await root.auth.me()).balance,
  ];
  const change = (path: string, body: object): Promise<void> =>
    root.request('PATCH', path, { body });

  // The line stays paused until the buyer has been told to wait, so that the example really does.
  let hasWaited = false;
  const proxy = new LossyProxy(shopUrl, async (route, body) => {
    if (hasWaited || route !== 'GET /line/me' || !body.includes('"waiting"')) return;
    hasWaited = true;
    await change('admin/line', { paused: false });
  });
  const [dir, before] = [join(installedIn, 'example'), await balances()];
  let said: string;
  try {
    await buildExamples(dir, await proxy.start());
    await change('admin/sale', { line: { turn_seconds: 60, per_minute: 600 } });
    await change('admin/line', { paused: true });
    said = await run(dir, 'node', 'buy.mjs');
  } finally {
    proxy.stop();
    await change('admin/sale', { line: null });
  }

  assert.deepEqual(proxy.lost, writes);
  assert.ok(hasWaited, 'The buyer waited in line');
  const { rows } = await root.list<Order>('admin/orders', { query: { ...ofBuyer, status: 'all' } });
  assert.deepEqual(
    rows.map(({ status, items }) => ({ status, items })),
    [{ status: 'paid', items: [{ item_id: 1, count: 1 }] }],
  );
  const [{ total, number }] = rows as [Order];
  const moved = (await balances()).map((balance, n) => balance - (before[n] ?? NaN));
  assert.deepEqual(moved, [-total, total]);
  assert.equal(said, `Order ${number} is paid\n`);
}
