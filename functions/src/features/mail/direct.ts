import type { Request } from 'express';
import { mailNames } from '../../config.js';
import { oneEach, Refusal } from '../../engine/index.js';
import type { Services } from '../../http/feature.js';
import type { Call } from '../../http/route.js';
import { logSparingly } from '../../log.js';
import { lookOf } from '../look/queries.js';
import type { Failure } from '../notices/model.js';
import type { Letter } from './letters/letters.js';
import { messageOf, type Envelope } from './letters/message.js';
import type { Language } from './model.js';
import type { Smtp } from './smtp.js';

// Mail that its asker is waiting for. The API sends it at once, and nothing of it is stored.

/** Undefined if the request names neither language, as most programs' do not. */
export function languageAskedBy(req: Request): Language | undefined {
  if (!/\b(en|zh)\b/i.test(req.headers['accept-language'] ?? '')) return undefined;
  return req.acceptsLanguages('en', 'zh') === 'zh' ? 'zh' : 'en';
}

export function checkMailIsOn({ services: { config }, meta }: Call): Refusal | undefined {
  if (!config.smtpUrl) return new Refusal('MAIL_OFF', `the secret ${mailNames.smtpUrl} is not set`);
  return meta.mailFrom ? undefined : new Refusal('MAIL_OFF', 'the setting mail_from is not set');
}

export const smtpOf = oneEach(async ({ config }: Services): Promise<Smtp> => {
  const { Smtp } = await import('./smtp.js');
  return new Smtp(config.smtpUrl ?? '', { isLocal: config.isLocal, pool: false });
});

export async function sendNow(
  { services, meta, deadlineMs }: Call,
  letter: Letter,
  envelope: Omit<Envelope, 'atMs'>,
): Promise<Failure | undefined> {
  const atMs = services.store.clock.now();
  const look = await lookOf(services.store, meta);
  const message = messageOf(letter, { ...envelope, atMs }, meta, services.config, look);
  return (await smtpOf(services)).send(message, deadlineMs - Date.now());
}

/** The server's words may hold a buyer's address, which no log should. */
export function logFailures(about: string, failures: readonly Failure[]): void {
  const error = failures.at(-1)?.error.replace(/\S+@\S+/g, '<address>');
  logSparingly('mail_failed', { about, count: failures.length, error });
}

export function refusalFor({ kind }: Failure, detail?: string): Refusal {
  return kind === 'refused'
    ? new Refusal('MAIL_REFUSED', detail)
    : new Refusal('MAIL_UNAVAILABLE', detail, 30);
}
