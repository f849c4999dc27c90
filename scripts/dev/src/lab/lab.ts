import { randomBytes, randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import type { NewBuyer, NewItem } from '#functions/shop';
import type { HashCost, Store } from '#functions/store';
import { noProgress, type Plan } from '#functions/imports';
import { readFiles, type FileOptions } from '#cli/import/files.js';
import { applyPlan, planImport, type PlanOptions } from '#cli/import/index.js';
import { freePort, loopback, type Emulators } from '#cli/local/environment.js';
import { clearProject, FirestoreEmulator } from '#cli/local/firestore.js';
import type { InstanceOptions } from '#cli/local/instance.js';
import { openLocalStore } from '#cli/local/open-store.js';

export interface SaleData {
  /** Each one's password is their username. Root is added. */
  readonly users: readonly NewBuyer[];
  readonly items: readonly NewItem[];
}

/** A sale in a project of its own, ready for instances to be started on it. */
export interface LabSale extends InstanceOptions {
  readonly store: Store;
  readonly importMs: number;
}

export function generateUsers(count: number, balance: number = 1_000): NewBuyer[] {
  return Array.from({ length: count }, (_, n) => ({
    id: n + 1,
    username: `buyer${n + 1}`,
    balance,
  }));
}

export function generateItems(count: number, stockOf: (id: number) => number): NewItem[] {
  return Array.from({ length: count }, (_, n) => ({
    id: n + 1,
    price: 10 + (n % 90),
    stock: stockOf(n + 1),
  }));
}

/** Without headers, which any server for the core API reads, unless the items have details. */
export function writeSaleFiles(dir: string, data: SaleData): { users: string; items: string } {
  const files = { users: join(dir, 'users.csv'), items: join(dir, 'items.csv') };
  const users = data.users.map((user) => [user.id, user.username, user.username, user.balance]);
  const named = data.items.some((item) => item.name !== undefined);
  const items = data.items.map(({ id, price, stock, name }) => [
    id,
    price,
    stock,
    ...(named ? [name] : []),
  ]);
  mkdirSync(dir, { recursive: true });
  writeFileSync(files.users, `0,root,root,0\n${stringify(users)}`);
  const hasDetails = data.items.some((item) => item.sku);
  writeFileSync(
    files.items,
    hasDetails ? stringify([...data.items], { header: true }) : stringify(items),
  );
  return files;
}

/** Uses a store of its own, whose copy of the catalogue is garbage afterwards. */
export async function importFiles(
  emulators: Emulators,
  options: FileOptions & PlanOptions,
  hashCost: HashCost = 'fast',
): Promise<Plan> {
  const store = openLocalStore(emulators);
  const files = await readFiles(options, (await store.meta.get()).currency);
  const plan = await planImport(store, files, false, noProgress, options);
  await applyPlan(store, plan, { hashCost, by: 'lab', progress: noProgress });
  return plan;
}

export interface LabAddress {
  readonly dir: string;
  readonly firestoreHost: string;
  /** Nothing listens here unless the caller starts the Auth emulator. */
  readonly authPort: number;
  readonly tokenKey: string;
}

/** Makes sales in a lab, which another process may have started. */
export class LabClient {
  constructor(
    readonly address: LabAddress,
    /** What its sales' instances serve, if not the function as it is shipped. */
    private readonly source?: string,
  ) {}

  get dir(): string {
    return this.address.dir;
  }

  /** With no data, the database is left empty. */
  async sale(
    data?: SaleData,
    hashCost: HashCost = 'fast',
    projectId: string = `demo-${randomUUID().slice(0, 8)}`,
  ): Promise<LabSale> {
    const { firestoreHost, authPort, tokenKey } = this.address;
    const emulators = { projectId, firestoreHost, authHost: `${loopback}:${authPort}` };
    const paths = data && writeSaleFiles(join(this.dir, projectId), data);
    const startedAt = performance.now();
    const files = data?.items.length === 0 ? { users: paths?.users } : paths;
    if (files) await importFiles(emulators, files, hashCost);
    const importMs = performance.now() - startedAt;
    const store = openLocalStore(emulators);
    return { ...emulators, tokenKey, source: this.source, store, importMs };
  }

  clear(projectId: string): Promise<void> {
    return clearProject(this.address.firestoreHost, projectId);
  }
}

/** A throwaway Firestore emulator, for the tests, the benchmark and the chaos run. */
export class Lab extends LabClient {
  private constructor(
    readonly firestore: FirestoreEmulator,
    dir: string,
    authPort: number,
  ) {
    const tokenKey = randomBytes(32).toString('hex');
    super({ dir, firestoreHost: firestore.host, authPort, tokenKey });
  }

  static async start(javaFlags?: readonly string[]): Promise<Lab> {
    const dir = mkdtempSync(join(tmpdir(), 'rush-shop-'));
    return new Lab(await FirestoreEmulator.start(dir, undefined, javaFlags), dir, await freePort());
  }

  async stop(): Promise<void> {
    await this.firestore.stop();
    rmSync(this.dir, { recursive: true, force: true });
  }
}
