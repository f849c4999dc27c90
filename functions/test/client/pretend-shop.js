import { mock } from 'node:test';
import { setImmediate as settle } from 'node:timers/promises';
import { RushShop } from '../../lib/client/index.js';
import { useFakeTime } from '../support/fake-time.js';

export const buyer = { user_id: 7, username: 'ann', access_token: 'old', refresh_token: 'long' };
export const root = { user_id: 0, username: 'root', access_token: 'root' };

export const refusal = (status, code, headers) => () =>
  Response.json({ code, message: 'No' }, { status, headers });
export const html = (status, headers) => () => new Response('<h1>Oh</h1>', { status, headers });
export const busy = (seconds) => refusal(503, 'SERVICE_BUSY', { 'Retry-After': seconds });
export const lost = () => Promise.reject(new TypeError('fetch failed'));
export const silence = ({ signal }) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

export function storeOf(value) {
  return { get: () => value, set: (next) => (value = next) };
}

/** A shop in memory that says what a test tells it to, under fake time and with no jitter. */
export function usePretendShop() {
  const tick = useFakeTime();
  let answers;
  let startedAtMs;
  const pretend = {
    /** Gives each in turn, and the last from then on. One that is no function is a JSON body. */
    answer: (route, ...replies) => answers.set(route, replies),
    sentTo: (route) => pretend.sent.filter((request) => request.route === route),
    timesOf: (route) => pretend.sentTo(route).map(({ atMs }) => atMs),
    keysOf: (route) => pretend.sentTo(route).map(({ headers }) => headers['Idempotency-Key']),

    client(options, session = buyer) {
      const sessionStore = storeOf(session ?? undefined);
      return new RushShop('https://shop.test/api', { fetch, sessionStore, ...options });
    },

    async pass(ms, stepMs = 100) {
      await settle();
      for (let passed = 0; passed < ms; passed += stepMs) {
        tick(stepMs);
        await settle();
      }
    },

    /** The call's result or its error, or undefined if it has neither after that long. */
    async outcomeOf(call, withinMs = 60_000) {
      let outcome;
      const keep = (value) => (outcome = { value });
      call.then(keep, keep);
      await settle();
      for (let ms = 0; !outcome && ms < withinMs; ms += 100) await pretend.pass(100);
      return outcome?.value;
    },
  };

  async function fetch(url, init) {
    const route = `${init.method} ${new URL(url).pathname.replace('/api', '')}`;
    const request = { ...init, url, route, atMs: Date.now() - startedAtMs };
    pretend.sent.push(request);
    const replies = answers.get(route) ?? [refusal(404, 'ROUTE_NOT_FOUND')];
    const next = replies.length > 1 ? replies.shift() : replies[0];
    const reply = typeof next === 'function' ? await next(request) : next;
    return reply instanceof Response ? reply : Response.json(reply);
  }

  beforeEach(() => {
    [answers, startedAtMs] = [new Map(), Date.now()];
    Object.assign(pretend, { sent: [], random: 0 });
    mock.method(Math, 'random', () => pretend.random);
  });
  return pretend;
}
