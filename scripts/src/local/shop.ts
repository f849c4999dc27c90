import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { ensureRootAccount } from '#functions/auth';
import { ConfigError, mailNames, readConfig, secretName, type Config } from '#functions/config';
import { BackgroundJobs } from '#functions/payments';
import type { Store } from '#functions/store';
import { WriterLink } from '#functions/writer';
import { dataDir } from '../paths.js';
import { Inbox } from '../pretend/inbox.js';
import { UserError } from '../user-error.js';
import type { Child } from './child.js';
import { Deployment, type Slot } from './deployment.js';
import { freePort, loopback, type Emulators } from './environment.js';
import { printSignInLink, showSignInLink, startFirebase } from './firebase.js';
import { FirestoreEmulator } from './firestore.js';
import { openLocalStore } from './open-store.js';
import { portsOf, register, runningShops, scratchDirOf, type RunningShop } from './registry.js';
import { startStandIns, type StandIns } from './stand-ins.js';

const projectId = 'demo-rush-shop';
/** Stands in for the scheduled function, which the emulator never fires. */
const sweepEveryMs = 2_000;
const jobsEveryMs = 500;
/** Java's optimising compiler would take more CPU than the emulator itself, for its first minutes. */
const quickCompilerOnly = ['-XX:TieredStopAtLevel=1'];
const tidyEveryMs = 60_000;

export interface ShopOptions {
  readonly port: number;
  readonly instances: number;
  readonly ephemeral: boolean;
  readonly usersFile?: string;
}

export interface StartedShop extends RunningShop {
  readonly functionsUrl: string;
  readonly writerPid: number | undefined;
  readonly standIns: StandIns;
  /** Undefined if the shop was given a mail server. */
  readonly inboxUrl: string | undefined;
  readonly mailFrom: string | null;
}

/** Fills the database, and returns any more variables for the API. */
type Load = (
  store: Store,
  hasInbox: boolean,
  emulators: Emulators,
) => Promise<Record<string, string>>;

/** A whole shop on this machine: three emulators, the API and its writer, stand-ins for other services, and an inbox. */
export class LocalShop {
  readonly #scratchDir = scratchDirOf(process.pid);
  readonly #savedIn: string | undefined;
  readonly #timers: NodeJS.Timeout[] = [];
  #firestore: FirestoreEmulator | undefined;
  #firebase: Child | undefined;
  #deployment: Deployment | undefined;
  #standIns: StandIns = {};
  #inbox: Inbox | undefined;
  #isStopping = false;
  /** A start that was cut short must not save half an import over the last good data. */
  #loaded = false;

  constructor(private readonly options: ShopOptions) {
    this.#savedIn = options.ephemeral ? undefined : join(dataDir(), 'firestore');
  }

  /** `load` runs before the API's ports open, so nothing is served from half an import. */
  async start(load: Load): Promise<StartedShop> {
    const { port } = this.options;
    await this.#checkAlone();
    const listing = {
      ...this.options,
      pid: process.pid,
      url: `http://${loopback}:${port}`,
      projectId,
    };
    register({ ...listing, firestoreHost: '', authHost: '' });

    const scratchDir = this.#scratchDir;
    const tokenKey = this.#tokenKey();
    const standIns = (this.#standIns = await startStandIns());
    if (!process.env[mailNames.smtpUrl]) this.#inbox = await startInbox(portsOf(this.options));
    const publicUrl = process.env[mailNames.publicUrl] || listing.url;
    const env = {
      ...{ ...standIns.stripe?.env, ...standIns.turnstile?.env, ...standIns.drand?.env },
      ...{ ...this.#inbox?.env, [mailNames.publicUrl]: publicUrl },
    };
    const config = configOf({ ...env, [secretName]: tokenKey });
    this.#firestore = await FirestoreEmulator.start(scratchDir, this.#savedIn, quickCompilerOnly);
    const authPort = await freePort(portsOf(this.options));
    const shop = {
      ...listing,
      firestoreHost: this.#firestore.host,
      authHost: `${loopback}:${authPort}`,
    };
    const store = openLocalStore(shop, { migrate: 'alone' });

    const [firebase, loaded] = await Promise.allSettled([
      startFirebase({ ...shop, scratchDir, authPort, tokenKey, env }),
      load(store, !!this.#inbox, shop),
    ]);
    if (firebase.status === 'rejected') throw firebase.reason;
    this.#firebase = firebase.value.child;
    this.#firebase.onLine = showSignInLink;
    if (loaded.status === 'rejected') throw loaded.reason;
    await ensureRootAccount(projectId);
    await store.tidy();
    await this.#save();
    this.#loaded = true;

    const onLine = (line: string): void => console.error(line);
    this.#deployment = await Deployment.start(
      { ...shop, tokenKey, onLine, env: { ...env, ...loaded.value } },
      this.options,
    );
    if (standIns.stripe) standIns.stripe.shopUrls = [shop.url];
    const [writer] = this.#deployment.writers;
    const writerUrl = writer?.instance.url;
    WriterLink.attach(store, { writerUrl, tokenKeys: [tokenKey], maxInstances: 1 });
    this.#every(sweepEveryMs, () => store.sweeper.nudge());
    this.#every(tidyEveryMs, () => store.tidy());
    const jobs = new BackgroundJobs(store, config);
    this.#every(jobsEveryMs, () => jobs.tick());
    register(shop);
    return {
      ...shop,
      functionsUrl: firebase.value.functionsUrl,
      writerPid: writer?.instance.child.process.pid,
      standIns,
      inboxUrl: this.#inbox?.url,
      mailFrom: (await store.meta.get()).mailFrom,
    };
  }

  /** Resolves with the first of its processes to end for good. */
  firstExit(): Promise<Child> {
    const emulators = [this.#firestore?.child, this.#firebase].filter((child) => !!child);
    return Promise.race([
      ...emulators.map((child) => child.exited.then(() => child)),
      ...(this.#deployment?.slots ?? []).map((slot) => this.#keepRunning(slot)),
    ]);
  }

  /** With several instances, one that ends is replaced, as it is on the platform. */
  async #keepRunning(slot: Slot): Promise<Child> {
    for (;;) {
      const { child } = slot.instance;
      await child.exited;
      if (this.#isStopping || this.options.instances === 1) return child;
      console.error(`${child.name} on port ${slot.instance.port} ended. Starting another…`);
      await slot.restart();
    }
  }

  /** The API finishes what it has accepted, and then the data is saved. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    this.#timers.forEach(clearInterval);
    try {
      await Promise.all([this.#deployment?.stop(), this.#firebase?.stop()]);
      if (this.#loaded && this.#firestore?.child.isRunning) await this.#save();
    } finally {
      for (const standIn of Object.values(this.#standIns)) standIn?.stop();
      await this.#inbox?.stop();
      await this.#firestore?.stop();
      rmSync(this.#scratchDir, { recursive: true, force: true });
    }
  }

  async #save(): Promise<void> {
    if (this.#savedIn) await this.#firestore?.save(projectId, this.#savedIn);
  }

  #every(intervalMs: number, task: () => Promise<void>): void {
    const run = (): void => void task().catch((error: Error) => console.error(error.message));
    this.#timers.push(setInterval(run, intervalMs));
  }

  #tokenKey(): string {
    const file = join(this.#savedIn ? dataDir() : this.#scratchDir, 'token-key');
    mkdirSync(this.#scratchDir, { recursive: true });
    if (!existsSync(file)) writeFileSync(file, randomBytes(32).toString('hex'), { mode: 0o600 });
    return readFileSync(file, 'utf8').trim();
  }

  async #checkAlone(): Promise<void> {
    const { ephemeral } = this.options;
    const other = runningShops().find((shop) => !shop.ephemeral && shop.pid !== process.pid);
    if (other && !ephemeral) {
      throw new UserError(
        `The shop at ${other.url} is using this folder's data. Stop it, or add --ephemeral.`,
      );
    }
    for (const port of portsOf(this.options))
      await new Promise((resolve, reject) => {
        const probe = createServer().listen(port, loopback, () => probe.close(resolve));
        probe.on('error', () =>
          reject(new UserError(`Port ${port} is taken. Pick another with --port.`)),
        );
      });
  }
}

async function startInbox(takenPorts: readonly number[]): Promise<Inbox> {
  const inbox = await Inbox.start(await freePort(takenPorts));
  inbox.onMail = ({ to, text }) => {
    const link = /^http\S+oobCode=\S+$/m.exec(text)?.[0];
    if (link) printSignInLink(to, link);
  };
  return inbox;
}

function configOf(env: Record<string, string>): Config {
  try {
    return readConfig({ ...process.env, ...env, GCLOUD_PROJECT: projectId });
  } catch (error) {
    throw error instanceof ConfigError ? new UserError(`Not started: ${error.message}.`) : error;
  }
}
