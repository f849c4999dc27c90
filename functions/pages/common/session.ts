import type { Session } from '../../lib/client/index.js';
import { signInOf } from '../../lib/client/sessions.js';
import { Signal } from './signal.js';
import { keptInBrowser, keptInTab } from './storage.js';

export { signInOf, type Session };

/** A buyer stays signed in, in every tab. A session in the console ends with its tab. */
export const staysSignedIn = location.pathname.endsWith('/shop/');

export const session = (staysSignedIn ? keptInBrowser : keptInTab)<Session>('session');

/** Whether the last session was ended by the server rather than by the user. */
export const sessionLapsed = new Signal(false);
session.listeners.add((user) => user && sessionLapsed.set(false));

/** False once any tab has signed out, or signed in anew. */
export function isCurrent(user: Session): boolean {
  const current = session.latest();
  return !!current && signInOf(current) === signInOf(user);
}
