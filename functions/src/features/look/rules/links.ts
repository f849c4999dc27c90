// A browser would drop or escape these, and so open something else than the operator saw.
const hasOddCharacter = (text: string): boolean => /[\s\p{C}\\]/u.test(text);

export function isWebLink(text: string): boolean {
  if (hasOddCharacter(text) || !/^https?:\/\/[^/]/i.test(text)) return false;
  try {
    const { username, password } = new URL(text);
    return !username && !password;
  } catch {
    return false;
  }
}

export function isMailLink(text: string): boolean {
  return !hasOddCharacter(text) && /^mailto:[^@?/:]+@[^@?/:]+(\?.*)?$/i.test(text);
}
