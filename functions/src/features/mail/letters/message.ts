import type { Config } from '../../../config.js';
import { noLook, type Look } from '../../look/model.js';
import type { SaleSettings } from '../../sales/model.js';
import { senderIn, type Sender } from '../../sales/sender.js';
import { asHtml, asText } from './layout.js';
import type { Letter } from './letters.js';

export interface Message {
  /** The same on every try, so that an inbox can drop a repeat. */
  readonly messageId: string;
  readonly date: Date;
  readonly from: Sender;
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly html: string;
}

export interface Envelope {
  /** No other message's. */
  readonly id: string;
  readonly to: string;
  readonly atMs: number;
}

/** A mail program would decode `=?…?=` in a header, so a title's is broken up to stay as it reads. */
function asHeader(text: string): string {
  return text.replaceAll('=?', '=\u200b?');
}

export function messageOf(
  letter: Letter,
  { id, to, atMs }: Envelope,
  sale: Pick<SaleSettings, 'title' | 'mailFrom'>,
  { projectId }: Pick<Config, 'projectId'>,
  look: Look = noLook,
): Message {
  const sender = senderIn(sale.mailFrom ?? '');
  if (!sender) throw new Error('The shop has no address to send mail from');
  const { name } = look;
  const title = sale.title ?? name ?? (sender.name || 'Rush Shop');
  return {
    // The sender's domain could change between tries, and the project's cannot.
    messageId: `<${id}@${projectId}.firebaseapp.com>`,
    date: new Date(atMs),
    from: { name: asHeader(sender.name || (name ?? title)), address: sender.address },
    to,
    subject: asHeader(`${letter.heading} · ${title}`),
    text: asText(letter, name ?? title, look),
    html: asHtml(letter, name ?? title, look),
  };
}

export function storefrontAt(apiUrl: string): string {
  return `${apiUrl}/shop/`;
}
