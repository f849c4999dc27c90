import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectIn } from './as-user.js';
import type { Operator } from './operator.js';
import { apartFromGoogle, checkUploaded } from './uploaded.js';

/** There is no project to deploy to, so this says yes to all that the deploy asks of the CLI. */
const standIn = `console.log(process.argv.includes('--json') ? '{}' : 'k'.repeat(32));`;

/** Fetches the real Firebase CLI, stages a deploy, and sells from what that would upload. */
export async function checkDeploy(scratch: string, operator: Operator): Promise<void> {
  expectIn(operator.with(apartFromGoogle(scratch)).run('firebase --version'), /^\d+\.\d+\.\d+$/);

  const FIREBASE_BIN = join(scratch, 'stand-in.cjs');
  writeFileSync(FIREBASE_BIN, standIn);
  const deployer = operator.with({ FIREBASE_BIN });
  expectIn(deployer.run('deploy --project some-shop --check'), /are in order/);
  expectIn(deployer.run('deploy --project some-shop --yes'), /^Deployed/m);

  const cliHome = join(operator.dir, '.rush-shop/firebase-cli');
  await checkUploaded(join(scratch, 'upload'), {
    projectDir: join(operator.dir, '.rush-shop/deploy/some-shop'),
    cliDir: join(cliHome, ...readdirSync(cliHome)),
    buildCommands: [['npm', 'ci', '--omit=dev']],
  });
}
