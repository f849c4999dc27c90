import express, { type Express, type NextFunction, type Request, type Response } from 'express';
import { ConfigError } from '../config.js';
import { Refusal } from '../engine/index.js';
import { logSparingly } from '../log.js';
import { applyCors } from './cors.js';
import { routesOf, type Feature, type Services } from './feature.js';
import { brokenPath, hasBrokenPath } from './host/raw-request.js';
import { servePages } from './pages.js';
import { Pipeline } from './pipeline.js';
import { errorReply, newRequestId, refuse, send } from './reply.js';
import type { Route } from './route.js';

export function createApp(features: readonly Feature[], services: () => Services): Express {
  const app = express().disable('x-powered-by').disable('etag');
  const pipeline = new Pipeline(features, services);

  /** A shop that cannot serve says why on its API routes; the rest just do without settings. */
  function ifSetUp(): Services | undefined {
    try {
      return services();
    } catch (error) {
      if (error instanceof ConfigError) return undefined;
      throw error;
    }
  }

  const routes = routesOf(features);
  for (const [path, atPath] of Map.groupBy(routes, (route) => route.path)) {
    const byMethod = new Map<string, Route>(atPath.map((route) => [route.method, route]));
    const get = byMethod.get('GET');
    if (get) byMethod.set('HEAD', get);
    const allow = [...byMethod.keys()].join(', ');

    app.all(path, (req, res) => {
      const settings = req.headers.origin ? ifSetUp()?.config : undefined;
      const preflight = settings && applyCors(req, res, settings, allow);
      const route = byMethod.get(req.method);
      if (preflight) send(res, newRequestId(), preflight);
      else if (route) void pipeline.serve(route, req, res);
      else refuse(req, res, new Refusal('METHOD_NOT_ALLOWED'), { Allow: allow });
    });
  }

  // After the API's routes, so that no request to the API passes through them.
  app.use(servePages(ifSetUp, features.find(({ storefront }) => storefront)?.storefront));
  app.use((req, res) => {
    refuse(req, res, hasBrokenPath(req) ? brokenPath : new Refusal('ROUTE_NOT_FOUND'));
  });
  app.use(handleError);
  return app;
}

function handleError(error: unknown, req: Request, res: Response, next: NextFunction): void {
  if (res.headersSent) return next(error);
  if (error instanceof URIError) return refuse(req, res, brokenPath);
  const requestId = newRequestId();
  logSparingly('request_failed', { requestId, error }, 'ERROR');
  send(res, requestId, errorReply(req, new Refusal('INTERNAL_ERROR')));
}
