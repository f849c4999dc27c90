import { Command } from 'commander';
import { checks, checksAsRoot } from '../doctor/checks.js';
import { CheckedShop, type Check, type Fault } from '../doctor/checked-shop.js';
import { rootPasswordVariable } from '../import/root.js';
import { print } from '../output.js';
import { withManualPaths } from '../paths.js';
import { UserError } from '../user-error.js';

interface Result {
  readonly check: string;
  readonly ok: boolean;
  readonly note?: string;
  readonly problem?: string;
  readonly remedy?: string;
}

async function resultOf({ name, remedy, run }: Check, shop: CheckedShop): Promise<Result> {
  try {
    return { check: name, ok: true, note: (await run(shop)) ?? undefined };
  } catch (error) {
    const fault = error as Fault;
    return { check: name, ok: false, problem: fault.message, remedy: fault.remedy ?? remedy };
  }
}

function linesOf({ check, ok, note, problem, remedy }: Result): string[] {
  if (ok) return [`ok    ${check}${note ? ` (${note})` : ''}`];
  return [`FAIL  ${check}: ${problem}`, `      ${withManualPaths(remedy ?? '')}`];
}

async function run(url: string, options: { json?: boolean }): Promise<void> {
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    throw new UserError('Give the whole URL of the API, such as http://127.0.0.1:8000');
  }
  const shop = new CheckedShop(url);
  const password = process.env[rootPasswordVariable];
  if (password && !shop.isLocal && !url.startsWith('https:')) {
    throw new UserError(
      `Root's password goes only to an https URL. Unset ${rootPasswordVariable}.`,
    );
  }
  const results = [];
  for (const check of [...checks, ...(password ? checksAsRoot(password) : [])]) {
    results.push(await resultOf(check, shop));
    if (check.isNeeded && !results.at(-1)?.ok) break;
  }
  const ok = results.every((result) => result.ok);
  print(options, { ok, checks: results }, results.flatMap(linesOf));
  if (!password)
    console.error(
      `Set ${rootPasswordVariable} to check Stripe, mail, the schedule, tokens and indexes too.`,
    );
  if (!ok) process.exitCode = 1;
}

export const doctorCommand = new Command('doctor')
  .summary('check a running shop from outside')
  .description(
    "Checks a running shop over HTTP, and changes none of its sale. Trying root's default password " +
      `counts as one failed login from your address. With ${rootPasswordVariable} set it also ` +
      'logs in as root, and has the shop open and close a page at Stripe. Exits with 1 if a check fails.',
  )
  .argument('<url>', "the API's URL")
  .option('--json', 'print the result as JSON')
  .action(run);
