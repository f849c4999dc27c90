import { useEffect, useMemo, useState } from 'preact/hooks';
import { slots, type Slot } from '../../lib/features/look/model.js';
import { isColour } from '../../lib/features/look/rules/colour.js';
import { isMailLink, isWebLink } from '../../lib/features/look/rules/links.js';
import { write } from '../common/api.js';
import type { Look } from '../common/types.js';

export type Typed = Exclude<keyof Look, `${Slot}_url`>;

/** People leave out the `#`, the `https://` and the `mailto:`. */
function valueOf(name: Typed, typed: string): string | null {
  const text = typed.trim();
  if (text === '') return null;
  if (name === 'colour' || name === 'background') {
    const digits = text.replace(/^#/, '').toLowerCase();
    return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
  }
  if (!name.endsWith('_url') || /^[a-z]+:/i.test(text)) return text;
  if (/^[^/]+@/.test(text)) return `mailto:${text}`;
  return /^[^/.]+\.[^/.]/.test(text) ? `https://${text}` : text;
}

function faultOf(name: Typed, value: string | null): string | undefined {
  if (value === null) return undefined;
  if (name === 'colour' || name === 'background') {
    return isColour(value) ? undefined : 'Give a colour such as #24443a.';
  }
  if (!name.endsWith('_url') || isWebLink(value)) return undefined;
  if (name !== 'contact_url') return 'Give a web address, such as https://example.com/terms.';
  return isMailLink(value) ? undefined : 'Give an e-mail address or a web address.';
}

function useAddress(picture: Blob | null | undefined): string | null | undefined {
  const url = useMemo(() => picture && URL.createObjectURL(picture), [picture]);
  useEffect(() => () => void (url && URL.revokeObjectURL(url)), [url]);
  return url;
}

export interface LookDraft {
  /** As it would be if it were saved now, leaving out what is not valid yet. */
  readonly look: Look;
  readonly isChanged: boolean;
  readonly textOf: (name: Typed) => string;
  readonly problemOf: (name: Typed) => string | undefined;
  readonly type: (name: Typed, text: string) => void;
  readonly choose: (slot: Slot, picture: Blob | null) => void;
  readonly save: () => Promise<void>;
}

/** Only what was touched is held and sent, so that another manager's change to the rest stands. */
export function useLookDraft(loaded: Look): LookDraft {
  const [saved, setSaved] = useState(loaded);
  const [typed, setTyped] = useState<Partial<Record<Typed, string>>>({});
  const [pictures, setPictures] = useState<Partial<Record<Slot, Blob | null>>>({});
  const edits = (Object.entries(typed) as [Typed, string][]).map(
    ([name, text]) => [name, valueOf(name, text)] as const,
  );
  const valid = Object.fromEntries(edits.filter((edit) => !faultOf(...edit)));
  const [logo_url = saved.logo_url, cover_url = saved.cover_url] = [
    useAddress(pictures.logo),
    useAddress(pictures.cover),
  ];

  async function save(): Promise<void> {
    let look = saved;
    if (edits.length > 0) look = await write('PATCH', 'admin/look', Object.fromEntries(edits));
    for (const slot of slots) {
      const [picture, path] = [pictures[slot], `admin/look/${slot}`];
      if (picture === undefined) continue;
      look = await (picture ? write<Look>('POST', path, picture) : write<Look>('DELETE', path));
    }
    setSaved(look);
    // What was changed while it was being sent is still to be saved.
    setTyped((now) => (now === typed ? {} : now));
    setPictures((now) => (now === pictures ? {} : now));
  }

  return {
    look: { ...saved, ...valid, logo_url, cover_url },
    isChanged: edits.length > 0 || Object.keys(pictures).length > 0,
    textOf: (name) =>
      typed[name] ?? saved[name]?.replace(name === 'contact_url' ? /^mailto:/ : /^/, '') ?? '',
    problemOf: (name) => faultOf(name, valueOf(name, typed[name] ?? '')),
    type: (name, text) => setTyped((old) => ({ ...old, [name]: text })),
    choose: (slot, picture) => setPictures((old) => ({ ...old, [slot]: picture })),
    save,
  };
}
