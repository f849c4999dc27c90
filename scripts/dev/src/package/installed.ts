import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { answers, Child } from '#cli/local/child.js';
import { freePort, loopback } from '#cli/local/environment.js';
import { findEmulatorJar } from '#cli/local/firestore-jar.js';
import { UserError } from '#cli/user-error.js';
import { bareEnvironment, runIn } from './as-user.js';
import { checkCommands } from './commands.js';
import { checkDeploy } from './deployed.js';

function changedSince(dir: string, sinceMs: number): string[] {
  return readdirSync(dir, { recursive: true, encoding: 'utf8' }).filter(
    (file) => (statSync(join(dir, file), { throwIfNoEntry: false })?.mtimeMs ?? 0) > sinceMs,
  );
}

async function whileServing(
  dir: string,
  env: NodeJS.ProcessEnv,
  task: (url: string, functionsUrl: string) => Promise<void>,
): Promise<void> {
  const port = await freePort();
  const url = `http://${loopback}:${port}`;
  const args = ['rush-shop', 'start', '--fast-hashes', '--port', String(port)];
  const shop = new Child('The package', 'npx', args, { cwd: dir, env });
  await shop.until(async () => shop.lines.join().includes('Ctrl-C') && answers(`${url}/health`));
  const closed = new Promise((done) => shop.process.on('close', done));
  try {
    await task(url, /Functions (http\S+)/.exec(shop.lines.join('\n'))?.[1] ?? '');
  } finally {
    // As Ctrl-C does, to the whole group.
    if (shop.isRunning) process.kill(-(shop.process.pid ?? NaN), 'SIGINT');
    await closed;
    await shop.stop();
  }
}

/** Installs the package in an empty folder with no compiler, and uses it there as an operator would. */
export async function checkInstalled(scratch: string, spec: string): Promise<void> {
  const [dir, outside] = [join(scratch, 'app'), join(scratch, 'outside')];
  for (const each of [dir, outside]) mkdirSync(each, { recursive: true });
  const online = bareEnvironment(join(scratch, 'bin'));
  console.log(`  on Node ${runIn(dir, ['node', '--version'], online)}`);
  runIn(dir, ['npm', 'install', '--prefix', '.', spec], online);
  if (existsSync(join(dir, 'node_modules/firebase-tools')))
    throw new UserError('The install fetched the Firebase CLI, which only a deploy needs.');
  const installedAtMs = Date.now();

  // Anything written to the home or temporary folder now shows up in `outside`.
  const offline = {
    ...online,
    HOME: outside,
    TMPDIR: outside,
    npm_config_cache: join(scratch, 'npm-cache'),
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
    FIRESTORE_EMULATOR_JAR: await findEmulatorJar(),
  };
  await whileServing(dir, offline, (url, functionsUrl) =>
    checkCommands({ dir, env: offline, url, functionsUrl }),
  );
  await checkDeploy(scratch, dir, online);

  const strays = [
    ...changedSince(outside, 0),
    ...changedSince(join(dir, 'node_modules'), installedAtMs),
  ];
  if (strays.length > 0)
    throw new UserError(`It wrote outside its data folder: ${strays.join(', ')}`);
  console.log('  it wrote only in its own data folder');
}
