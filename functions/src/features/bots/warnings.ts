import { randomUUID } from 'node:crypto';
import { turnstileNames } from '../../config.js';
import type { Warning } from '../../http/feature.js';
import { publicUrlOf } from '../../http/hosting.js';
import type { Call } from '../../http/route.js';
import { noKeys } from './check.js';
import { siteverify } from './turnstile.js';

/** Cloudflare's dummy token, which a real secret key refuses. */
const dummyToken = 'XXXX.DUMMY.TOKEN.XXXX';
const setKeys = `Set SHOP_TURNSTILE=on, ${turnstileNames.siteKey} and the secret ${turnstileNames.secretKey} as the manual says (docs/turnstile.md in the package), and deploy.`;

function warn(cause: string, remedy: string): Warning[] {
  const problem = `The bot check is keeping buyers out of the line, and from their sign-in links: ${cause}.`;
  return [{ code: 'bot_check', problem, remedy: `${remedy} Or turn bot_check off.` }];
}

export async function botWarnings({ req, services: { config }, meta }: Call): Promise<Warning[]> {
  if (!meta.botCheck) return [];
  if (!config.turnstile) return warn(noKeys, setKeys);
  const verdict = await siteverify(config.turnstile, dummyToken, randomUUID());
  if (verdict.kind === 'passed')
    return warn("its secret is one of Cloudflare's test keys", setKeys);
  if (verdict.kind === 'wrong_secret') return warn(verdict.reason, setKeys);
  if (verdict.kind === 'unreachable') return warn(verdict.reason, 'Check again in a minute.');
  const here = URL.parse(publicUrlOf(req, config));
  if (!here || config.turnstile.hostnames.includes(here.hostname)) return [];
  return warn(
    `it takes no token from pages at ${here.hostname}`,
    `If buyers use this address, add ${here.origin} to SHOP_ALLOWED_ORIGINS, and deploy.`,
  );
}
