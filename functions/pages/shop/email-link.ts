import { openedLink, pageUrl } from '../common/opened-link.js';
import { session, signInOf } from '../common/session.js';
import { Signal } from '../common/signal.js';
import { returnUrl } from './address.js';

export { openedLink };

/** Empty unless a sign-in link opened the page. */
const query = new URL(openedLink.value ?? pageUrl).searchParams;
const itemId = query.get('item') ?? '';

/** The item that a visitor chose, which goes into their cart once they have signed in. */
export const chosenId = new Signal(/^\d{1,16}$/.test(itemId) ? Number(itemId) : undefined);

/** Whether a visitor asked to join the line, which is done once they have signed in. */
export const wantsToJoin = new Signal(query.get('join') === '1');

export function forgetChoice(): void {
  chosenId.set(undefined);
  wantsToJoin.set(false);
}

// Signing in by any means settles the link. A renewal for whoever was signed in already does not.
const signInAtLoad = signInOf(session.value);
session.listeners.add((user) => {
  if (!user || signInOf(user) === signInAtLoad) return;
  openedLink.set(undefined);
  // The link carries the choice to the tab that opens it, and only one tab may act on it.
  if (session.isFromElsewhere) forgetChoice();
});

/** The choice travels in the link, which may be opened in any tab or on any device. */
export function linkTarget(): string {
  if (wantsToJoin.value) return `${pageUrl}?join=1`;
  return chosenId.value === undefined ? returnUrl() : `${pageUrl}?item=${chosenId.value}`;
}
