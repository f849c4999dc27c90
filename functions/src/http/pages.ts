import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Request, RequestHandler, Response } from 'express';
import type { Config } from '../config.js';
import { busy, isTransient, Refusal } from '../engine/index.js';
import type { Services } from './feature.js';
import { prefixOf, publicUrlOf } from './hosting.js';
import { pictureHeaders, policyFor, type PageKind } from './page-policy.js';
import { refuse } from './reply.js';
import { dressed, sourceOf, type Storefront } from './storefront.js';

const publicDir = new URL('../../public/', import.meta.url);
const pagePath = /^\/(console|shop|docs)(\/?)$/;
const assetPath = /^\/assets\/([\w-]+\.(?:js|css|svg))$/;
const picturePath = /^\/(pictures\/[^/]+|look\/[\da-f]{24}\.[a-z]{3,4})$/;

const forEver = 'public, max-age=31536000, immutable';
/** For a picture whose name has no hash. */
const briefly = 'public, max-age=3600';

interface File {
  readonly plain: Buffer;
  readonly gzipped?: Buffer;
}

interface Site {
  /** By file name. A request only ever picks from this map, so no path reaches the disk. */
  readonly files: ReadonlyMap<string, File>;
  /** Likewise, but these may be large, so each is read when it is asked for. */
  readonly pictures: ReadonlySet<string>;
  readonly secure: Record<PageKind, (req: Request, res: Response, done: () => void) => void>;
}

async function loadSite(config: Config | undefined): Promise<Site> {
  const { default: helmet } = await import('helmet');
  const names = (await readdir(publicDir)).filter((name) => name !== 'pictures');
  const pictures = await readdir(new URL('pictures', publicDir));
  const files = await Promise.all(
    names.map(async (name) => {
      const plain = await readFile(new URL(name, publicDir));
      return [name, { plain, gzipped: gzipSync(plain) }] as const;
    }),
  );
  return {
    files: new Map(files),
    pictures: new Set(pictures.map((name) => `pictures/${name}`)),
    secure: {
      plain: helmet(policyFor(config, 'plain')),
      shop: helmet(policyFor(config, 'shop')),
      console: helmet(policyFor(config, 'console')),
      staffSignIn: helmet(policyFor(config, 'staffSignIn')),
    },
  };
}

/** Staff sign in at `/console/?staff`, so that the console itself admits no script of Google's. */
function kindOf(name: string, req: Request): PageKind {
  if (name === 'console.html') return /[?&]staff(=|&|$)/.test(req.url) ? 'staffSignIn' : 'console';
  return name === 'shop.html' ? 'shop' : 'plain';
}

function productKeyOf({ query: { product } }: Request): string | undefined {
  return typeof product === 'string' ? product : undefined;
}

/** The part of a page's query that outlives its redirect. */
function queryOf(kind: PageKind, req: Request): string {
  const product = kind === 'shop' && productKeyOf(req);
  if (product) return `?${new URLSearchParams({ product }).toString()}`;
  return kind === 'staffSignIn' ? '?staff' : '';
}

function fileNameOf(req: Request, res: Response): string | undefined {
  if (req.path === '/') {
    res.vary('Accept');
    // An API client accepts anything, and must still get the JSON refusal.
    const asksForHtml = /text\/html/i.test(req.headers.accept ?? '') && req.accepts('html');
    return asksForHtml ? 'home.html' : undefined;
  }
  const page = pagePath.exec(req.path)?.[1];
  return page ? `${page}.html` : (assetPath.exec(req.path) ?? picturePath.exec(req.path))?.[1];
}

/** Only a local shop has an inbox for its home page to link to. */
function withInbox(home: string, url: string | undefined): string {
  const link = /<a [^>]*href="INBOX".*?<\/a\s*>/s;
  return home.replace(link, (found) => (url ? found.replace('INBOX', () => url) : ''));
}

function sendFile(req: Request, res: Response, { plain, gzipped }: File): void {
  res.vary('Accept-Encoding');
  if (!req.acceptsEncodings('gzip')) res.send(plain);
  else res.set('Content-Encoding', 'gzip').send(gzipped ?? gzipSync(plain));
}

/** Serves what `pages/build.js` wrote. Nothing is loaded until the first request for a page. */
export function servePages(
  servicesOf: () => Services | undefined,
  storefront: Storefront | undefined,
): RequestHandler {
  let loading: Promise<Site> | undefined;

  async function uploaded(name: string): Promise<Buffer | Refusal | undefined> {
    const store = servicesOf()?.store;
    try {
      return store && (await storefront?.picture(store, name.slice('look/'.length)));
    } catch (error) {
      if (isTransient(error)) return busy('the database is not answering');
      throw error;
    }
  }

  async function shopPage(req: Request, res: Response, built: File): Promise<File> {
    const services = servicesOf();
    if (!services) return built;
    const visit = { apiUrl: publicUrlOf(req, services.config), productKey: productKeyOf(req) };
    const dressing = await storefront?.dress(services.store, visit);
    if (dressing?.style) res.locals.styleSource = sourceOf(dressing.style);
    return dressing ? { plain: Buffer.from(dressed(built.plain.toString(), dressing)) } : built;
  }

  /** A brand's bare domain is typed by its buyers. A local shop's is where its inbox is found. */
  async function isHomeForBuyers(): Promise<boolean> {
    const services = servicesOf();
    if (!services || !storefront || services.config.isLocal) return false;
    return storefront.isBranded(services.store);
  }

  return async (req, res, next) => {
    const name = fileNameOf(req, res);
    if (!name) return next();
    const config = servicesOf()?.config;
    const site = await (loading ??= loadSite(config).catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
    const [built, isUploaded] = [site.files.get(name), name.startsWith('look/')];
    if (!built && !site.pictures.has(name) && !isUploaded) return next();
    if (req.method !== 'GET' && req.method !== 'HEAD') {
      return refuse(req, res, new Refusal('METHOD_NOT_ALLOWED'), { Allow: 'GET, HEAD' });
    }

    if (!built) {
      const picture = await (isUploaded ? uploaded(name) : readFile(new URL(name, publicDir)));
      if (!picture) return next();
      if (picture instanceof Refusal) return refuse(req, res, picture);
      const headers = { ...pictureHeaders, 'Cache-Control': isUploaded ? forEver : briefly };
      return site.secure.plain(req, res, () => res.set(headers).type(extname(name)).send(picture));
    }
    const prefix = config ? prefixOf(req, config) : '';
    const [kind, isPage] = [kindOf(name, req), name.endsWith('.html')];
    const lacksSlash = isPage && !req.path.endsWith('/');
    const file = kind === 'shop' && !lacksSlash ? await shopPage(req, res, built) : built;
    let elsewhere = lacksSlash && `${req.path}/${queryOf(kind, req)}`;
    if (name === 'home.html' && (await isHomeForBuyers())) elsewhere = '/shop/';
    site.secure[kind](req, res, () => {
      res.set('Cache-Control', isPage ? 'no-store' : forEver);
      if (elsewhere) return void res.status(302).location(`${prefix}${elsewhere}`).end();
      res.type(extname(name));
      if (name !== 'home.html') return sendFile(req, res, file);
      // The host hides whether `/api` or `/api/` was asked for, and `./` differs between them.
      const home = file.plain.toString().replaceAll('="./', `="${prefix || '.'}/`);
      res.send(withInbox(home, config?.inboxUrl));
    });
  };
}
