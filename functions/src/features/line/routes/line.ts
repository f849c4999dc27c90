import { z } from 'zod';
import { ifAccepted, Refusal, refusing } from '../../../engine/index.js';
import { route } from '../../../http/route.js';
import { clipId } from '../../orders/ids.js';
import { termsOf } from '../../sales/model.js';
import { command } from '../commands.js';
import { whereIs, type LineTerms } from '../model.js';
import { pollerOf, type LineStatus } from '../polling.js';
import { place, publicLine } from '../schemas.js';
import { outlookOf, placeView, publicView, type PlaceReply } from '../views.js';

const joining = z
  .preprocess(
    // Older clients may send anything, since the route took no body.
    (body) => (typeof body === 'object' && body && !Array.isArray(body) ? body : {}),
    z.object({
      cart_id: z.string().nullish().describe('Its lines become the wish. Without it, that stays.'),
      bot_token: z.string().nullish().describe("Turnstile's, while `bot_check` is on"),
    }),
  )
  // An empty body is then the same request as none, to an idempotency key.
  .transform((body) => (typeof (body.cart_id ?? body.bot_token) === 'string' ? body : undefined));

export const lineRoutes = [
  route('getPlace', 'GET /line/me', {
    summary: "The buyer's place in the line. Ask again after `poll_after_seconds`.",
    access: 'buyer',
    reply: place,
    refusals: ['NOT_IN_LINE'],
    async handle({ services, session: { userId }, meta }) {
      const viewIn = (status: LineStatus | undefined): PlaceReply | undefined => {
        const nowMs = services.store.clock.now();
        const where = status && whereIs(status.line, status.places.get(userId), nowMs);
        if (!where) return undefined;
        const { line, sale } = status;
        return placeView(line, where, { sale, outlook: outlookOf(status, where) }, nowMs);
      };
      // They may have joined through another instance just now.
      const view =
        meta.line &&
        (viewIn(await pollerOf(services).status(userId)) ??
          viewIn(await pollerOf(services).exact()));
      return view ?? new Refusal('NOT_IN_LINE');
    },
  }),
  route('getLine', 'GET /line', {
    summary: 'How the line stands, the same for everyone',
    access: 'anyone',
    reply: publicLine,
    refusals: ['NO_LINE'],
    cacheable: true,
    async handle({ services, meta }) {
      const status = meta.line && (await pollerOf(services).status());
      return status ? publicView(status) : new Refusal('NO_LINE');
    },
  }),
  route('joinLine', 'POST /line', {
    summary:
      'Joins the line, or keeps the place already held, and takes a wish. After a missed turn, joins at the back.',
    access: 'buyer',
    body: joining,
    bodyIsOptional: true,
    reply: place,
    refusals: [
      'NO_LINE',
      'BOT_CHECK_FAILED',
      'BOT_CHECK_UNAVAILABLE',
      'SALE_NOT_OPEN',
      'SALE_CLOSED',
      'CART_NOT_FOUND',
      'NOT_AUTHORIZED_TO_ACCESS_CART',
      'CART_EMPTY',
      'ORDER_OUT_OF_LIMIT',
      'ITEM_OUT_OF_LIMIT',
      'ITEM_NOT_ON_SALE',
      'TOO_MANY_TICKETS',
      'ITEM_OUT_OF_STOCK',
      'PAYMENT_REFUSED',
      'ADDRESS_NOT_ACCEPTED',
      'ALREADY_ENTERED',
      'ACCOUNT_BANNED',
    ],
    async handle({ services, session: { userId }, meta, body, submit }) {
      const status = meta.line && (await pollerOf(services).status());
      if (!status) return submit(refusing('NO_LINE'));
      const where = whereIs(status.line, status.places.get(userId), services.store.clock.now());
      const [sale, outlook] = [termsOf(meta) as LineTerms, outlookOf(status, where)];
      const cartId = typeof body?.cart_id === 'string' ? clipId(body.cart_id) : undefined;
      const outcome = await submit(command('joinLine', { userId, cartId, sale, outlook }));
      // A reply that format 2 kept for its key has neither.
      return ifAccepted(outcome, (reply) => Object.assign({ wish: [], short: [] }, reply));
    },
  }),
  route('leaveLine', 'DELETE /line/me', {
    summary: 'Gives up the place',
    access: 'buyer',
    refusals: ['NOT_IN_LINE'],
    handle: ({ session: { userId }, meta, submit }) =>
      submit(meta.line ? command('leaveLine', { userId }) : refusing('NOT_IN_LINE')),
  }),
];
