import { UserError } from '#cli/user-error.js';
import type { Operator } from './operator.js';

const target = '--project --port --migrate --json';
const reading = '--encoding --thousands --map';
const files = `--users --items --currency --keep-amounts --default-stock --missing --zero-users --fast-hashes ${reading}`;

/** The flags that releases have had. They must go on working. */
const releasedFlags = {
  start: `${files} --port --instances --ephemeral --sample`,
  import: `${files} ${target} --dry-run --yes --rate`,
  sale: `${target} --opens-at --closes-at --payment-window --title --currency --keep-amounts --max-cart-units --sign-up --payment --shipping-countries --line`,
  status: target,
  audit: target,
  export: `${target} --out --status --yes`,
  reset: `${target} --yes --force`,
  simulate: `${reading} --port --users --buyers --seconds --json`,
  'verify-line': '--ticket --position --seed-hash --json',
  doctor: '--json',
  deploy: '--project --check --yes',
};

/** Fails unless the operator has run every command that the package has, and every released flag. */
export function checkAllRan(operator: Operator): void {
  const [, listing = ''] = operator.run('--help').split('Commands:');
  const commands = listing.match(/(?<=^ {2})(?!help)[a-z-]+/gm) ?? ['any command of --help'];
  const flags = Object.entries(releasedFlags).flatMap(([command, list]) =>
    list.split(' ').map((flag) => `${command} ${flag}`),
  );
  const missed = [...commands, ...flags].filter((name) => !operator.ran.has(name));
  if (missed.length > 0) throw new UserError(`The check does not run: ${missed.join(', ')}`);
  console.log(`  all ${commands.length} commands ran, and all ${flags.length} released flags`);
}
