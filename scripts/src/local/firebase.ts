import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { printable } from '#functions/csv';
import { defaults, secretName } from '#functions/config';
import { functionsDir } from '../paths.js';
import { Child } from './child.js';
import type { Setup } from './emulators.js';
import { environmentFor, freePort, loopback } from './environment.js';
import { emulatedTriggers } from './triggers.js';

/** The emulator puts Unix sockets in the temporary folder, and their paths are limited to 104. */
const maxTemporaryPathLength = 70;

export interface FirebaseEmulators {
  readonly child: Child;
  /** The API as the Functions emulator serves it: one request a process, so never for load. */
  readonly functionsUrl: string;
}

export interface FirebaseOptions {
  readonly scratchDir: string;
  readonly projectId: string;
  readonly firestoreHost: string;
  readonly authPort: number;
  readonly tokenKey: string;
  /** For the functions. */
  readonly env?: Record<string, string>;
}

/** Starts the Auth and Functions emulators, which run the auth triggers. */
export async function startFirebase(options: FirebaseOptions): Promise<FirebaseEmulators> {
  const { scratchDir, projectId, firestoreHost, authPort } = options;
  const region = process.env.SHOP_REGION || defaults.SHOP_REGION;
  const setup: Setup = {
    projectId,
    host: loopback,
    authPort,
    functionsPort: await freePort(),
    functionsDir: writeFunctions(scratchDir),
    triggers: emulatedTriggers(projectId, region),
  };
  // The functions' processes inherit this.
  const env = {
    ...process.env,
    ...environmentFor({ projectId, firestoreHost, authHost: `${loopback}:${authPort}` }),
    ...(scratchDir.length <= maxTemporaryPathLength && { TMPDIR: scratchDir }),
    [secretName]: options.tokenKey,
    ...options.env,
  };
  const args = [join(import.meta.dirname, 'emulators.js'), JSON.stringify(setup)];
  const child = new Child('The Firebase emulators', process.execPath, args, { env });
  await child.until(() => child.lines.includes('The emulators are ready'));
  return {
    child,
    functionsUrl: `http://${loopback}:${setup.functionsPort}/${projectId}/${region}/api`,
  };
}

/** The Auth emulator sends no e-mail, and prints the link instead. */
export function showSignInLink(line: string): void {
  const [, email, link] =
    /To sign in as (\S+), follow this link: (\S+)/.exec(stripVTControlCharacters(line)) ?? [];
  if (link) printSignInLink(email ?? '', link);
}

export function printSignInLink(email: string, link: string): void {
  console.log(`\n${printable(`Sign-in link for ${email}: ${link}`)}`);
}

/** Only re-exports the functions. In their own folder the emulator would read a deploy's settings. */
function writeFunctions(scratchDir: string): string {
  const dir = join(scratchDir, 'functions');
  const entry = pathToFileURL(join(functionsDir, 'lib/index.js')).href;
  mkdirSync(dir, { recursive: true });
  writeFileSync(join(dir, 'package.json'), JSON.stringify({ type: 'module', main: 'index.js' }));
  writeFileSync(join(dir, 'index.js'), `export * from ${JSON.stringify(entry)};\n`);
  return dir;
}
