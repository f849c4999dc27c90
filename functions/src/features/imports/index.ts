import type { Feature } from '../../http/feature.js';
import { commands } from './commands.js';
import { errors } from './errors.js';
import { importRoutes } from './routes.js';
import { importChange } from './schemas.js';

export const imports: Feature = {
  routes: importRoutes,
  errors,
  commands,
  changes: { schema: importChange },
};
