import type { Request } from 'express';
import type { z } from 'zod';
import type { Command, Idempotency, Meta, Outcome, Refusal, RefusalCode } from '../engine/index.js';
import type { Services } from './feature.js';
import type { RawReply } from './reply.js';

export type Access = 'anyone' | 'buyer' | 'root' | 'either';

/** What staff can be. Each may do all that those before it may. */
export const roles = ['viewer', 'packer', 'manager'] as const;
export type Role = (typeof roles)[number];

/** Whether a route that names this role, or none, is open to a member who has that one. */
export function isOpenTo(needed: Role | undefined, held: Role): boolean {
  return needed !== undefined && roles.indexOf(held) >= roles.indexOf(needed);
}

export interface Session {
  /** A member of staff has an id that is neither root's nor any buyer's. */
  readonly userId: number;
  /** A logout from this time on ends the session. A refresh keeps it. */
  readonly sinceMs: number;
  /** The Firebase account that it was begun with, if any. */
  readonly uid?: string;
  /** Only ever true on a route that `takesRefreshTokens`. */
  readonly isByRefreshToken?: boolean;
  /** Only for a member of staff. */
  readonly staff?: { readonly email: string; readonly role: Role };
}

/** One request, once it has passed the checks that every route shares. */
export interface Call<Body = unknown, Query = unknown> {
  readonly req: Request;
  readonly requestId: string;
  readonly services: Services;
  readonly meta: Meta;
  readonly deadlineMs: number;
  /** The path's one parameter, if it has one. */
  readonly id: string;
  readonly body: Body;
  readonly query: Query;
  /** Takes that many more requests from the caller's allowance, for work that costs as much. */
  readonly spend: (requests: number) => Promise<Refusal | undefined>;
}

export interface UserCall<Body = unknown, Query = unknown> extends Call<Body, Query> {
  readonly session: Session;
  /** Only ever true on a route that `takesEndedSessions`. */
  readonly sessionHasEnded: boolean;
  /** On a route of root's: whom the record of changes names. */
  readonly by: string;
  readonly key: Idempotency | undefined;
  /** Commits a command, at most once for the request's `Idempotency-Key`. */
  readonly submit: <T>(command: Command<T>) => Promise<Outcome<T>>;
}

interface Definition<Who extends Access, Body, Query, Reply> {
  readonly summary: string;
  readonly access: Who;
  /** On a route that root may call: the lowest role of staff that may call it too. Without it, none may. */
  readonly role?: Role;
  readonly body?: z.ZodType<Body>;
  /** An empty body then stands for `{}`. */
  readonly bodyIsOptional?: boolean;
  /** The body is given as its bytes, for a signature to be checked. */
  readonly bodyIsRaw?: boolean;
  /** With `bodyIsRaw`: the body is a file, and may be this large. */
  readonly maxFileBytes?: number;
  /** The media types of such a file, if it is not CSV. */
  readonly fileTypes?: readonly string[];
  readonly query?: z.ZodType<Query>;
  /** Without one, success is a 204. */
  readonly reply?: z.ZodType<Reply>;
  /** In the order checked. Those that any route can give are added in openapi.ts. */
  readonly refusals?: readonly RefusalCode[];
  /** The refusal that tells of a wait in a queue. */
  readonly waitsWith?: RefusalCode;
  /** Reads whole collections, and so may take longer than ten seconds. */
  readonly slow?: boolean;

  /** The path's parameter is a whole number. */
  readonly integerId?: boolean;
  readonly takesEndedSessions?: boolean;
  readonly takesRefreshTokens?: boolean;
  /** Answers `If-None-Match` with a 304. */
  readonly conditional?: boolean;
  /** A success is the same for everyone, and any cache may keep it for a second. */
  readonly cacheable?: boolean;
  readonly handle: (
    call: Who extends 'anyone' ? Call<Body, Query> : UserCall<Body, Query>,
  ) => Answer<NoInfer<Reply>> | Promise<Answer<NoInfer<Reply>>>;
}

type Answer<Reply> = Outcome<Reply | RawReply>;

export type Route = Omit<Definition<Access, unknown, unknown, unknown>, 'handle'> & {
  /** The operation's id in the OpenAPI document. */
  readonly name: string;
  readonly method: string;
  readonly path: string;
  readonly handle: (call: Call | UserCall) => unknown;
};

/** A route is declared once; serving, validation and the OpenAPI document all read it. */
export function route<Who extends Access, Body = undefined, Query = undefined, Reply = null>(
  name: string,
  at: `${'GET' | 'POST' | 'PATCH' | 'DELETE'} /${string}`,
  definition: Definition<Who, Body, Query, Reply>,
): Route {
  const [method, path] = at.split(' ');
  return { name, method, path, ...definition } as Route;
}

/** Staff may be admitted where root is, and nowhere else. */
export function admitsRoot({ access }: Route): boolean {
  return access === 'root' || access === 'either';
}

export function takesIdempotencyKey(route: Route): boolean {
  return route.method !== 'GET' && route.access !== 'anyone';
}
