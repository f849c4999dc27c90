import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bin, expectIn, runIn } from './as-user.js';
import { checkUploaded } from './uploaded.js';

/** There is no project to deploy to, so this says yes to all that the deploy asks of the CLI. */
const standIn = `console.log(process.argv.includes('--json') ? '{}' : 'k'.repeat(32));`;

/** Fetches the real Firebase CLI, stages a deploy, and sells from what that would upload. */
export async function checkDeploy(
  scratch: string,
  dir: string,
  userEnv: NodeJS.ProcessEnv,
): Promise<void> {
  // These keep the CLI from calling home, and from the user's own sign-in.
  const env = { ...userEnv, CI: 'true', XDG_CONFIG_HOME: join(scratch, 'config') };
  expectIn(runIn(dir, [bin, 'firebase', '--version'], env), /^\d+\.\d+\.\d+$/);

  const FIREBASE_BIN = join(scratch, 'stand-in.cjs');
  writeFileSync(FIREBASE_BIN, standIn);
  runIn(dir, [bin, 'deploy', '--project', 'some-shop', '--yes'], { ...env, FIREBASE_BIN });

  const staged = join(dir, '.rush-shop/deploy/some-shop');
  const cliHome = join(dir, '.rush-shop/firebase-cli');
  const cli = join(cliHome, ...readdirSync(cliHome));
  const discover = [process.execPath, join(import.meta.dirname, 'discover.js'), cli];
  expectIn(runIn(staged, discover, { ...env, PATH: process.env.PATH }), /\bapi\b.*\bwriter\b/);
  await checkUploaded(staged, join(scratch, 'upload'), [['npm', 'ci', '--omit=dev']]);
}
