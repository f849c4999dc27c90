// If the build fails here, a schema has changed: make the same change in client/types.ts.
import type { Place, WaitingLine } from '../../client/types.js';
import type { Must, Same } from '../../http/same-type.js';
import type { place, publicLine } from './schemas.js';

export type Agreed = [Must<Same<Place, typeof place>>, Must<Same<WaitingLine, typeof publicLine>>];
