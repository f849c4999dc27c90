import type { VNode } from 'preact';
import type { Sale } from '../common/types.js';

interface LookProps {
  /** For the preview's heading. */
  readonly sale: Sale;
  readonly onSaved?: () => void;
}

export function LookForm({ sale }: LookProps): VNode {
  return <div class="card">{sale.title}</div>;
}
