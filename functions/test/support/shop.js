import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { generateItems, generateUsers } from '../../../scripts/dev/lib/lab/lab.js';
import { Deployment } from '../../../scripts/lib/local/deployment.js';
import { startInstance } from '../../../scripts/lib/local/instance.js';
import { runAudit } from '../../lib/features/reports/routes/audit.js';
import { Client } from './client.js';
import { borrowProject, getLab } from './lab.js';
import { serveHere } from './serve-here.js';
import { skip } from './skipping-clock.js';

/** The client's `child` is the instance's process. */
const clientOf = ({ url, child }) => Object.assign(new Client(url), { child });

/**
 * Gives a suite a freshly imported sale, and instances that serve it. They run in this process, or
 * with `apart` as processes under Functions Framework, which a test can watch, signal or kill.
 * Two or more share a writer, as when deployed, unless `writers` says otherwise.
 * By default there are 60 buyers with 1,000 each, and items 1 to 10 at 10 to 19, 100 of each.
 * The fields of the returned object are set by the time the suite's tests run.
 */
export function useShop(options = {}) {
  const { users, items, instances = 1, writers, apart, hashCost, env, projectId } = options;
  const started = [];
  let deployment;
  let giveProjectBack;
  let nextBuyer = 0;
  const shop = {
    users: users ?? generateUsers(60),
    items: items ?? generateItems(10, () => 100),
    /** A client with no token for each instance; `api` is the first. */
    servers: [],

    /** Starts one more instance, as a process, which commits for itself unless `env` names a writer. */
    async addInstance(options = {}) {
      // A preload cannot reach the copies of modules that are in a bundle.
      const source = options.preload ? undefined : shop.sale.source;
      const instance = await startInstance({ ...shop.sale, source, env, ...options });
      started.push(instance);
      return clientOf(instance);
    },

    /** Logs in a buyer whom no test of the suite has had yet. */
    newBuyer(server = shop.api) {
      return server.logIn(shop.users[nextBuyer++].username);
    },

    /**
     * Ages what `servers` have cached by that long, with no wait. Firestore's clock does not move,
     * and so no deadline comes nearer.
     */
    async skip(ms) {
      if (!apart) return skip(ms);
      const skipped = shop.servers.map(({ child }) => once(child.process, 'message'));
      for (const { child } of shop.servers) child.process.send(ms);
      await Promise.all(skipped);
    },

    async expectCleanAudit() {
      const report = await runAudit(shop.store);
      expect(report.problems).to.deep.equal([]);
      return report;
    },
  };

  before(async function () {
    // Every other suite that names the project may come first.
    this.timeout(900_000);
    if (projectId) giveProjectBack = await borrowProject(projectId);
  });

  before(async () => {
    shop.lab = await getLab();
    shop.sale = await shop.lab.sale({ users: shop.users, items: shop.items }, hashCost, projectId);
    shop.store = shop.sale.store;
    deployment = await Deployment.start(
      { ...shop.sale, env, ipc: true },
      { instances, writers, start: apart ? undefined : serveHere },
    );
    shop.servers = deployment.instances.map((slot) => clientOf(slot.instance));
    shop.writers = deployment.writers.map((slot) => slot.instance);
    shop.api = shop.servers[0];
    shop.root = await shop.api?.logIn('root');
  });

  after(async () => {
    await Promise.all([deployment?.stop(), ...started.map(({ child }) => child.stop())]);
    giveProjectBack?.();
  });
  return shop;
}

/** Defines a suite on two instances for each way in which they can be committing. */
export function describeWithAnyWriters(title, options, suite) {
  for (const [writers, name] of ['no writer', 'their writer', 'two writers'].entries()) {
    describe(`${title}, on two instances with ${name}`, () =>
      suite(useShop({ ...options, instances: 2, writers })));
  }
}

/** Repeats `check` until it stops throwing, for what is promised to happen but not at once. */
export async function eventually(check, timeoutMs = 30_000) {
  const giveUpAtMs = Date.now() + timeoutMs;
  // Each try costs CPU that other suites need, so a long wait is looked at less often.
  for (let pauseMs = 100; ; pauseMs = Math.min(1.25 * pauseMs, 400)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > giveUpAtMs) throw error;
      await sleep(pauseMs);
    }
  }
}
