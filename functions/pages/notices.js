import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const apache = 'Under the Apache License, Version 2.0: https://www.apache.org/licenses/LICENSE-2.0';

/** A few packages have their licence only at the end of their README, and Firebase's only name it. */
function noticeOf(dir) {
  const textsOf = (pattern) =>
    readdirSync(dir)
      .filter((file) => pattern.test(file))
      .map((file) => readFileSync(join(dir, file), 'utf8').trim());
  const { name, version, license } = JSON.parse(textsOf(/^package\.json$/).join());
  const licence =
    textsOf(/^(licen[sc]e|notice)/i).join('\n\n') ||
    (license === 'Apache-2.0'
      ? apache
      : /^#+ *licen[sc]e[^]*/im.exec(textsOf(/^readme/i).join())?.[0]);
  if (!licence) throw new Error(`${name} cannot be bundled without the text of its licence`);
  return `${name} ${version}\n\n${licence}`;
}

/** The licences of the packages that went into these results of esbuild's, which it built in `dir`. */
export function noticesOf(results, dir) {
  const packageDirs = results
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = new Set([...new Set(packageDirs)].map((each) => noticeOf(join(dir, each))));
  return `${[...notices].sort().join('\n\n-----\n\n')}\n`;
}
