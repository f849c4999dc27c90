import type { Feature } from '../../http/feature.js';

export const imports: Feature = { routes: [] };
