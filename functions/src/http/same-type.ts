import type { z } from 'zod';

/** Assignment overlooks an optional field that one side lacks, so each is made to count. */
type Spelt<T> = T extends readonly (infer Row)[]
  ? Spelt<Row>[]
  : T extends object
    ? { [Field in keyof T]-?: [Spelt<T[Field]>] }
    : T;

type Mutual<A, B> = [A, B] extends [B, A] ? true : false;
/** Whether a type that is written out is exactly what a schema gives. */
export type Same<Ours, Schema> = Mutual<Spelt<Ours>, Spelt<z.infer<Schema>>>;
export type Must<Holds extends true> = Holds;
