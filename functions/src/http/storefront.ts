import { hash } from 'node:crypto';
import type { Store } from '../engine/index.js';

/** What makes the storefront's page one shop's own. */
export interface Dressing {
  /** Markup that takes the place of the page's title. */
  readonly head: string;
  /** Under the API's address. */
  readonly iconPath: string | null;
  readonly style: string;
}

/** What a feature knows of the storefront that the build could not. */
export interface Storefront {
  /** It never fails or takes long. Undefined leaves the page as it was built. */
  dress(
    store: Store,
    visit: { readonly apiUrl: string; readonly productKey: string | undefined },
  ): Promise<Dressing | undefined>;
  /** Whether the shop has been given a name. It never fails or takes long either. */
  isBranded(store: Store): Promise<boolean>;
  /** The picture at `/look/FILE`. A file's name is never given to other bytes. */
  picture(store: Store, file: string): Promise<Buffer | undefined>;
}

/** The style comes after the theme's, and in the page itself, so the first paint has its colours. */
export function dressed(page: string, { head, iconPath, style }: Dressing): string {
  return page
    .replace(/(?<=<link rel="icon" href=")[^"]*/, (usual) => (iconPath ? `..${iconPath}` : usual))
    .replace('</head>', (end) => (style ? `<style>${style}</style>\n${end}` : end))
    .replace(/<title>.*?<\/title>/, () => head);
}

/** How a content security policy admits this style, and no other that is in the page. */
export function sourceOf(style: string): string {
  return `'sha256-${hash('sha256', style, 'base64')}'`;
}
