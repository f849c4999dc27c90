import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { rootId } from '#functions/shop';
import { readFiles, type FileOptions } from '../import/files.js';
import { Pool } from '../load/pool.js';
import { expectOk } from '../load/requests.js';
import { arrivalMs, countEndings, visitShop, type Sale } from '../load/visit.js';
import { loopback } from '../local/environment.js';
import { openLocalStore } from '../local/open-store.js';
import { findRunningShop, portsOf, type RunningShop } from '../local/registry.js';
import { print, table } from '../output.js';
import { sampleUsers } from '../paths.js';
import { rehearse } from '../rehearsal/rehearse.js';
import { UserError } from '../user-error.js';
import { portNumber, wholeNumber, withReadOptions } from './options.js';
import { sampleBuyer, worksIn, type Login } from './welcome.js';

/** The first sample buyers are left for the person who is watching. */
const reservedSampleBuyers = 10;

interface Options extends FileOptions {
  readonly port?: number;
  readonly buyers: number;
  readonly seconds: number;
  readonly json?: boolean;
}

/** Those whose passwords are known. The real shop must not gain made-up buyers in their place. */
async function knownLogins(shop: RunningShop, options: Options): Promise<Login[]> {
  const store = openLocalStore(shop);
  const users = options.users ?? shop.usersFile ?? sampleUsers;
  if (users === sampleUsers && !(await worksIn(store, sampleBuyer))) return [];
  const { currency } = await store.meta.get();
  const files = await readFiles({ ...options, users, zeroUsers: 'keep' }, currency);
  return (files.users?.rows ?? [])
    .filter((user) => user.id !== rootId && !user.email)
    .slice(users === sampleUsers ? reservedSampleBuyers : 0)
    .slice(0, options.buyers);
}

async function sendUsers(
  shop: RunningShop,
  crowd: Login[],
  options: Options,
): Promise<Record<string, number>> {
  const pools = portsOf(shop).map((port) => new Pool(`http://${loopback}:${port}`));
  const sale = await expectOk<Sale>(pools[0] as Pool, { method: 'GET', path: '/sale' });
  console.error(
    `Sending ${crowd.length} buyers over ${options.seconds} s. Watch at ${shop.url}/console/`,
  );
  if (sale.line && sale.opens_at && sale.opens_at > sale.now) {
    console.error(`They wait up to ten minutes for the opening, which is at ${sale.opens_at}.`);
  }

  const endings = crowd.map(async ({ username, password }, n) => {
    await sleep(arrivalMs(options.seconds));
    const visitor = { login: { username, password }, productsSeen: 20, maxThinkMs: 3_000 };
    return visitShop(pools[n % pools.length] as Pool, sale, visitor);
  });
  return countEndings(await Promise.all(endings));
}

async function run(options: Options): Promise<void> {
  const shop = findRunningShop(options.port);
  const show = (endings: Record<string, number>): void =>
    print(options, endings, table(Object.entries(endings)));
  const crowd = await knownLogins(shop, options);
  if (crowd.length > 0) return show(await sendUsers(shop, crowd, options));

  const { buyers, seconds } = options;
  console.error(
    `Sending ${buyers} pretend buyers over ${seconds} s at a copy of the shop, which itself stays as it is.`,
  );
  const result = await rehearse(openLocalStore(shop), shop, { buyers, seconds });
  for (const difference of result.differences) console.error(difference);
  show(result.endings);
  if (result.audit_problems.length > 0) {
    throw new UserError(`The copy's audit failed:\n${result.audit_problems.join('\n')}`);
  }
}

export const simulateCommand = withReadOptions(new Command('simulate'))
  .summary('send a crowd of buyers at the local shop')
  .description(
    'Sends buyers at the running local shop, over HTTP, and counts how each visit ends. ' +
      'If there is no file of their logins, pretend buyers rehearse on a copy of the shop.',
  )
  .option('--port <port>', 'which local shop, if more than one runs from this folder', portNumber)
  .option('--users <file>', "the buyers' logins; by default, those the shop was started with")
  .option('--buyers <count>', 'the most buyers to send', wholeNumber(1, 100_000), 400)
  .option('--seconds <count>', 'how long they take to arrive', wholeNumber(0, 3_600), 30)
  .option('--json', 'print the result as JSON')
  .action(run);
