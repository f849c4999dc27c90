import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

// Nearly any bytes are valid Windows-1252 and many are valid GBK too, so validity cannot decide,
// and statistical detectors need more text than a few names give. Instead each word votes for the
// encoding in which it is spelled like a word. Strings named `raw` hold one byte a character.

export interface Doubt {
  message: string;
  offset: number;
}

const maxWords = 5_000;
const maxWordBytes = 400;

export function guessCodePage(raw: string, naming: string): 'Windows-1252' | 'GBK' | Doubt {
  const words = sampleWords(raw);
  const votes = { western: 0, chinese: 0, utf8: 0, none: 0 };
  for (const word of words.keys()) votes[vote(word)] += 1;

  const half = words.size / 2;
  if (votes.chinese >= half && votes.western <= votes.chinese / 10 && votes.utf8 < half) {
    if (!couldBeKorean(raw, [...words.keys()])) return 'GBK';
  }
  if (votes.western > half && votes.chinese <= votes.western / 20 && votes.utf8 === 0) {
    return 'Windows-1252';
  }
  const offset = [...words].find(([word]) => !isUtf8(bytesOf(word)))?.[1] ?? 0;
  const message =
    votes.utf8 > 0
      ? `This line is not UTF-8, but others seem to be. Retype it and save the file as "CSV UTF-8" or, if the whole file has one encoding, name it ${naming}.`
      : `The file is not UTF-8, and its encoding cannot be told from its text. Name it ${naming} (such as windows-1252, gbk or windows-1251), or save it as "CSV UTF-8".`;
  return { message, offset };
}

/** Distinct words with a byte beyond ASCII, each with its first offset. */
function sampleWords(raw: string): Map<string, number> {
  const words = new Map<string, number>();
  // The second byte of a GBK character may be any ASCII character from @ on.
  for (const { 0: word, index } of raw.matchAll(/[@-~\x80-\xff]+/g)) {
    if (!/[\x80-\xff]/.test(word) || words.has(word)) continue;
    words.set(word.slice(0, maxWordBytes), index);
    if (words.size === maxWords) break;
  }
  return words;
}

/** Neighbouring accents of Western languages, each pair of which is also one GBK character. */
const westernPairs = /[a-z](ç[ãõáéú]|[äöü]ß|ää|öö|é[éèâ]|[áéíóú]ñ|ñ[áéíóú]|[áéíóú]ð)|þ[óö][a-z]/i;

function vote(raw: string): 'western' | 'chinese' | 'utf8' | 'none' {
  const bytes = bytesOf(raw);
  const latin = iconv.decode(bytes, 'windows-1252');
  if (isUtf8(bytes) && /^[\p{sc=Han}@-~\xa0-\u017f’€]+$/u.test(bytes.toString())) return 'utf8';
  const [western, chinese] = [isWestern(latin), isChinese(raw)];
  if (western && (!chinese || westernPairs.test(latin))) return 'western';
  return chinese && !western ? 'chinese' : 'none';
}

function isWestern(word: string): boolean {
  if (/[^@-~À-ÿŒœŠšŽžŸ€£¥¢§©®™°±µ·«»¿¡–—‘’“”„…•½¼¾²³ºª´\xa0]|[^m]³/.test(word)) return false;
  if (/\p{Ll}[À-ÖØ-ÞŒŠŽŸ]|\p{Lu}{2}[à-öø-ÿ]{2}/u.test(word)) return false;
  return (word.match(/[^@-~]{2,}/g) ?? []).every((run) => {
    if (/^[äöüßéèàçñáíóú]+$|^[ÄÖÜ][ÄÖÜäöüß]+$/.test(run)) return true;
    if (run.length > 3) return false;
    // No everyday Chinese character has the bytes of these signs.
    if (/[€™–—‘’“”„…•\xa0]/.test(run)) return true;
    const oneCase = /^[¿¡«]?[ß-öø-ÿ]+[®»]?$|^[¿¡«]?[À-ÖØ-ß]+$|^Þ[áéíóúæö]|^Ää/.test(run);
    return oneCase && (/[a-z]{2}/i.test(word) || westernPairs.test(word));
  });
}

function isChinese(raw: string): boolean {
  // A word of Russian or Greek in its own code page: one capital at most, then small letters.
  if (/^[\xc0-\xff][\xe0-\xff]{3,}$/.test(raw)) return false;
  if (/[\ufffd\p{Co}]/u.test(iconv.decode(bytesOf(raw), 'gbk'))) return false;
  const characters = doubleBytes(raw);
  const everyday = characters.filter((pair) => /[\xa1\xa3\xb0-\xf7][\xa1-\xfe]/.test(pair));
  return everyday.length > 0 && everyday.length >= characters.length / 2;
}

/** Korean in EUC-KR is valid everyday GBK, but never uses the later half of the first bytes. */
function couldBeKorean(raw: string, words: string[]): boolean {
  const characters = [...new Set(words.flatMap(doubleBytes))];
  if (characters.some((pair) => pair >= '\xc9')) return false;
  // A few Chinese names may avoid that half by chance, so a short text needs a second sign: spaces
  // between words, or the surnames Kim, Lee, Park, Choi and Jung.
  const surname = /^(\xb1\xe8|\xc0\xcc|\xb9\xda|\xc3\xd6|\xc1\xa4)/;
  return (
    characters.length >= 16 ||
    /[\xa1-\xfe]{4} [\xa1-\xfe]{4}/.test(raw) ||
    words.some((word) => surname.test(word))
  );
}

function doubleBytes(raw: string): string[] {
  return raw.match(/[\x81-\xfe]./g) ?? [];
}

function bytesOf(raw: string): Buffer {
  return Buffer.from(raw, 'latin1');
}
