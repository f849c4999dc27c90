import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseEnv } from 'node:util';
import { expect } from 'chai';
import { getBundle } from '../../../functions/test/support/bundles.js';
import { emulatedTriggers } from '../../lib/local/triggers.js';
import { functionsDir, packageRoot } from '../../lib/paths.js';
import { listing, skipLoading, standIn } from './stand-in.js';

describe('rush-shop deploy, in a clone', () => {
  let dir, task, described;
  before(async () => (task = await getBundle('cli')));
  before(() => (dir = mkdtempSync(join(tmpdir(), 'deploy-'))));
  after(() => rmSync(dir, { recursive: true }));
  const envFile = join(packageRoot, 'functions/.env.some-shop');
  afterEach(() => rmSync(envFile, { force: true }));

  function deploy(args, env, NODE_OPTIONS = skipLoading) {
    const [FIREBASE_BIN, CALLS] = [join(dir, 'firebase.cjs'), join(dir, 'calls')];
    writeFileSync(FIREBASE_BIN, standIn);
    writeFileSync(CALLS, '');
    const { status, stdout, stderr } = spawnSync(process.execPath, [task, 'deploy', ...args], {
      env: { ...process.env, NODE_OPTIONS, FIREBASE_BIN, CALLS, SECRET: 'k'.repeat(32), ...env },
      encoding: 'utf8',
    });
    const deploys = readFileSync(CALLS, 'utf8').match(/^(deploy|\S+:set ).*/gm) ?? [];
    return { status, stdout, stderr, deploys };
  }

  const project = ['--project', 'some-shop'];

  it("checks Stripe's secrets only if they are turned on", () => {
    expect(deploy([...project, '--check']).status).to.equal(0);
    writeFileSync(envFile, 'SHOP_STRIPE=on');
    expect(deploy([...project, '--check']).stderr).to.include(
      'STRIPE_SECRET_KEY must be a secret key',
    );
  });

  it("checks mail's secret only if it is turned on, and keeps it out of the settings", () => {
    expect(deploy([...project, '--check']).stdout).to.include('will send no mail');
    writeFileSync(envFile, 'SHOP_MAIL=on');
    const blocked = deploy([...project, '--check'], { SECRET: `smtp://${'a'.repeat(32)}.test:25` });
    expect(blocked.stderr).to.include('port 25, which Google blocks');
    writeFileSync(envFile, 'SHOP_SMTP_URL=smtps://a.test');
    expect(deploy([...project, '--check']).stderr).to.include('store it as a secret');
  });

  it("wants both of Turnstile's keys, and keeps the secret one out of the settings", () => {
    for (const [settings, words] of [
      ['SHOP_TURNSTILE=on', 'needs SHOP_TURNSTILE_SITE_KEY'],
      ['TURNSTILE_SECRET_KEY=0x1', 'store it as a secret'],
    ]) {
      writeFileSync(envFile, settings);
      expect(deploy([...project, '--check']).stderr).to.include(words);
    }
  });

  const refusals = [
    ['without a real project', ['--yes'], {}, 'Name a real Firebase project'],
    [
      'to a project it cannot reach',
      [...project, '--yes'],
      { FAILING: 'firestore:databases:get' },
      'firebase login',
    ],
    [
      'or replace the key, if it cannot read the secret',
      [...project, '--yes'],
      { FAILING: 'functions:secrets:access' },
      'secrets:set TOKEN_KEYS',
    ],
    ['with a short key', [...project, '--yes'], { SECRET: 'short' }, 'at least 32 characters'],
    [
      "over another's function",
      [...project, '--yes'],
      listing('api-v2@us-central1'),
      'would delete api-v2',
    ],
    [
      'over one in another region',
      [...project, '--yes'],
      listing('api@europe-west1'),
      'would delete api in',
    ],
    [
      'if it cannot tell what it would delete',
      [...project, '--yes'],
      { FAILING: 'functions:list' },
      'Cannot list',
    ],
    [
      'to Hosting without a site',
      [...project, '--yes', '--hosting'],
      { FAILING: 'hosting:sites:list' },
      'has no Hosting site',
    ],
    ['without being told to', project, {}, 'Add --yes'],
  ];
  for (const [name, args, env, message] of refusals) {
    it(`does not deploy ${name}`, () => {
      const { status, stderr, deploys } = deploy(args, env);
      expect(stderr).to.include(message);
      expect({ status, deploys }).to.deep.equal({ status: 1, deploys: [] });
    });
  }

  it('deploys Firestore and the functions once the checks pass', () => {
    expect(deploy([...project, '--check'])).to.deep.include({ status: 0, deploys: [] });
    const env = listing('api@us-central1', 'apiary@us-central1', 'mailer@europe-west1');
    const ours = ['api', 'writer', 'tidy', 'accountCreated', 'accountDeleted'];
    expect(deploy([...project, '--yes'], env, '')).to.deep.include({
      status: 0,
      deploys: [
        'deploy --only firestore --non-interactive --project some-shop',
        `deploy --only functions:${ours.join(',functions:')} --non-interactive --force --project some-shop`,
      ],
    });
    expect(Object.keys(manifest().endpoints)).to.have.members(ours);
  });

  it('makes the signing key of a new shop, but no other secret, and only once it may', () => {
    const env = { FAILING: 'functions:secrets:access', SECRET: 'had HTTP Error: 404, not found' };
    expect(deploy(project, env)).to.deep.include({ status: 1, deploys: [] });
    const { deploys, stdout } = deploy([...project, '--yes'], env);
    expect(deploys).to.have.length(3);
    expect(deploys[0]).to.match(/^functions:secrets:set TOKEN_KEYS --data-file - /);
    const key = readFileSync(join(dir, 'calls.stored'), 'utf8');
    expect(key).to.match(/^[\da-f]{64}$/);
    expect(stdout).to.include('rush-shop init --project some-shop').and.not.include(key);

    writeFileSync(envFile, 'SHOP_MAIL=on');
    const refused = deploy([...project, '--yes'], env);
    expect(refused.stderr).to.include('SHOP_SMTP_URL is not set');
    expect(refused.deploys).to.deep.equal([]);
  });

  it('sets up Hosting, and all that the functions must know of it, with one flag', () => {
    writeFileSync(
      envFile,
      '# Ours\nSHOP_REGION=europe-west1\nSHOP_PROXY_HOPS=1\nSHOP_ALLOWED_ORIGINS=https://a.test',
    );
    deploy([...project, '--yes', '--hosting']);
    const { deploys, stdout } = deploy([...project, '--yes', '--hosting']);
    const config = /^deploy --only hosting --config (\S+)/.exec(deploys[2])[1];
    const { hosting } = JSON.parse(readFileSync(config, 'utf8'));
    expect(readdirSync(join(dirname(config), hosting.public))).to.deep.equal([]);
    rmSync(dirname(config), { recursive: true });
    expect(hosting.rewrites).to.deep.equal([
      { source: '**', function: { functionId: 'api', region: 'europe-west1' } },
    ]);
    const saved = readFileSync(envFile, 'utf8');
    expect(saved.match(/# Ours|SHOP_PROXY_HOPS.*/g)).to.deep.equal(['# Ours', 'SHOP_PROXY_HOPS=2']);
    expect(parseEnv(saved).SHOP_ALLOWED_ORIGINS).to.equal(
      'https://a.test,https://shop-1f.web.app,https://shop-1f.firebaseapp.com',
    );
    expect(parseEnv(saved).SHOP_PUBLIC_URL).to.equal('https://shop-1f.web.app');
    expect(stdout).to.include('doctor https://shop-1f.web.app');
  });

  it("names the remedy when the organization's policy refuses public access", () => {
    const DEBUG_LOG = 'One or more users named in the policy do not belong to a permitted customer';
    const byPolicy = deploy([...project, '--yes'], { FAILING: 'deploy', DEBUG_LOG });
    const otherwise = deploy([...project, '--yes'], { FAILING: 'deploy' });
    rmSync(join(packageRoot, 'firebase-debug.log'));
    expect(byPolicy.stderr).to.include('iam.allowedPolicyMemberDomains');
    expect(otherwise.stderr).to.include('lists the APIs and roles');
  });

  it('keeps strangers from the writer, and runs the schedule on the minute', () => {
    const { api, writer, tidy } = manifest().endpoints;
    expect([api, writer].map(({ httpsTrigger }) => httpsTrigger.invoker)).to.deep.equal([
      ['public'],
      ['private'],
    ]);
    expect(tidy.scheduleTrigger).to.nested.include({
      schedule: '* * * * *',
      'retryConfig.retryCount': 5,
    });
  });

  it('deploys to a project whose APIs are still off', () => {
    const env = {
      FAILING: 'functions:list',
      LISTED: '{"status":"error","error":"Failed to list functions for some-shop"}',
      DEBUG_OUTPUT: '<<< [apiv2][body] {"error":{"details":[{"reason":"SERVICE_DISABLED"}]}}',
    };
    expect(deploy([...project, '--yes'], env).deploys).to.have.length(2);
  });

  it("gives every parameter a value, keeps the operator's, and warns of the quota", () => {
    writeFileSync(envFile, 'SHOP_MIN_INSTANCES=8\nSHOP_CPU=2');
    expect(deploy([...project, '--yes']).stdout)
      .to.include('36 CPUs')
      .and.include('quota');
    const saved = parseEnv(readFileSync(envFile, 'utf8'));
    expect(saved).to.include({ SHOP_MIN_INSTANCES: '8', SHOP_CPU: '2' });
    const asked = manifest().params.filter((param) => param.type !== 'secret');
    expect(saved).to.have.all.keys(asked.map((param) => param.name));
  });

  /** What the Firebase CLI is told to deploy. */
  function manifest() {
    if (described) return described;
    const file = join(dir, 'manifest.json');
    const { status, stderr } = spawnSync(
      process.execPath,
      [join(packageRoot, 'node_modules/.bin/firebase-functions')],
      {
        cwd: functionsDir,
        env: {
          ...process.env,
          GCLOUD_PROJECT: 'some-shop',
          FUNCTIONS_CONTROL_API: 'true',
          FUNCTIONS_MANIFEST_OUTPUT_PATH: file,
        },
        encoding: 'utf8',
      },
    );
    expect(status, stderr).to.equal(0);
    return (described = JSON.parse(readFileSync(file, 'utf8')));
  }

  it('describes functions that the Firebase CLI takes, and the local emulator runs the same', () => {
    const load = (path) => createRequire(import.meta.url)(`firebase-tools/lib/${path}.js`);
    const { yamlToBuild } = load('deploy/functions/runtimes/discovery/index');
    const { endpoints } = yamlToBuild(manifest(), 'some-shop', 'us-central1', 'nodejs22');
    const discovered = Object.values(endpoints)
      .filter(({ scheduleTrigger }) => !scheduleTrigger)
      .map(({ entryPoint, platform, timeoutSeconds, eventTrigger }) => [
        ...[entryPoint, platform, timeoutSeconds ?? 60],
        ...[eventTrigger?.eventType, eventTrigger?.eventFilters.resource],
      ]);
    const listed = emulatedTriggers('some-shop', 'us-central1').map(
      ({ entryPoint, platform, timeoutSeconds, eventTrigger }) => [
        ...[entryPoint, platform, timeoutSeconds],
        ...[eventTrigger?.eventType, eventTrigger?.resource],
      ],
    );
    expect(listed).to.have.deep.members(discovered);
  });

  it('asks for the APIs that it needs, and by default for no more than 20 CPUs', () => {
    const { endpoints, params, requiredAPIs } = manifest();
    expect(requiredAPIs.map(({ api }) => api)).to.include('iamcredentials.googleapis.com');
    const valueOf = (field) =>
      params.find(({ name }) => `{{ params.${name} }}` === field)?.default ?? field;
    // A first-generation function of 256 MB has a sixth of a CPU.
    const cpus = Object.values(endpoints).map(
      ({ cpu = 1 / 6, maxInstances }) => valueOf(cpu) * valueOf(maxInstances ?? NaN),
    );
    expect(cpus.reduce((sum, more) => sum + more)).to.be.at.most(20);
  });
});
