import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Pool } from '#cli/load/pool.js';
import { expectOk } from '#cli/load/requests.js';
import { answers } from '#cli/local/child.js';
import { UserError } from '#cli/user-error.js';
import { logIn } from '../bench/crowd.js';
import { bin, expectIn, runIn, tryShop } from './as-user.js';
import { checkExample } from './example.js';

interface Installed {
  readonly dir: string;
  readonly env: NodeJS.ProcessEnv;
  /** Of the shop that it has started, with the sample sale. */
  readonly url: string;
  readonly functionsUrl: string;
}

/** `start` is running, and checkDeploy runs the other two. */
const checkedElsewhere = ['start', 'deploy', 'firebase', 'help'];

/** Takes the shop through a sale by its commands. Fails if the package has one that is not run. */
export async function checkCommands({ dir, env, url, functionsUrl }: Installed): Promise<void> {
  const ran = new Set([...checkedElsewhere, 'doctor']);
  const run = (...args: string[]): string => {
    ran.add(args[0] ?? '');
    return runIn(dir, [bin, ...args], env);
  };
  const write = (name: string, text: string): void => writeFileSync(join(dir, name), text);

  if (!(await answers(`${functionsUrl}/health`)))
    throw new UserError(`The Functions emulator does not serve ${functionsUrl}`);
  await checkExample(dir, url);
  console.log("  the client guide's example type-checks, and buys");
  write('users.csv', '9001,newcomer,newcomer,50\n');
  write('items.csv', '9001,20,1\n');
  run('import', '--users', 'users.csv', '--items', 'items.csv');
  await tryShop(url, 'newcomer', [9001]);
  expectIn(run('status', '--json'), /"paid": [1-9]/);

  run('export', '--out', 'orders.csv');
  const orders = readFileSync(join(dir, 'orders.csv'), 'utf8').split('\n');
  const orderId = orders.find((row) => row.includes('newcomer'))?.split(',')[0];
  write('tracking.csv', `Order ID,Tracking number\n${orderId},1Z999\n`);
  run('fulfil', '--tracking', 'tracking.csv', '--yes');
  expectIn(run('export'), /1Z999/);

  run('next-sale', '--opens-at', '+1s');
  expectIn(run('simulate', '--buyers', '5', '--seconds', '0', '--json'), /"paid": [1-5]/);
  expectIn(run('audit'), /Everything adds up/);

  // It exits with 1 for root's default password, which is all that it should find.
  const doctor = spawnSync(bin, ['doctor', url], { cwd: dir, env, encoding: 'utf8' });
  expectIn(doctor.stdout.match(/^FAIL.*/gm)?.join('\n') ?? doctor.stderr, /^FAIL.*password.*$/);

  run('sale', '--line', '2m,600');
  const pool = new Pool(url);
  await expectOk(pool, { method: 'POST', path: '/line', token: await logIn(pool, 'newcomer') });
  pool.close();
  expectIn(run('verify-line', url, '--ticket', '1'), /has position 1/);
  expectIn(run('reset', '--yes', '--force'), /Deleted [1-9]/);
  expectIn(run('init'), /Made an empty shop/);

  const listed = run('--help')
    .split('Commands:')[1]
    ?.match(/(?<=^ {2})[a-z-]+/gm) ?? ['--help'];
  const missed = listed.filter((name) => !ran.has(name));
  if (missed.length > 0) throw new UserError(`The check does not run: ${missed.join(', ')}`);
}
