import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { purchase } from '../bench/crowd.js';
import { Pool } from '#cli/load/pool.js';
import { packageRoot } from '#cli/paths.js';
import { UserError } from '#cli/user-error.js';

/** The installed command, which `npx rush-shop` runs. */
export const bin = 'node_modules/.bin/rush-shop';

/** Without what npm and this checkout have added, so that the machine's own Node is used. */
export function userEnvironment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|INIT_CWD|NODE$)/.test(name),
  );
  const path = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((dir) => !dir.startsWith(packageRoot));
  return { ...Object.fromEntries(inherited), PATH: path.join(delimiter) };
}

/** The same, with only these programs on the path: no compiler, make or Python. */
export function bareEnvironment(binDir: string): NodeJS.ProcessEnv {
  const env = userEnvironment();
  mkdirSync(binDir, { recursive: true });
  for (const name of ['node', 'npm', 'npx', 'sh', 'git', 'java']) {
    const places = (env.PATH ?? '').split(delimiter).map((dir) => join(dir, name));
    const program = places.find((place) => existsSync(place));
    if (!program) throw new UserError(`The check needs ${name} on the path.`);
    symlinkSync(program, join(binDir, name));
  }
  return { ...env, PATH: binDir };
}

export function expectIn(output: string, wanted: RegExp): void {
  if (!wanted.test(output)) throw new UserError(`Expected ${wanted} in:\n${output}`);
}

/** Returns the command's output, and throws if it fails. */
export function runIn(
  cwd: string,
  command: string[],
  env: NodeJS.ProcessEnv = userEnvironment(),
): string {
  const [file = '', ...args] = command;
  const startedAtMs = Date.now();
  const { status, stdout, stderr } = spawnSync(file, args, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new UserError(`Failed: ${command.join(' ')}\n${stdout}${stderr}`);
  console.log(`  ${command.join(' ')} (${Math.round((Date.now() - startedAtMs) / 1_000)} s)`);
  return stdout.trim();
}

/** Buys the items as the user, and opens each page. */
export async function tryShop(url: string, username: string, itemIds: number[]): Promise<void> {
  const pool = new Pool(url);
  await purchase(pool, username, itemIds);
  for (const path of ['/shop/', '/console/', '/docs/']) {
    const { status, body } = await pool.send({ method: 'GET', path });
    const script = /<script[^>]* src="([^"]+)"/.exec(body.toString())?.[1];
    const asset =
      script && (await pool.send({ method: 'GET', path: new URL(script, url + path).pathname }));
    if (status !== 200 || !asset || asset.status !== 200)
      throw new UserError(`${path} is not served`);
  }
  pool.close();
  console.log(`  ${username} paid for an order, and the pages are served`);
}
