import { readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';

const app = readFileSync(resolve(import.meta.dirname, 'functions/src/app.ts'), 'utf8');
const listed = /const listed: Feature\[\] = \[([^\]]*)\]/.exec(app)[1].match(/\w+/g);
const features = [...listed, 'reports'].map((name) => `features/${name}/`);

// In each tree, a file may import from its own layer and from those listed before it. A file is in
// the layer whose name is the longest start of its path; '' is for files that no other takes.
const trees = {
  'functions/src/': [
    'client/',
    'config.',
    'log.',
    'csv/',
    'engine/',
    'http/',
    ...features,
    'migrations/',
    '',
    'entry/',
  ],
  'scripts/src/': [
    '',
    'load/',
    'pretend/',
    'local/',
    'import/',
    'rehearsal/',
    'doctor/',
    'deploy/',
    'cli/',
  ],
  'scripts/dev/src/': ['lab/', 'chaos/', 'bench/', 'package/', 'tasks/'],
};

// The rules, and all that they may run. These do no I/O, and take the time from their draft.
const pure = [
  /^client\/shuffle\.[jt]s$/,
  /^features\/[^/]+\/(rules|commands|model|documents|views|ids|numbers|money)(\/.*|\.[jt]s)$/,
  /^engine\/(documents|merge|pure|refusal|root|time)\.[jt]s$/,
  /^engine\/(commit\/(commands|draft|idempotency)|db\/(collection|errors))\.[jt]s$/,
];
const isPure = (path) => pure.some((pattern) => pattern.test(path));

// What some of those files may run besides.
const purePackages = {
  // A codec makes Firestore's timestamps, which are only values.
  'engine/db/collection.ts': ['@google-cloud/firestore'],
  'features/people/rules/addresses.ts': [
    'disposable-email-domains-js',
    'validator/lib/normalizeEmail.js',
  ],
};

// Packages that only some of the function's files may run.
const confined = [
  [/^stripe$/, /^features\/cards\/stripe\//],
  [/^nodemailer$/, /^features\/mail\/smtp\./],
  [/^(csv-parse|iconv-lite)/, /^csv\//],
  [/^express$/, /^http\//],
];

const inProject = (path) => relative(import.meta.dirname, path).replaceAll(sep, '/');
const inFunction = (path) => /^functions\/src\/(.*)/.exec(inProject(path))?.[1];

function layerOf(layers, path) {
  const starts = layers.filter((layer) => path.startsWith(layer));
  return layers.indexOf(starts.sort((a, b) => b.length - a.length)[0]);
}

function faultOfDirection(file, specifier) {
  const tree = Object.keys(trees).find((root) => inProject(file).startsWith(root));
  if (!tree || !specifier.startsWith('.')) return undefined;
  const paths = [file, resolve(dirname(file), specifier)].map(inProject);
  const feature = /^features\/[^/]+\//.exec(inFunction(file) ?? '')?.[0];
  if (feature && !features.includes(feature)) return `${feature} is not in the list in app.ts.`;
  if (!paths[1].startsWith(tree)) return 'Use an entry point: #functions/NAME or #cli/PATH.';
  const [own, other] = paths.map((path) => layerOf(trees[tree], path.slice(tree.length)));
  return other > own && `Imports point one way, and ${paths[1]} comes later.`;
}

function faultOfUse(file, specifier) {
  const from = inFunction(file);
  if (!from) return undefined;
  if (specifier.startsWith('#')) return 'Entry points are for the scripts.';
  if (from.startsWith('client/') && !specifier.startsWith('.'))
    return 'The client depends on no package.';
  if (!isPure(from)) {
    const isBarred = ([name, folders]) => name.test(specifier) && !folders.test(from);
    return confined.some(isBarred) && `${from} may not use this.`;
  }
  const packages = ['node:crypto', ...(purePackages[from] ?? [])];
  const isAllowed = specifier.startsWith('.')
    ? isPure(inFunction(resolve(dirname(file), specifier)) ?? '')
    : packages.includes(specifier);
  return !isAllowed && 'Rules do no I/O, so they may import only types from this.';
}

const importsPointOneWay = {
  create(context) {
    const check = ({ source, importKind, exportKind }) => {
      if (typeof source?.value !== 'string') return;
      const isType = importKind === 'type' || exportKind === 'type';
      const message =
        faultOfDirection(context.filename, source.value) ||
        (!isType && faultOfUse(context.filename, source.value));
      if (message) context.report({ node: source, message });
    };
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check,
      'TSImportType, TSModuleDeclaration': (node) =>
        check({ source: node.source ?? node.id, importKind: 'type' }),
    };
  },
};

const outsideWorld = [
  ':function[async=true]',
  'AwaitExpression',
  'CallExpression[callee.name=/^(fetch|set(Timeout|Interval|Immediate))$/]',
  'MemberExpression[object.name=/^(console|globalThis|performance|process)$/]',
  'MemberExpression[object.name="Date"][property.name="now"]',
  'NewExpression[callee.name="Date"][arguments.length=0]',
];

const rulesDoNoIo = {
  create(context) {
    if (!isPure(inFunction(context.filename) ?? '')) return {};
    const message = 'Rules do no I/O, and take the time from their draft.';
    return { [outsideWorld.join(', ')]: (node) => context.report({ node, message }) };
  },
};

export default {
  meta: { name: 'layers' },
  rules: { 'one-way': importsPointOneWay, 'no-io': rulesDoNoIo },
};
