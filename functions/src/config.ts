import { BlockList, isIP } from 'node:net';
import { parseArgs } from 'node:util';

// The only file that reads the function's environment.

export const secretName = 'TOKEN_KEYS';
export const writerUrlName = 'SHOP_WRITER_URL';
export const stripeNames = {
  secretKey: 'STRIPE_SECRET_KEY',
  webhookSecret: 'STRIPE_WEBHOOK_SECRET',
  url: 'SHOP_STRIPE_URL',
} as const;
export const mailNames = {
  smtpUrl: 'SHOP_SMTP_URL',
  publicUrl: 'SHOP_PUBLIC_URL',
  inboxUrl: 'SHOP_INBOX_URL',
} as const;
export const turnstileNames = {
  siteKey: 'SHOP_TURNSTILE_SITE_KEY',
  secretKey: 'TURNSTILE_SECRET_KEY',
  url: 'SHOP_TURNSTILE_URL',
} as const;
export const drandNames = { url: 'SHOP_DRAND_URL', key: 'SHOP_DRAND_KEY' } as const;
/** What `rush-shop start` tells its functions of itself. */
export const startNames = { rehearsalUrl: 'SHOP_REHEARSAL_URL', sample: 'SHOP_SAMPLE' } as const;
const drandRelays = [
  'https://api.drand.sh',
  'https://api2.drand.sh',
  'https://drand.cloudflare.com',
];
const minKeyLength = 32;
/** Where Hosting's and Google's other proxies call from. No customer's machine has these. */
const googleProxies = [
  ...['35.191.0.0/16', '64.233.160.0/19', '66.102.0.0/20', '66.249.64.0/19', '72.14.192.0/18'],
  ...['74.125.0.0/16', '108.177.0.0/17', '130.211.0.0/22', '142.250.0.0/15', '172.217.0.0/16'],
  ...['172.253.0.0/16', '173.194.0.0/16', '192.178.0.0/15', '209.85.128.0/17', '2001:4860::/32'],
];

/** Each is a Firebase parameter (see params.ts); docs/reference/settings.md explains them. */
export const defaults = {
  SHOP_REGION: 'us-central1',
  SHOP_CONCURRENCY: 40,
  SHOP_MEMORY_MIB: 1_024,
  SHOP_CPU: 1,
  SHOP_MIN_INSTANCES: 0,
  SHOP_MAX_INSTANCES: 16,
  SHOP_REQUESTS_PER_SECOND: 100,
  SHOP_NEWCOMER_LINKS: 5_000,
  SHOP_PROXY_HOPS: 1,
  SHOP_ALLOWED_ORIGINS: '',
};

/** What the functions besides the API take from the region's quota. Each has one instance. */
export const otherCpus = { writer: 2, tidy: 1, triggers: 1 };

/** `every 1 minutes` would count from a run's end. The retries are for a run that dies. */
export const tidySchedule = {
  schedule: '* * * * *',
  retryCount: 5,
  minBackoffSeconds: 2,
  maxBackoffSeconds: 5,
};

export interface StripeConfig {
  readonly secretKey: string;
  readonly webhookSecret: string | undefined;
  /** Of a stand-in, for a local shop. */
  readonly url: string | undefined;
}

export interface TurnstileConfig {
  readonly siteKey: string;
  readonly secretKey: string;
  /** Cloudflare's origin, or that of a local shop's stand-in. */
  readonly url: string;
  /** Where the shop's pages are. A token that was made anywhere else is refused. */
  readonly hostnames: readonly string[];
}

interface DrandConfig {
  /** A local shop has none unless it is given some, so that no test calls a real one. */
  readonly relays: readonly string[];
  /** The public key of a local shop's stand-in, which takes the place of quicknet's. */
  readonly standInKey: string | undefined;
}

export interface Config {
  readonly projectId: string;
  /** On the emulators, and not deployed. */
  readonly isLocal: boolean;
  readonly stripe: StripeConfig | undefined;
  /** Undefined unless the shop has both keys. */
  readonly turnstile: TurnstileConfig | undefined;
  readonly drand: DrandConfig;
  /** The mail server, with its password. */
  readonly smtpUrl: string | undefined;
  /** The API's address as buyers know it, with no slash at its end. Links in mail lead there. */
  readonly publicUrl: string;
  /** The most sign-in links a day for addresses that are no buyer's. */
  readonly newcomerLinks: number;
  /** The page of a local shop's own inbox. */
  readonly inboxUrl: string | undefined;
  /** Where the process that started a local shop takes requests for rehearsals. */
  readonly rehearsalUrl: string | undefined;
  /** A local shop that has the sample's buyers. */
  readonly isSample: boolean;
  /** What a browser needs to sign in through Firebase Auth. It is no secret. */
  readonly webApiKey: string | undefined;
  readonly authEmulatorUrl: string | undefined;
  /** The first signs, and any verifies. */
  readonly tokenKeys: readonly string[];
  /** Undefined where there is no writer, and each process commits for itself. */
  readonly writerUrl: string | undefined;
  /** How many requests the platform gives an instance at once. Locally there is no such limit. */
  readonly concurrency: number;
  readonly maxInstances: number;
  readonly requestsPerSecond: number;
  /** How many `X-Forwarded-For` entries, from the end, may have been written by proxies. */
  readonly proxyHops: number;
  /** Those that are believed when they say whom they call for. */
  readonly proxies: BlockList;
  /** Where the platform hands out this function's identity. */
  readonly metadataHost?: string;
  readonly allowedOrigins: readonly string[];
  /** The path under which the Functions emulator serves the API, when it is the host. */
  readonly emulatorPrefix: string | undefined;
}

export class ConfigError extends Error {}

type Environment = Record<string, string | undefined>;

/** Functions Framework takes its target from a flag, or else from the environment. */
export function isServing(functionName: string): boolean {
  const { target } = parseArgs({ options: { target: { type: 'string' } }, strict: false }).values;
  return (target ?? process.env.FUNCTION_TARGET) === functionName;
}

/** The Firebase CLI loads this code to learn what to deploy. */
export function isBeingDescribed(): boolean {
  return process.env.FUNCTIONS_CONTROL_API === 'true';
}

/** A deploy asks for every secret that a function names, so these are named only on request. */
export function optionalSecrets(env: Environment = process.env): string[] {
  return [
    ...(env.SHOP_STRIPE === 'on' ? [stripeNames.secretKey, stripeNames.webhookSecret] : []),
    ...(env.SHOP_MAIL === 'on' ? [mailNames.smtpUrl] : []),
    ...(env.SHOP_TURNSTILE === 'on' ? [turnstileNames.secretKey] : []),
  ];
}

export function projectResource(): string {
  return `projects/${process.env.GCLOUD_PROJECT}`;
}

export function instanceMemoryMiB(env: Environment = process.env): number {
  return Number(env.SHOP_MEMORY_MIB) || defaults.SHOP_MEMORY_MIB;
}

export function inFunctionsEmulator(env: Environment = process.env): boolean {
  return env.FUNCTIONS_EMULATOR === 'true';
}

function onCloudRun(env: Environment): boolean {
  return env.K_SERVICE !== undefined && !inFunctionsEmulator(env);
}

/** No real project's id starts with "demo-". */
function isDeployed(env: Environment, projectId: string): boolean {
  return onCloudRun(env) || !projectId.startsWith('demo-');
}

/** Throws if this is a deployed function that has been pointed at an emulator. */
export function readProjectId(env: Environment = process.env): string {
  const projectId = env.GCLOUD_PROJECT ?? env.GOOGLE_CLOUD_PROJECT;
  if (!projectId) throw new ConfigError('GCLOUD_PROJECT is not set');

  // The Auth emulator's variable alone would make the shop accept unsigned ID tokens.
  const deployed = isDeployed(env, projectId);
  const emulator = Object.keys(env).find((name) => /_EMULATOR(_HOST)?$/.test(name) && env[name]);
  if (deployed && emulator) throw new ConfigError(`${emulator} is set in a deployed function`);
  return projectId;
}

function parseTokenKeys(secret: string | undefined): string[] {
  const keys = listOf(secret ?? '');
  if (keys.length === 0) throw new ConfigError(`the secret ${secretName} is not set`);
  if (keys.some((key) => key.length < minKeyLength)) {
    throw new ConfigError(`each key in ${secretName} needs at least ${minKeyLength} characters`);
  }
  return keys;
}

export function readConfig(env: Environment = process.env): Config {
  const projectId = readProjectId(env);
  const count = (name: keyof typeof defaults, max: number): number => {
    const value = Number(env[name] || defaults[name]);
    if (Number.isInteger(value) && value >= 1 && value <= max) return value;
    throw new ConfigError(`${name} must be a whole number from 1 to ${max}`);
  };
  const region = env.SHOP_REGION || defaults.SHOP_REGION;
  const isLocal = !isDeployed(env, projectId);
  const authHost = env.FIREBASE_AUTH_EMULATOR_HOST;
  const functionsUrl = `https://${region}-${projectId}.cloudfunctions.net`;
  const ownUrl = isLocal ? `http://127.0.0.1:${env.PORT ?? 8000}` : `${functionsUrl}/api`;
  const publicUrl = readPageUrl(env, mailNames.publicUrl, isLocal) ?? ownUrl;
  const allowedOrigins = listOf(env.SHOP_ALLOWED_ORIGINS ?? defaults.SHOP_ALLOWED_ORIGINS);
  return {
    projectId,
    isLocal,
    stripe: readStripe(env, isLocal),
    turnstile: readTurnstile(env, isLocal, [ownUrl, publicUrl, ...allowedOrigins]),
    drand: readDrand(env, isLocal),
    smtpUrl: readSmtpUrl(env, isLocal),
    publicUrl,
    inboxUrl: isLocal ? readPageUrl(env, mailNames.inboxUrl, isLocal) : undefined,
    rehearsalUrl: readLocalOnly(env, startNames.rehearsalUrl, isLocal),
    isSample: isLocal && env[startNames.sample] === 'on',
    webApiKey: env.SHOP_WEB_API_KEY || (authHost ? 'any-key' : undefined),
    authEmulatorUrl: authHost ? `http://${authHost}` : undefined,
    tokenKeys: parseTokenKeys(env[secretName]),
    writerUrl: readWriterUrl(env, `${functionsUrl}/writer`),
    concurrency: env.SHOP_CONCURRENCY ? count('SHOP_CONCURRENCY', 1_000) : Infinity,
    maxInstances: count('SHOP_MAX_INSTANCES', 1_000),
    requestsPerSecond: count('SHOP_REQUESTS_PER_SECOND', 1_000_000),
    newcomerLinks: count('SHOP_NEWCOMER_LINKS', 200_000),
    proxyHops: count('SHOP_PROXY_HOPS', 10),
    proxies: rangesOf([...googleProxies, ...listOf(env.SHOP_TRUSTED_PROXIES ?? '')]),
    metadataHost:
      env.GCE_METADATA_HOST ?? (onCloudRun(env) ? 'metadata.google.internal' : undefined),
    allowedOrigins,
    emulatorPrefix: inFunctionsEmulator(env) ? `/${projectId}/${region}/api` : undefined,
  };
}

function textOf(env: Environment, name: string): string | undefined {
  return env[name]?.trim() || undefined;
}

/** A variable that points the shop at a stand-in. */
function readLocalOnly(env: Environment, name: string, isLocal: boolean): string | undefined {
  const text = textOf(env, name);
  if (text && !isLocal) throw new ConfigError(`${name} is set in a deployed function`);
  return text;
}

function readTurnstile(
  env: Environment,
  isLocal: boolean,
  pageUrls: readonly string[],
): TurnstileConfig | undefined {
  const siteKey = textOf(env, turnstileNames.siteKey);
  const secretKey = textOf(env, turnstileNames.secretKey);
  const url =
    readLocalOnly(env, turnstileNames.url, isLocal) ?? 'https://challenges.cloudflare.com';
  if (!isWebUrl(url)) throw new ConfigError(`${turnstileNames.url} must be an http or https URL`);
  if (!siteKey || !secretKey) return undefined;
  // Every visitor is given the site key.
  if (siteKey === secretKey)
    throw new ConfigError(`${turnstileNames.siteKey} holds the secret key`);
  const hostnames = pageUrls.flatMap((page) => URL.parse(page)?.hostname ?? []);
  if (isLocal) hostnames.push('localhost');
  return { siteKey, secretKey, url: new URL(url).origin, hostnames };
}

function readDrand(env: Environment, isLocal: boolean): DrandConfig {
  const relays = listOf(readLocalOnly(env, drandNames.url, isLocal) ?? '');
  const standInKey = readLocalOnly(env, drandNames.key, isLocal);
  if (!relays.every(isWebUrl))
    throw new ConfigError(`${drandNames.url} must list http or https URLs`);
  if (standInKey && !/^[\da-f]{192}$/.test(standInKey)) {
    throw new ConfigError(`${drandNames.key} must be 192 hexadecimal digits, in lower case`);
  }
  return {
    relays: isLocal ? relays.map((url) => url.replace(/\/+$/, '')) : drandRelays,
    standInKey,
  };
}

function readStripe(env: Environment, isLocal: boolean): StripeConfig | undefined {
  const secretKey = textOf(env, stripeNames.secretKey);
  const webhookSecret = textOf(env, stripeNames.webhookSecret);
  const url = readLocalOnly(env, stripeNames.url, isLocal);
  if (!secretKey) return undefined;
  if (!(isLocal ? /^[sr]k_test_\w+$/ : /^[sr]k_\w+$/).test(secretKey)) {
    throw new ConfigError(
      `${stripeNames.secretKey} must be a secret ${isLocal ? 'test key' : 'key'}`,
    );
  }
  if (webhookSecret?.startsWith('whsec_') === false) {
    throw new ConfigError(`${stripeNames.webhookSecret} must start with whsec_`);
  }
  return { secretKey, webhookSecret, url };
}

/** The URL holds a password, so no error repeats it. */
function readSmtpUrl(env: Environment, isLocal: boolean): string | undefined {
  const name = mailNames.smtpUrl;
  const text = env[name]?.trim();
  if (!text) return undefined;
  const url = URL.parse(text);
  if (!url?.hostname || !/^smtps?:$/.test(url.protocol) || url.pathname.length > 1 || url.hash) {
    throw new ConfigError(
      `${name} must look like smtps://USER:PASSWORD@HOST:465, with any / ? or # in the password percent-encoded`,
    );
  }
  // The mail library would let any other override the shop's own options, TLS among them.
  if (!/^(\?maxConnections=[1-9]\d{0,2})?$/.test(url.search)) {
    throw new ConfigError(`${name} takes no query but ?maxConnections=N, from 1 to 999`);
  }
  if (url.port === '25' && !isLocal) {
    throw new ConfigError(`${name} has port 25, which Google blocks; use 465 or 587`);
  }
  return text;
}

function readPageUrl(env: Environment, name: string, isLocal: boolean): string | undefined {
  if (!env[name]) return undefined;
  const url = URL.parse(env[name]);
  const isWeb = url && (isLocal ? /^https?:$/ : /^https:$/).test(url.protocol);
  if (isWeb && url.href === url.origin + url.pathname) return url.href.replace(/\/+$/, '');
  throw new ConfigError(`${name} must be an https URL, with no query`);
}

function readWriterUrl(env: Environment, whenDeployed: string): string | undefined {
  const url = env[writerUrlName];
  if (!url || inFunctionsEmulator(env)) return onCloudRun(env) ? whenDeployed : undefined;
  if (isWebUrl(url)) return url;
  throw new ConfigError(`${writerUrlName} must be an http or https URL`);
}

function isWebUrl(text: string): boolean {
  return /^https?:\/\//.test(text) && URL.canParse(text);
}

function rangesOf(ranges: readonly string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
    const [family, all] = isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
    try {
      list.addSubnet(address, Number(bits ?? all), family);
    } catch {
      throw new ConfigError(
        'SHOP_TRUSTED_PROXIES must list IP addresses, or ranges as 192.0.2.0/24',
      );
    }
  }
  return list;
}

function listOf(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}
