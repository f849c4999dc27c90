import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { Command } from 'commander';
import { packageRoot } from '../lib/paths.js';

const read = (path) => readFileSync(join(packageRoot, path), 'utf8');
const exists = (path) => existsSync(join(packageRoot, path));
const filesIn = (dir, pattern) =>
  readdirSync(join(packageRoot, dir), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(dir, name));

const proseOf = (page) => read(page).replace(/^ *```[^]*?^ *```/gm, '');

/** As GitHub makes them. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');

/** The text under each heading, up to the next of any level, by its anchor. */
function sectionsOf(page) {
  const sections = proseOf(page).split(/^#+ /m).slice(1);
  return new Map(sections.map((text) => [anchorOf(text.split('\n', 1)[0]), text]));
}

function linksOf(page) {
  return [...proseOf(page).matchAll(/(!?)\[([^\]]*)\]\(([^)#]*)(?:#([^)]*))?\)/g)]
    .filter(([, , , path]) => !path.includes('://'))
    .map(([whole, bang, text, path, anchor]) => ({
      where: `${page}: ${whole}`,
      isPicture: bang === '!',
      text,
      target: path ? join(dirname(page), path) : page,
      anchor,
    }));
}

describe('the manual', () => {
  const pages = ['README.md', ...filesIn('docs', /\.md$/)];
  const links = pages.flatMap(linksOf);

  it('links only to files and headings that exist', () => {
    const broken = links.filter(
      ({ target, anchor }) => !exists(target) || (anchor && !sectionsOf(target).has(anchor)),
    );
    expect(broken.map(({ where }) => where)).to.deep.equal([]);
  });

  it('has no page or picture that nothing leads to', () => {
    const reached = links.filter(({ where, target }) => !where.startsWith(target));
    expect(reached.map(({ target }) => target)).to.include.members(filesIn('docs', /\.\w+$/));
  });

  it('describes each picture', () => {
    const bare = links.filter(({ isPicture, text }) => isPicture && text.length < 20);
    expect(bare.map(({ where }) => where)).to.deep.equal([]);
  });

  it('has each page that a message or a comment names', () => {
    const named = ['functions/src', 'functions/pages', 'scripts/src', 'scripts/dev/src']
      .flatMap((dir) => filesIn(dir, /\.tsx?$/))
      .flatMap((file) => read(file).match(/docs\/[\w/-]+\.md/g) ?? []);
    expect(named).to.include('docs/deploy.md');
    expect(pages).to.include.members(named);
  });

  it("gives each command's flags under its name, or in a section that it links to", async () => {
    // Importing main.js would run it.
    const files = filesIn('scripts/src/cli', /(?<!main)\.ts$/).map((file) =>
      join(packageRoot, file.replace('/src/', '/lib/').replace(/ts$/, 'js')),
    );
    const modules = await Promise.all(files.map((file) => import(pathToFileURL(file))));
    const commands = modules.flatMap(Object.values).filter((value) => value instanceof Command);
    expect(commands.map((command) => command.name())).to.include.members(['start', 'doctor']);

    const sections = sectionsOf('docs/reference/commands.md');
    const missing = commands.flatMap((command) => {
      const own = sections.get(command.name());
      if (!own) return [command.name()];
      const linked = [...own.matchAll(/\]\(#(.+?)\)/g)].map(([, anchor]) => sections.get(anchor));
      const flags = [own, ...linked].join().match(/(?<=`)--[a-z-]+/g) ?? [];
      return command.options
        .filter(({ long, hidden }) => !hidden && !flags.includes(long))
        .map(({ long }) => `${command.name()} ${long}`);
    });
    expect(missing).to.deep.equal([]);
  }).timeout(30_000);
});
