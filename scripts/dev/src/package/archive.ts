// `archive.js CLI_DIR OUT_DIR` has the Firebase CLI do what a deploy does before it asks Google for
// anything: read the project in this folder, find its functions, and pack them as OUT_DIR/upload.zip.
import { copyFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

interface Codebase {
  readonly source: string;
  readonly runtime: string;
}

interface Modules {
  'commands/deploy': unknown;
  config: { Config: { load(options: object): { get(key: 'functions'): [Codebase] } } };
  'deploy/functions/runtimes': {
    getRuntimeDelegate(context: object): Promise<{
      discoverBuild(config: object, env: object): Promise<{ endpoints: object }>;
    }>;
  };
  'deploy/functions/prepareFunctionsUpload': {
    prepareFunctionsUpload(
      ...args: [projectDir: string, sourceDir: string, codebase: Codebase, more: string[]]
    ): Promise<{ pathToSource: string }>;
  };
}

const [cliDir = '', outDir = ''] = process.argv.slice(2);
const require = createRequire(join(cliDir, 'package.json'));
const load = <Name extends keyof Modules>(name: Name): Modules[Name] =>
  require(`firebase-tools/lib/${name}`) as Modules[Name];

// Or it learns of the functions from a server on every interface.
process.env.FIREBASE_FUNCTIONS_DISCOVERY_OUTPUT_PATH = outDir;
process.env.FUNCTIONS_DISCOVERY_TIMEOUT = '120';
// It is fetched without its optional dependencies, so see that the whole command loads.
load('commands/deploy');

const [projectId, projectDir] = ['some-shop', process.cwd()];
const [codebase] = load('config').Config.load({ cwd: projectDir }).get('functions');
const [sourceDir, runtime] = [resolve(codebase.source), codebase.runtime];
const context = { projectId, projectDir, sourceDir, runtime };
const delegate = await load('deploy/functions/runtimes').getRuntimeDelegate(context);
const { endpoints } = await delegate.discoverBuild({}, { GCLOUD_PROJECT: projectId });

const packer = load('deploy/functions/prepareFunctionsUpload');
const { pathToSource } = await packer.prepareFunctionsUpload(projectDir, sourceDir, codebase, []);
copyFileSync(pathToSource, join(outDir, 'upload.zip'));
rmSync(pathToSource);
console.log(Object.keys(endpoints).sort().join(' '));
