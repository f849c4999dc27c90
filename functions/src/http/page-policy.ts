import type { Request, Response } from 'express';
import type { HelmetOptions } from 'helmet';
import type { Config } from '../config.js';
import { urlPastHosting } from './hosting.js';

export type PageKind = 'plain' | 'shop' | 'console' | 'staffSignIn';

/** Any site may show a picture. */
export const pictureHeaders = {
  // An SVG that is opened by itself is a document, and would run its scripts as the shop.
  'Content-Security-Policy':
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox",
  'Cross-Origin-Resource-Policy': 'cross-origin',
};

/**
 * A page that signs people in also lets in Auth's API, and the script, frame and window of Google's
 * pop-up. The storefront adds Turnstile's script and frame. Each only if the shop is set up for it.
 * The console frames the storefront as a preview, and shows pictures before they are uploaded.
 */
export function policyFor(config: Config | undefined, kind: PageKind): HelmetOptions {
  const isShop = kind === 'shop';
  const isConsole = kind === 'console' || kind === 'staffSignIn';
  const firebase = (isShop || kind === 'staffSignIn') && config?.webApiKey ? config : undefined;
  const turnstile = isShop && config?.turnstile ? [config.turnstile.url] : [];
  const [self, none] = [["'self'"], ["'none'"]];
  const emulator = firebase?.authEmulatorUrl;
  // Where a long read is sent on to.
  const api = (req: unknown): string => {
    const direct = config && urlPastHosting(req as Request, config);
    return direct ? `'self' ${direct}/admin/` : "'self'";
  };
  const styles = (_: unknown, res: unknown): string =>
    [...self, (res as Response).locals.styleSource ?? []].flat().join(' ');
  const frames = [
    ...(isConsole ? self : []),
    ...(firebase ? [emulator ?? `https://${firebase.projectId}.firebaseapp.com`] : []),
    ...turnstile,
  ];
  return {
    contentSecurityPolicy: {
      // The defaults upgrade requests to HTTPS, which a shop on loopback does not speak.
      useDefaults: false,
      directives: {
        defaultSrc: none,
        scriptSrc: [...self, ...(firebase ? ['https://apis.google.com'] : []), ...turnstile],
        styleSrc: [styles],
        imgSrc: [...self, 'https:', ...(isConsole ? ['blob:'] : [])],
        connectSrc: firebase
          ? [...self, emulator ?? 'https://identitytoolkit.googleapis.com']
          : [api],
        baseUri: none,
        formAction: none,
        frameAncestors: isShop ? self : none,
        requireTrustedTypesFor: ["'script'"],
        ...(frames.length > 0 && { frameSrc: frames }),
      },
    },
    crossOriginOpenerPolicy: { policy: firebase ? 'same-origin-allow-popups' : 'same-origin' },
    strictTransportSecurity: { includeSubDomains: false },
    xFrameOptions: { action: isShop ? 'sameorigin' : 'deny' },
  };
}
