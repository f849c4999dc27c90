import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { findEmulatorJar } from '#cli/local/firestore-jar.js';
import { UserError } from '#cli/user-error.js';
import { bareEnvironment, runIn } from './as-user.js';
import { checkCommands } from './commands.js';
import { checkDeploy } from './deployed.js';
import { Operator } from './operator.js';
import { checkAllRan } from './released.js';

function changedSince(dir: string, sinceMs: number): string[] {
  return readdirSync(dir, { recursive: true, encoding: 'utf8' }).filter(
    (file) => (statSync(join(dir, file), { throwIfNoEntry: false })?.mtimeMs ?? 0) > sinceMs,
  );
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

  const operator = new Operator(dir, online);
  // Anything written to the home or temporary folder now shows up in `outside`.
  const offline = operator.with({
    HOME: outside,
    TMPDIR: outside,
    npm_config_cache: join(scratch, 'npm-cache'),
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
    FIRESTORE_EMULATOR_JAR: await findEmulatorJar(),
  });
  await checkCommands(offline);
  await checkDeploy(scratch, operator);
  checkAllRan(operator);

  const strays = [
    ...changedSince(outside, 0),
    ...changedSince(join(dir, 'node_modules'), installedAtMs),
  ];
  if (strays.length > 0)
    throw new UserError(`It wrote outside its data folder: ${strays.join(', ')}`);
  console.log('  it wrote only in its own data folder');
}
