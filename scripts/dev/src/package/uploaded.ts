import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { startInstance } from '#cli/local/instance.js';
import { functionsDir, packageRoot } from '#cli/paths.js';
import { generateItems, generateUsers, Lab } from '../lab/lab.js';
import { expectIn, runIn } from './as-user.js';
import { tryShop } from './try-shop.js';

interface Project {
  readonly projectDir: string;
  /** Has the Firebase CLI in its node_modules. */
  readonly cliDir: string;
  readonly buildCommands: readonly string[][];
}

/** These keep the Firebase CLI from calling home, and from the user's own sign-in. */
export function apartFromGoogle(scratch: string): NodeJS.ProcessEnv {
  return { CI: 'true', XDG_CONFIG_HOME: join(scratch, 'config') };
}

/** Returns the folder that it was unpacked in. */
function unpack(zip: string, sourceDir: string): string {
  const dir = join(dirname(zip), 'unpacked');
  const files = unzipSync(readFileSync(zip));
  for (const [name, bytes] of Object.entries(files)) {
    // For a link, the archive holds the path that it leads to.
    assert.ok(readFileSync(join(sourceDir, name)).equals(bytes), `${name} is uploaded as a link`);
    assert.ok(!Buffer.from(bytes).includes(packageRoot), `${name} names this folder`);
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), bytes);
  }
  const modules = readdirSync(join(functionsDir, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.d)\.ts$/.test(name))
    .map((name) => `lib/${name.replace(/ts$/, 'js')}`);
  const missing = [...modules, 'package-lock.json'].filter((name) => !files[name]);
  assert.deepEqual(missing, [], `The upload lacks ${missing.join(', ')}`);
  return dir;
}

/** Has the Firebase CLI pack a project's functions as for a deploy, and serves that by itself. */
export async function checkUploaded(scratch: string, project: Project): Promise<void> {
  const { projectDir, cliDir, buildCommands } = project;
  mkdirSync(scratch, { recursive: true });
  // On this process's Node 22, as in Cloud Build.
  const env = { ...process.env, ...apartFromGoogle(scratch) };
  const archive = [process.execPath, join(import.meta.dirname, 'archive.js'), cliDir, scratch];
  expectIn(runIn(projectDir, archive, env), /^accountCreated accountDeleted api tidy writer$/m);
  const dir = unpack(join(scratch, 'upload.zip'), join(projectDir, 'functions'));
  for (const command of buildCommands) runIn(dir, command, env);

  const lab = await Lab.start();
  try {
    const sale = await lab.sale({ users: generateUsers(1), items: generateItems(2, () => 1) });
    const instance = await startInstance({ ...sale, source: dir });
    await tryShop(instance.url, 'buyer1', [1, 2]).finally(() => instance.child.stop());
  } finally {
    await lab.stop();
  }
}
