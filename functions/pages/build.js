import { cp, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noticesOf } from './notices.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const outdir = join(here, '../public');
const picturesDir = join(here, 'pictures');
const apps = { console: 'Console', shop: 'Shop', docs: 'API reference' };

function bundle(...entryPoints) {
  return build({
    absWorkingDir: here,
    entryPoints,
    entryNames: '[name]-[hash]',
    chunkNames: '[name]-[hash]',
    loader: { '.svg': 'copy' },
    outdir,
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: ['chrome111', 'firefox116', 'safari16.4'],
    write: false,
    metafile: true,
  });
}

// Each by itself, so that what the pages share is not split off and each has one script to wait for.
const bundles = await Promise.all([
  ...Object.keys(apps).map((app) =>
    bundle({ in: `${app}/main.tsx`, out: app }, { in: `${app}/style.css`, out: app }),
  ),
  bundle({ in: 'home/style.css', out: 'home' }, { in: 'common/icon.svg', out: 'icon' }),
]);
const outputFiles = bundles.flatMap((result) => result.outputFiles);
const files = new Map(outputFiles.map((file) => [basename(file.path), file.contents]));
files.set('LICENSES.txt', noticesOf(bundles, here));

function asset(root, name, extension) {
  const isWanted = (file) => file.startsWith(`${name}-`) && file.endsWith(extension);
  const file = [...files.keys()].find(isWanted);
  if (!file) throw new Error(`The build made no ${name}${extension}`);
  return `${root}/assets/${file}`;
}

function page(root, name, title, body) {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<link rel="icon" href="${asset(root, 'icon', '.svg')}">
<link rel="stylesheet" href="${asset(root, name, '.css')}">
</head>
<body>
${body}
</body>
</html>
`;
}

async function keepOnly(dir, names) {
  for (const name of await readdir(dir)) {
    if (!names.includes(name)) await rm(join(dir, name), { recursive: true });
  }
}

const home = await readFile(join(here, 'home/body.html'), 'utf8');
files.set('home.html', page('.', 'home', 'Rush Shop', home));
for (const [app, title] of Object.entries(apps)) {
  const body = `<noscript><p class="state">This page needs JavaScript.</p></noscript>
<script type="module" src="${asset('..', app, '.js')}"></script>`;
  files.set(`${app}.html`, page('..', app, `${title} · Rush Shop`, body));
}

const pictures = (await readdir(picturesDir)).filter((name) => !name.startsWith('.'));
const unfit = pictures.find((name) => !/^[\w-][\w.-]*\.(svg|png|jpe?g|webp|avif)$/i.test(name));
if (unfit) {
  throw new Error(
    `pictures/${unfit} cannot be served. A picture is an svg, png, jpg, webp or avif file, ` +
      'named with English letters, digits, dots, hyphens and underscores.',
  );
}

// Old files go last, so that a shop that is running never finds the folder empty.
await mkdir(join(outdir, 'pictures'), { recursive: true });
for (const [name, contents] of files) await writeFile(join(outdir, name), contents);
for (const name of pictures)
  await cp(join(picturesDir, name), join(outdir, 'pictures', name), { dereference: true });
await keepOnly(outdir, [...files.keys(), 'pictures']);
await keepOnly(join(outdir, 'pictures'), pictures);
