// Has the Firebase CLI in the given folder find the functions of the project in this one, as a deploy
// does, and prints their names. None of this asks Google for anything.
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

interface Runtimes {
  getRuntimeDelegate(context: object): Promise<{
    discoverBuild(config: object, env: object): Promise<{ endpoints: object }>;
  }>;
}

const require = createRequire(join(process.argv[2] ?? '', 'package.json'));
const runtimes = require('firebase-tools/lib/deploy/functions/runtimes') as Runtimes;
// Or it learns of them from a server on every interface.
process.env.FIREBASE_FUNCTIONS_DISCOVERY_OUTPUT_PATH = process.cwd();
process.env.FUNCTIONS_DISCOVERY_TIMEOUT = '120';

const projectId = 'some-shop';
const delegate = await runtimes.getRuntimeDelegate({
  projectId,
  projectDir: process.cwd(),
  sourceDir: resolve('functions'),
  runtime: 'nodejs22',
});
const { endpoints } = await delegate.discoverBuild({}, { GCLOUD_PROJECT: projectId });
console.log(Object.keys(endpoints).sort().join(' '));
