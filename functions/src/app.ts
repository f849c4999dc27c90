import { readConfig, readProjectId, type Config } from './config.js';
import { BackgroundJobs } from './engine/background-jobs.js';
import { Store, type StoreOptions } from './engine/index.js';
import { WriterLink } from './engine/writer/link.js';
import { Signer } from './engine/writer/protocol.js';
import { Writer } from './engine/writer/serve.js';
import { accounts } from './features/accounts/index.js';
import { Sessions } from './features/accounts/sessions/sessions.js';
import { bots } from './features/bots/index.js';
import { cards } from './features/cards/index.js';
import { catalogue } from './features/catalogue/index.js';
import { flags } from './features/flags/index.js';
import { imports } from './features/imports/index.js';
import { line } from './features/line/index.js';
import { look } from './features/look/index.js';
import { mail } from './features/mail/index.js';
import { notices } from './features/notices/index.js';
import { orders } from './features/orders/index.js';
import { parcels } from './features/parcels/index.js';
import { people } from './features/people/index.js';
import { privacy } from './features/privacy/index.js';
import { reportsOn } from './features/reports/index.js';
import { sales } from './features/sales/index.js';
import { setup } from './features/setup/index.js';
import { staff } from './features/staff/index.js';
import { StaffSessions } from './features/staff/sessions.js';
import { errorsOf, type Feature, type Services } from './http/feature.js';
import { log } from './log.js';
import { migrate } from './migrations/index.js';

/** The one list of features. Each may import only those before it, and the linter checks that. */
const listed: Feature[] = [
  sales,
  catalogue,
  look,
  orders,
  accounts,
  line,
  cards,
  people,
  parcels,
  flags,
  notices,
  bots,
  mail,
  staff,
  privacy,
  imports,
  setup,
];

export const features = [...listed, reportsOn(listed)];

export const errors = errorsOf(features);

export function openStore(projectId: string, options?: StoreOptions): Store {
  return new Store(projectId, { features, migrate }, options);
}

// Made on first use: a deploy loads this module with no project, secret or database.
let store: Store | undefined;
let forApi: Services | undefined;
let writer: Writer | undefined;
let jobs: BackgroundJobs | undefined;

/** All that the auth triggers need, since they are not given the signing key. */
export function getStore(options?: StoreOptions): Store {
  return (store ??= openStore(readProjectId(), options));
}

/** Only the API migrates, so that a deploy which fails to replace it leaves the old one serving. */
export function getServices(): Services {
  return (forApi ??= servicesOn(readConfig(), getStore({ migrate: true })));
}

/** @public For tests, which serve many shops from one process. */
export function servicesOn(config: Config, store: Store): Services {
  const [users, staff] = [new Sessions(config, store), new StaffSessions(config, store)];
  return { config, store, users, staff, writerLink: WriterLink.attach(store, config) };
}

export function getWriter(): Writer {
  return (writer ??= new Writer(getStore(), new Signer(readConfig().tokenKeys)));
}

export async function tidyUp(): Promise<void> {
  const [store, config] = [getStore(), readConfig()];
  if (!jobs) WriterLink.attach(store, config);
  jobs ??= new BackgroundJobs(store, config);
  // A run that fails is retried after a pause, which the other jobs should not have to wait out.
  const tidied = store
    .tidy()
    .catch((error: unknown) => log('ERROR', 'chore_failed', { name: 'tidy', error }));
  await Promise.all([jobs.linger(), tidied]);
}

/** Starts on what the first request will need. If that fails, the request tries again and says why. */
export function warmUp(start: () => Promise<unknown>): void {
  Promise.resolve()
    .then(start)
    .catch(() => undefined);
}

export function isIdle(): boolean {
  return store?.committer.isIdle ?? true;
}
