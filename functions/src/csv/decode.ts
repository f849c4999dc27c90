import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { guessCodePage } from './code-page.js';
import { Refusal, saveAsCsv, show } from './messages.js';

export interface Decoded {
  text: string;
  encoding: string;
  guessed: boolean;
}

const otherFormats: [signature: string, name: string][] = [
  ['\xd0\xcf\x11\xe0', 'an old Excel workbook (.xls) or one with a password'],
  ['\x1f\x8b', 'a gzip archive'],
  ['%PDF-', 'a PDF document'],
  ['{\\rtf', 'a rich text document'],
];

// UTF-32LE comes first because its mark begins with that of UTF-16LE.
const byteOrderMarks: [mark: string, encoding: string][] = [
  ['\xff\xfe\0\0', 'UTF-32LE'],
  ['\0\0\xfe\xff', 'UTF-32BE'],
  ['\xef\xbb\xbf', 'UTF-8'],
  ['\xff\xfe', 'UTF-16LE'],
  ['\xfe\xff', 'UTF-16BE'],
];

/** `naming` tells the operator where an encoding is named. */
export function decode(
  bytes: Buffer,
  named: string | undefined,
  naming: string = 'with --encoding NAME',
): Decoded | Refusal {
  if (named !== undefined && !isKnown(named)) {
    return new Refusal(
      `${show(named)} is not a known encoding. Use a name such as windows-1252, gbk or shift_jis.`,
    );
  }
  const head = bytes.toString('latin1', 0, 4096);
  const format = otherFormats.find(([signature]) => head.startsWith(signature));
  if (format) return new Refusal(`This is ${format[1]}, not CSV. ${saveAsCsv}`);

  const marked = byteOrderMarks.find(([mark]) => head.startsWith(mark))?.[1] ?? bareUtf16(head);
  if (marked) return decodeAs(bytes, marked, 'marked');
  if (isBinary(head)) return new Refusal(`This is binary data, not CSV text. ${saveAsCsv}`);
  if (isUtf8(bytes)) return decodeAs(bytes, 'UTF-8', 'marked');
  if (named !== undefined) return decodeAs(bytes, named, 'named', naming);

  const raw = bytes.toString('latin1');
  const guess = guessCodePage(raw, naming);
  if (typeof guess === 'string') return decodeAs(bytes, guess, 'guessed', naming);
  return new Refusal(guess.message, lineAt(raw, guess.offset));
}

// The library's own signature would narrow an unknown name to `never`.
function isKnown(encoding: string): boolean {
  return iconv.encodingExists(encoding);
}

function decodeAs(
  bytes: Buffer,
  encoding: string,
  how: 'marked' | 'named' | 'guessed',
  naming: string = '',
): Decoded | Refusal {
  const text = iconv.decode(bytes, encoding);
  const damage = encoding === 'UTF-8' && isUtf8(bytes) ? -1 : text.indexOf('\ufffd');
  if (damage >= 0) {
    const orName = how === 'marked' ? '' : `, or name its true encoding ${naming}`;
    return new Refusal(
      `This line is not valid ${encoding}. Save the file again as "CSV UTF-8"${orName}.`,
      lineAt(text, damage),
    );
  }
  if (/^\s*(<[?!a-z][^,;\t]*>|<\?xml|<html|\[\s*[{[]|\{\s*")/i.test(text.slice(0, 200))) {
    return new Refusal(`This is XML, HTML or JSON, not CSV. ${saveAsCsv}`);
  }
  // DOS programs end a text file with Ctrl-Z.
  return {
    text: text.endsWith('\x1a') ? text.slice(0, -1) : text,
    encoding,
    guessed: how === 'guessed',
  };
}

/** Digits and delimiters leave a zero in every other byte of UTF-16, and the side tells its order. */
function bareUtf16(head: string): string | undefined {
  let [even, odd] = [0, 0];
  for (let at = 0; at + 1 < head.length; at += 2) {
    if (head[at] === '\0') even += 1;
    if (head[at + 1] === '\0') odd += 1;
  }
  if (Math.max(even, odd) < head.length / 10) return undefined;
  if (odd > 4 * even) return 'UTF-16LE';
  return even > 4 * odd ? 'UTF-16BE' : undefined;
}

function isBinary(head: string): boolean {
  const controls = [...head].filter((byte) => byte < ' ' && !'\t\r\n\x1a\x1b'.includes(byte));
  return controls.length > 2 && controls.length > head.length / 20;
}

function lineAt(text: string, offset: number): number {
  const ends = /\r{0,2}\n|\r/g;
  let line = 1;
  while (ends.test(text) && ends.lastIndex <= offset) line += 1;
  return line;
}
