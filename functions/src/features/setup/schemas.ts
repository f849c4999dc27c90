import { z } from 'zod';
import { amount, named, time } from '../../http/schemas.js';

const check = z.object({
  code: z.enum([
    'stock',
    'prices',
    'currency',
    'opening',
    'sign_in',
    'payment',
    'delivery',
    'mail',
    'look',
  ]),
  state: z
    .enum(['ok', 'advice', 'blocked'])
    .describe('`blocked` would spoil the sale. `advice` may be as the operator wants it.'),
  message: z.string(),
});

export const readiness = named('Readiness', {
  checks: z.array(check),
  preview_key: z
    .string()
    .describe('Shows the storefront as `/shop/?preview=KEY`, for a day or two'),
  sample: z.boolean().describe("Whether it is a local shop that has the sample's buyers"),
});

export const maxRehearsalBuyers = 1_000;

const unit = { id: amount, name: z.string().optional(), variant: z.string().optional() };

const result = z.object({
  at: time,
  sale_id: amount.describe('Whose settings it copied'),
  buyers: amount,
  endings: z
    .record(z.string(), amount)
    .describe('How many visits ended in each way: `paid`, `cancelled`, an error code, or a phrase'),
  takings: amount,
  units_sold: amount,
  units_left: amount,
  winners: z
    .array(
      z.object({
        buyer: amount.describe('Pretend buyers count from 1, in order of arrival'),
        position: amount.nullable().describe('In the line, if there is one'),
        lines: z.array(z.object({ ...unit, count: amount })),
        total: amount,
      }),
    )
    .describe('Everyone who paid, by position or else by time'),
  items: z
    .array(z.object({ ...unit, sold: amount, left: amount }))
    .describe('Those that sold, most first'),
  audit_problems: z.array(z.string()).describe('Empty if the books balance'),
  differences: z.array(z.string()).describe('How it differed from the real sale'),
});

export const rehearsal = named('Rehearsal', {
  state: z.enum(['unavailable', 'none', 'running', 'done', 'failed']),
  progress: z.object({ stage: z.string(), done: amount, total: amount }).optional(),
  result: result.optional(),
  outdated: z.boolean().optional().describe('The items or settings have changed since the result'),
  problem: z.string().optional().describe('Why it failed'),
});

export type Check = z.infer<typeof check>;
export type Readiness = z.infer<typeof readiness>;
export type Rehearsal = z.infer<typeof rehearsal>;
export type RehearsalResult = z.infer<typeof result>;
