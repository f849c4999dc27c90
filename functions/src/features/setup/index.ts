import { minuteMs } from '../../engine/index.js';
import type { Feature, Warning } from '../../http/feature.js';
import type { Call } from '../../http/route.js';
import { errors } from './errors.js';
import { readinessRoutes } from './routes/readiness.js';
import { rehearsalRoutes } from './routes/rehearsal.js';

const warnAheadMs = 60 * minuteMs;

function stillHidden({ meta, services }: Call): Promise<Warning[]> {
  const isDue =
    meta.hidden && (meta.opensAtMs ?? Infinity) < services.store.clock.now() + warnAheadMs;
  const problem = 'The opening is near or has passed, but the shop is still hidden from buyers.';
  const remedy = 'Publish it under Setup in the console, or move the opening.';
  return Promise.resolve(isDue ? [{ code: 'hidden', problem, remedy }] : []);
}

export const setup: Feature = {
  routes: [...readinessRoutes, ...rehearsalRoutes],
  errors,
  warnings: stillHidden,
};
