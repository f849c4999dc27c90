import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../user-error.js';
import { firebase } from './firebase-cli.js';
import { projectDir } from './project-dir.js';
import { readSettings, saveSettings, settingOf } from './settings.js';

/** The id of the project's default site, which is not always the project's own. */
export function defaultSiteOf(project: string): string {
  const { status, stdout } = firebase(project, ['hosting:sites:list', '--json']);
  type Listed = { result?: { sites?: { name: string; type?: string }[] } };
  const sites = status === 0 ? (JSON.parse(stdout) as Listed).result?.sites : undefined;
  const site = sites
    ?.find(({ type }) => type === 'DEFAULT_SITE')
    ?.name.split('/')
    .at(-1);
  if (site) return site;
  throw new UserError(
    `${project} has no Hosting site. Open Hosting in the Firebase console, and press Get started.`,
  );
}

/** What the functions must know before Hosting is put in front of them. */
export function saveHostingSettings(project: string, site: string): void {
  const hosts = ['web.app', 'firebaseapp.com'].map((domain) => `https://${site}.${domain}`);
  const origins = settingOf(project, 'SHOP_ALLOWED_ORIGINS').split(/[\s,]+/);
  saveSettings(project, {
    SHOP_PROXY_HOPS: String(Math.max(2, Number(settingOf(project, 'SHOP_PROXY_HOPS')))),
    // The console is sent on to the function's own URL for what takes longer than Hosting allows.
    SHOP_ALLOWED_ORIGINS: [...new Set([...origins.filter(Boolean), ...hosts])].join(),
    // Links in mail lead here, unless the shop has a domain of its own.
    SHOP_PUBLIC_URL: readSettings(project).SHOP_PUBLIC_URL || `https://${site}.web.app`,
  });
}

/** A site with no files of its own, so that every path reaches the API. Returns the file's path. */
export function writeHostingConfig(project: string, site: string): string {
  const dir = join(projectDir(project), '.firebase', `hosting-${project}`);
  const api = { functionId: 'api', region: settingOf(project, 'SHOP_REGION') };
  const hosting = { site, public: 'empty', rewrites: [{ source: '**', function: api }] };
  mkdirSync(join(dir, hosting.public), { recursive: true });
  writeFileSync(join(dir, 'firebase.json'), JSON.stringify({ hosting }, null, 2));
  return join(dir, 'firebase.json');
}
