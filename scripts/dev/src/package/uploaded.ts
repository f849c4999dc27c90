import { cpSync, readFileSync } from 'node:fs';
import { basename, join, matchesGlob } from 'node:path';
import { generateItems, generateUsers, Lab } from '../lab/lab.js';
import { startInstance } from '#cli/local/instance.js';
import { runIn, tryShop } from './as-user.js';

/** Copies a project's functions to `dir` as a deploy would upload them, and serves them by themselves. */
export async function checkUploaded(
  projectDir: string,
  dir: string,
  buildCommands: readonly string[][],
): Promise<void> {
  const { functions } = JSON.parse(readFileSync(join(projectDir, 'firebase.json'), 'utf8')) as {
    functions: [{ source: string; ignore: string[] }];
  };
  const [{ source, ignore }] = functions;
  const filter = (path: string): boolean =>
    !ignore.some((glob) => matchesGlob(basename(path), glob));
  cpSync(join(projectDir, source), dir, { recursive: true, filter });
  // On this process's Node 22, as in Cloud Build.
  for (const command of buildCommands) runIn(dir, command, process.env);

  const lab = await Lab.start();
  try {
    const sale = await lab.sale({ users: generateUsers(1), items: generateItems(2, () => 1) });
    const instance = await startInstance({ ...sale, source: dir });
    await tryShop(instance.url, 'buyer1', [1, 2]).finally(() => instance.child.stop());
  } finally {
    await lab.stop();
  }
}
