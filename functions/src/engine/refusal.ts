/** @public Each `errors.ts` adds its own codes to those that the engine gives. */
export interface Codes {
  INVALID_ACCESS_TOKEN: true;
  IDEMPOTENCY_KEY_REUSED: true;
  TOO_MANY_REQUESTS: true;
  SERVICE_BUSY: true;
  OUTCOME_UNKNOWN: true;
}

export type RefusalCode = keyof Codes;

/** An expected "no". It is a value that rules return; only a broken invariant throws. */
export class Refusal {
  constructor(
    readonly code: RefusalCode,
    readonly detail?: string,
    readonly retryAfterSeconds?: number,
  ) {}
}

export type Outcome<T> = T | Refusal;

export function ifAccepted<T, U>(outcome: Outcome<T>, view: (result: T) => U): Outcome<U> {
  return outcome instanceof Refusal ? outcome : view(outcome);
}

export function busy(detail: string): Refusal {
  return new Refusal('SERVICE_BUSY', detail, 1);
}

/** A committer's own "busy": it has not run the command. A rule's is an outcome like any other. */
export class Shed extends Refusal {
  constructor(detail: string) {
    super('SERVICE_BUSY', detail, 1);
  }
}

export function tooMany(detail: string, waitMs: number): Refusal {
  return new Refusal('TOO_MANY_REQUESTS', detail, Math.max(1, Math.ceil(waitMs / 1000)));
}

/** An outcome as plain data, to store or to send. */
export type Packed =
  | { result: unknown }
  | { code: RefusalCode; detail?: string; retryAfterSeconds?: number };

export function pack(outcome: unknown): Packed {
  return outcome instanceof Refusal ? outcome : { result: outcome };
}

export function unpack(packed: Packed): unknown {
  if (!('code' in packed)) return packed.result;
  return new Refusal(packed.code, packed.detail, packed.retryAfterSeconds);
}
