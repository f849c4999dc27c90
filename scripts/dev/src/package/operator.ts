import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { answers, Child } from '#cli/local/child.js';
import { freePort, loopback } from '#cli/local/environment.js';
import type { RunningShop } from '#cli/local/registry.js';
import { runIn } from './as-user.js';

/** What `npx rush-shop` runs. */
const bin = 'node_modules/.bin/rush-shop';

export interface Serving extends RunningShop {
  readonly banner: string;
}

/** Types commands in a folder that has the package installed. Their words are split at spaces. */
export class Operator {
  constructor(
    readonly dir: string,
    private readonly env: NodeJS.ProcessEnv,
    /** Each command that has been run, alone and with each of its flags, as in `audit --json`. */
    readonly ran: Set<string> = new Set(),
  ) {}

  with(env: NodeJS.ProcessEnv): Operator {
    return new Operator(this.dir, { ...this.env, ...env }, this.ran);
  }

  write(name: string, contents: string | Buffer): void {
    writeFileSync(join(this.dir, name), contents);
  }

  read(name: string): string {
    return readFileSync(join(this.dir, name), 'utf8');
  }

  run(line: string, expectedStatus: number = 0): string {
    return runIn(this.dir, [bin, ...this.#note(line)], this.env, expectedStatus);
  }

  async whileServing(flags: string, task: (shop: Serving) => Promise<void>): Promise<void> {
    const port = await freePort();
    const args = ['rush-shop', ...this.#note(`start --port ${port} ${flags}`)];
    const shop = new Child('The package', 'npx', args, { cwd: this.dir, env: this.env });
    const health = `http://${loopback}:${port}/health`;
    await shop.until(async () => shop.lines.join().includes('Ctrl-C') && answers(health));
    console.log(`  npx ${args.join(' ')}`);
    const closed = new Promise((done) => shop.process.on('close', done));
    try {
      const [entry = ''] = globSync('.rush-shop/run-*/shop.json', { cwd: this.dir });
      await task({
        ...(JSON.parse(this.read(entry)) as RunningShop),
        banner: shop.lines.join('\n'),
      });
    } finally {
      // As Ctrl-C does, to the whole group.
      if (shop.isRunning) process.kill(-(shop.process.pid ?? NaN), 'SIGINT');
      await closed;
      await shop.stop();
    }
  }

  #note(line: string): string[] {
    const [command = '', ...args] = line.trim().split(/\s+/);
    this.ran.add(command);
    for (const arg of args) if (arg.startsWith('--')) this.ran.add(`${command} ${arg}`);
    return [command, ...args];
  }
}
