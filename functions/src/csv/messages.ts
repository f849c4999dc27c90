/** Why a file, a row or a cell cannot be used, with the way out. */
export class Refusal {
  constructor(
    readonly message: string,
    readonly line?: number,
  ) {}
}

/** Users' text must not be able to move the cursor or reverse a line in a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const maxShownLength = 40;

export function show(text: string, maxLength = maxShownLength): string {
  const start = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  return `"${printable(start.toWellFormed()).replace(/\p{Cf}/gu, '[invisible]')}"`;
}

export function showNumber(value: number): string {
  return value.toLocaleString('en-US');
}

export const saveAsCsv = 'Save the sheet as "CSV UTF-8" and use that file.';
