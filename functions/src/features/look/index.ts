import type { Feature } from '../../http/feature.js';
import { commands } from './commands.js';
import { pictures } from './documents.js';
import { errors } from './errors.js';
import { lookRoutes } from './routes.js';
import { lookChange } from './schemas.js';
import { learnLook, storefront } from './storefront.js';
import { lookChangeView } from './views.js';

export const look: Feature = {
  routes: lookRoutes,
  errors,
  commands,
  collections: [pictures],
  changes: { schema: lookChange, view: lookChangeView },
  storefront,
  warmUp: ({ store }, meta) => learnLook(store, meta),
};
