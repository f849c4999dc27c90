import type { z } from 'zod';
import type { Config } from '../config.js';
import { merged } from '../engine/index.js';
import type { Command, EngineFeature, Meta, Outcome, Store } from '../engine/index.js';
import type { WriterLink } from '../engine/writer/link.js';
import { httpErrors, type Errors } from './errors.js';
import type { Call, Role, Route, Session, UserCall } from './route.js';
import type { Storefront } from './storefront.js';

/** What every part of a request's path shares in one instance. */
export interface Services {
  readonly config: Config;
  readonly store: Store;
  readonly users: Users;
  readonly staff: Staff;
  /** Undefined in a lone local process, which commits for itself. */
  readonly writerLink: WriterLink | undefined;
}

/** Says who a token or a name belongs to. */
export interface Users {
  identify(token: string): Promise<Outcome<Session | undefined>>;
  hasEnded(session: Session, meta: Meta): Promise<boolean>;
  /** By their username, or else their e-mail address. */
  userIdOf(name: string): Promise<number | undefined>;
}

/** A Firebase account that has proved its address. */
export interface StaffLogin {
  readonly uid: string;
  readonly email: string;
  readonly signedInMs: number;
}

/** The same for staff, who are not users: they have no buyer's document, login or password. */
export interface Staff {
  signIn(
    call: Call,
    login: StaffLogin,
  ): Promise<Outcome<{ user_id: number; username: string; role: Role; access_token: string }>>;
  /** Undefined unless the token is of someone who is on the list now. */
  identify(
    token: string,
    meta: Meta,
    deadlineMs: number,
  ): Promise<{ session: Session; hasEnded: boolean } | undefined>;
  logOut(call: UserCall): Promise<Outcome<null>>;
}

export type AroundSubmit = (
  call: Call & Partial<UserCall>,
  command: Command,
  submit: (command: Command) => Promise<unknown>,
) => Promise<unknown>;

/** Something that will spoil a sale, and that the operator can put right. */
export interface Warning {
  readonly code: string;
  readonly problem: string;
  readonly remedy: string;
}

/** Requests like those of a rush that is coming. They must change nothing. */
export interface Rehearsal {
  readonly rushAtMs: number;
  /** Such as `POST /orders`. */
  readonly route: string;
  readonly request: (n: number) => { token: string; body: object };
  readonly hasTime: () => boolean;
}

/** What a feature's `index.ts` gives the list in `app.ts`. */
export interface Feature extends EngineFeature {
  readonly routes: readonly Route[];
  readonly errors?: Errors;
  /** How the API shows the changes that it records. Without a view, their fields go in snake case. */
  readonly changes?: {
    readonly schema: z.ZodObject<{ kind: z.ZodLiteral<string> | z.ZodEnum }>;
    readonly view?: (change: never) => object;
  };

  /** One feature's: what it adds to the storefront's page. */
  readonly storefront?: Storefront;
  /** Stands round each command that a route submits, an earlier feature's too. */
  readonly aroundSubmit?: AroundSubmit;
  /** For the console and the doctor. `afresh` asks again what is costly to ask. */
  readonly warnings?: (call: Call, afresh: boolean) => Promise<Warning[]>;
  /** Loads what its routes serve from. */
  readonly warmUp?: (services: Services, meta: Meta) => Promise<unknown> | null;
  /** What an instance should send itself now, to have its code compiled before a rush. */
  readonly rehearsal?: (services: Services, meta: Meta) => Rehearsal | undefined;
}

/** Express tries these in order, so root's come after those of a rush. */
export function routesOf(features: readonly Feature[]): Route[] {
  const rank = ({ access }: Route): number => Number(access === 'root');
  return features.flatMap(({ routes }) => routes).sort((a, b) => rank(a) - rank(b));
}

/** The one table of each code's status and messages. */
export function errorsOf(features: readonly Feature[]): Errors {
  return Object.fromEntries(merged([httpErrors, ...features.map(({ errors }) => errors)]));
}

/** Resolves once the instance can serve. It can without the writer, but should know of it. */
export async function getReady(features: readonly Feature[], services: Services): Promise<void> {
  const warmUp = async (): Promise<unknown> => {
    const meta = await services.store.meta.get();
    return meta.resetting || Promise.all(features.flatMap((f) => f.warmUp?.(services, meta) ?? []));
  };
  await Promise.all([warmUp(), services.writerLink?.check()]);
}
