import type { VNode } from 'preact';
import type { Sale } from '../common/types.js';

export interface ImportProps {
  readonly kind: 'items' | 'users';
  readonly sale: Sale;
  /** Something has been written, perhaps the currency too, so whatever shows it should reload. */
  readonly onImported: () => void;
}

/** The whole of an import, from choosing a file to its end. Its headings are `h3`. */
export function ImportFile({ kind }: ImportProps): VNode {
  return <p>Choose a file of {kind}.</p>;
}
