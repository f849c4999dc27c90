import { hash } from 'node:crypto';
import { isoTime, minuteMs, secondMs, type Meta } from '../../engine/pure.js';
import { saleNumberOf } from '../sales/model.js';

// One event, by RFC 5545.

const maxLineOctets = 75;
const eventMs = 30 * minuteMs;
/** A revision is counted in seconds from here, which keeps it within the format's 32 bits. */
const revisionsFromMs = Date.UTC(2025, 0);

function stampOf(timeMs: number): string {
  return isoTime(timeMs).replace(/[-:]|\.\d+/g, '');
}

function escaped(text: string): string {
  return text
    .replace(/[\\;,]/g, '\\$&')
    .replace(/\r\n?|[\n\u2028\u2029]/g, '\\n')
    .replace(/\p{Cc}/gu, ' ');
}

/** The limit is in octets, and a character is never split. */
function folded(line: string): string {
  let [text, octets] = ['', 0];
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if (octets + size > maxLineOctets) [text, octets] = [`${text}\r\n `, 1];
    text += character;
    octets += size;
  }
  return `${text}\r\n`;
}

type Sale = Pick<Meta, 'saleId' | 'saleNumber' | 'title' | 'opensAtMs' | 'changedAtMs'>;

/** In a calendar, nothing else says whose sale it is. */
function subjectOf(title: string | null, name: string | null): string | null {
  if (!title || !name) return title ?? name;
  return title.toLowerCase().includes(name.toLowerCase()) ? title : `${name}: ${title}`;
}

/** A sale keeps its UID, so adding it again after the time has moved replaces the old event. */
export function openingEvent(
  sale: Sale,
  shop: { readonly name: string | null; readonly url: string },
  isChinese: boolean,
  nowMs: number,
): string | undefined {
  const { opensAtMs } = sale;
  if (opensAtMs === null) return undefined;
  const title = subjectOf(sale.title, shop.name);
  const summary = escaped(isChinese ? `${title ?? '抢购'}开售` : `${title ?? 'The sale'} opens`);
  const lines = [
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//Rush Shop//Opening//EN',
    'BEGIN:VEVENT',
    `UID:${hash('sha256', `${sale.saleId} ${saleNumberOf(sale)}`).slice(0, 32)}`,
    `SEQUENCE:${Math.max(0, Math.floor((sale.changedAtMs - revisionsFromMs) / secondMs))}`,
    `DTSTAMP:${stampOf(nowMs)}`,
    `DTSTART:${stampOf(opensAtMs)}`,
    `DTEND:${stampOf(opensAtMs + eventMs)}`,
    `SUMMARY:${summary}`,
    `DESCRIPTION:${escaped(shop.url)}`,
    `URL:${shop.url}`,
    'BEGIN:VALARM',
    'ACTION:DISPLAY',
    'TRIGGER:-PT15M',
    `DESCRIPTION:${summary}`,
    'END:VALARM',
    'END:VEVENT',
    'END:VCALENDAR',
  ];
  return lines.map(folded).join('');
}
