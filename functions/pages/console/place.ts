import { queryOf } from '../common/api.js';
import { Signal, useSignal } from '../common/signal.js';

// The address says what is on show, as in `#orders?sale=2`, so links, Back and a reload all keep it.

type Choices = Partial<Record<'sale' | 'status' | 'step', string>>;

const hash = new Signal(location.hash);
addEventListener('hashchange', () => hash.set(location.hash));

export function hashOf(view: string, choices: Choices = {}): string {
  const query = queryOf(choices);
  return `#${view.toLowerCase()}${query && `?${query}`}`;
}

export function usePlace(): { readonly viewHash: string; readonly choices: Choices } {
  const [viewHash = '', query] = useSignal(hash).split('?');
  return { viewHash, choices: Object.fromEntries(new URLSearchParams(query)) };
}

/** Changes some of the choices of the view on show. An empty one is dropped. */
export function choose(choices: Choices): void {
  const [viewHash = '', query] = location.hash.split('?');
  const kept = Object.fromEntries(new URLSearchParams(query));
  location.hash = hashOf(viewHash.slice(1) || 'overview', { ...kept, ...choices });
  // The event comes later, and a redraw before it would put the control's old value back.
  hash.set(location.hash);
}
