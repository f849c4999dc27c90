import { Signal } from './signal.js';

const query = new URLSearchParams(location.search);
const isLink = query.get('mode') === 'signIn' && query.has('oobCode');
const addressName = `${location.pathname}email`;

export const pageUrl = location.origin + location.pathname;

/** The sign-in link that opened this page, until it has been dealt with. */
export const openedLink = new Signal(isLink ? location.href : undefined);

// The code is as good as a password, and must not be bookmarked or shared.
if (isLink) {
  const product = query.get('product');
  const rest = query.has('staff') ? '?staff' : product && `?product=${encodeURIComponent(product)}`;
  history.replaceState(null, '', pageUrl + (rest ?? ''));
}

/** The address never travels in the link, or a stranger's link would sign its reader in as them. */
export function keepAddress(email: string | undefined): void {
  try {
    if (email) localStorage.setItem(addressName, email);
    else localStorage.removeItem(addressName);
  } catch {
    // With storage blocked, the link asks for the address.
  }
}

export function keptAddress(): string | undefined {
  try {
    return localStorage.getItem(addressName) ?? undefined;
  } catch {
    return undefined;
  }
}
