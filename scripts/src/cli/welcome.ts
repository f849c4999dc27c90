import { verifyPassword } from '#functions/auth';
import { drandNames, mailNames } from '#functions/config';
import { developmentRootPassword, rootUsername } from '#functions/shop';
import { existingUsers, type Store } from '#functions/store';
import { portsOf } from '../local/registry.js';
import type { StartedShop } from '../local/shop.js';
import { table } from '../output.js';
import { dataDir } from '../paths.js';

const pretend = 'pretend, on this machine';

export interface Login {
  readonly username: string;
  readonly password: string;
}

export const sampleBuyer: Login = { username: 'buyer1', password: 'buyer1' };
const usualRoot: Login = { username: rootUsername, password: developmentRootPassword };

export async function worksIn({ reads }: Store, { username, password }: Login): Promise<boolean> {
  const [login] = (await existingUsers(reads, [{ id: 0, username }])).byName;
  return !!login?.passwordHash && verifyPassword(login.passwordHash, password);
}

/** What the banner may suggest, as the shop's own data has it. */
export interface Found {
  readonly hasUsualRoot: boolean;
  readonly isSample: boolean;
  readonly isHidden: boolean;
}

export async function lookAt(store: Store): Promise<Found> {
  return {
    hasUsualRoot: await worksIn(store, usualRoot),
    isSample: await worksIn(store, sampleBuyer),
    isHidden: !!(await store.meta.get()).hidden,
  };
}

function describeLogins({ usersFile }: StartedShop, { hasUsualRoot, isSample }: Found): string {
  const root = hasUsualRoot ? 'root / root' : 'root, with the password that you gave it';
  if (usersFile) return `${root}, and those in ${usersFile}`;
  return isSample ? `${root}, and buyer1 / buyer1 to buyer39 / buyer39 in the sample sale` : root;
}

function nextStep(
  { url, usersFile, ephemeral }: StartedShop,
  { isSample, isHidden }: Found,
): string[] {
  if (isHidden) return [`Set your shop up at ${url}/console/#setup`, ''];
  if (usersFile) return [];
  if (!isSample) {
    return [`Try your drop with \`rush-shop simulate\`, or at ${url}/console/#setup`, ''];
  }
  return [
    ephemeral
      ? 'This is a sample. For a shop of your own, start with --empty.'
      : `This is a sample. For a shop of your own, stop, move ${dataDir()} away, and start with --empty.`,
    '',
  ];
}

function describeMail({ inboxUrl, mailFrom }: StartedShop): string {
  const to = inboxUrl ? `to the inbox at ${inboxUrl}/` : `through ${mailNames.smtpUrl}`;
  return mailFrom ? `goes ${to}` : `is off; \`rush-shop sale --mail-from ADDRESS\` sends it ${to}`;
}

export function welcome(shop: StartedShop, found: Found): string {
  const tried = found.isSample ? sampleBuyer : found.hasUsualRoot && usualRoot;
  const ports = portsOf(shop);
  const facts = [
    ['Pages', `${shop.url}/shop/  ${shop.url}/console/  ${shop.url}/docs/`],
    ...(ports.length > 1
      ? [
          [
            'Instances',
            `on ports ${ports[0]} to ${ports.at(-1)}, with one writer (pid ${shop.writerPid})`,
          ],
        ]
      : []),
    ['Logins', describeLogins(shop, found)],
    ['Mail', describeMail(shop)],
    ['', 'Sign-in links that stay on this machine are printed here'],
    ['Cards', shop.standIns.stripe ? pretend : "through Stripe's test mode"],
    ['Bot check', shop.standIns.turnstile ? pretend : 'through Cloudflare Turnstile'],
    ['Beacon', shop.standIns.drand ? pretend : `through ${drandNames.url}`],
    ...(tried ? [['Try', `curl ${shop.url}/login -d '${JSON.stringify(tried)}'`]] : []),
    ['Emulators', `Firestore ${shop.firestoreHost}, Auth ${shop.authHost}`],
    ['', `Functions ${shop.functionsUrl}`],
    [
      'Data',
      shop.ephemeral ? 'in memory, and gone when you stop' : `saved in ${dataDir()} when you stop`,
    ],
  ];
  const lines = table(facts, false).map((line) => `  ${line}`);
  return [
    '',
    `Rush Shop is serving at ${shop.url}`,
    '',
    ...lines,
    '',
    ...nextStep(shop, found),
    'Press Ctrl-C to stop.',
  ].join('\n');
}
