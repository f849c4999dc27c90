import { withManualPaths } from '../paths.js';
import { UserError } from '../user-error.js';
import { firebase } from './firebase-cli.js';

const inChosenRegion = ['api', 'writer', 'tidy'];
const triggers = ['accountCreated', 'accountDeleted'];
const triggerRegion = 'us-central1';

/** Naming them keeps the CLI away from the project's other functions. */
export const onlyOurs = [...inChosenRegion, ...triggers].map((name) => `functions:${name}`).join();

interface Deployed {
  readonly id: string;
  readonly region: string;
  readonly codebase?: string;
}

/** None if they cannot be listed because their API is off, as it is before a first deploy. */
function listFunctions(project: string): Deployed[] {
  const { status, stdout } = firebase(project, ['functions:list', '--json']);
  if (status === 0) return (JSON.parse(stdout) as { result?: Deployed[] }).result ?? [];
  // The CLI gives Google's reason only in its debug output.
  const debug = firebase(project, ['functions:list', '--debug']);
  if (/SERVICE_DISABLED/.test(debug.stdout + debug.stderr)) return [];
  throw new UserError(
    `Cannot list the functions of ${project}, to be sure of deleting none. See the APIs and roles in ` +
      withManualPaths('docs/deploy.md.'),
  );
}

export function isDeployed(project: string): boolean {
  const names = listFunctions(project).map(({ id }) => id);
  return ['api', ...triggers].every((name) => names.includes(name));
}

/**
 * Without a terminal, a retry policy or a rise in minimum instances needs the CLI's `--force`, which
 * also agrees to deletions. This throws if there would be any, and says if there are other functions.
 */
export function checkForcedDeploy(project: string, region: string): { hasNeighbours: boolean } {
  const regionOf = (name: string): string => (triggers.includes(name) ? triggerRegion : region);
  const names = [...inChosenRegion, ...triggers];
  const others = listFunctions(project).filter(
    (found) =>
      !names.some(
        (name) =>
          found.id === name &&
          found.region === regionOf(name) &&
          (found.codebase ?? 'default') === 'default',
      ),
  );
  // To the CLI, `api` also names a group that holds `api-v2`.
  const doomed = others.filter(({ id }) => names.some((name) => `${id}-`.startsWith(`${name}-`)));
  if (doomed.length > 0) {
    const list = doomed.map(({ id, region }) => `${id} in ${region}`).join(', ');
    throw new UserError(
      `Not deployed: --yes would delete ${list}, or replace it. Run it in a terminal instead.`,
    );
  }
  return { hasNeighbours: others.some((found) => [region, triggerRegion].includes(found.region)) };
}
