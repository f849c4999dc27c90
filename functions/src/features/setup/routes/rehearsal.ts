import { z } from 'zod';
import { Refusal, secondMs, type Outcome } from '../../../engine/index.js';
import { route, type Call } from '../../../http/route.js';
import { maxRehearsalBuyers, rehearsal, type Rehearsal } from '../schemas.js';

// A rehearsal is run by `rush-shop start`, on a copy of the shop. Nothing of it is stored here.

const timeoutMs = 8 * secondMs;

async function relay(
  { services }: Call,
  method: string,
  body?: object,
): Promise<Outcome<Rehearsal>> {
  const url = services.config.rehearsalUrl;
  if (!url) return new Refusal('REHEARSAL_UNAVAILABLE');
  const signal = AbortSignal.timeout(timeoutMs);
  const reply = await fetch(url, { method, signal, body: body && JSON.stringify(body) });
  return (await reply.json()) as Rehearsal;
}

const shared = { access: 'root', role: 'manager', reply: rehearsal } as const;

export const rehearsalRoutes = [
  route('getRehearsal', 'GET /admin/rehearsal', {
    ...shared,
    summary: 'The progress or the result of the latest rehearsal',
    handle: (call) =>
      call.services.config.rehearsalUrl ? relay(call, 'GET') : { state: 'unavailable' as const },
  }),
  route('startRehearsal', 'POST /admin/rehearsal', {
    ...shared,
    summary: 'On a local shop, sends pretend buyers at a copy of it, unless that is under way',
    body: z.object({ buyers: z.int().min(1).max(maxRehearsalBuyers) }),
    refusals: ['REHEARSAL_UNAVAILABLE'],
    handle: (call) => relay(call, 'POST', { ...call.body, key: call.key?.id }),
  }),
  route('stopRehearsal', 'DELETE /admin/rehearsal', {
    ...shared,
    summary: 'Stops the rehearsal, and forgets it',
    refusals: ['REHEARSAL_UNAVAILABLE'],
    handle: (call) => relay(call, 'DELETE'),
  }),
];
