import type { LineStatus } from '../../../lib/client/index.js';
import { Signal } from '../../common/signal.js';

export { propagationMs } from '../../../lib/client/time.js';

/** What the client's watch last said. */
export const status = new Signal<LineStatus>({});
