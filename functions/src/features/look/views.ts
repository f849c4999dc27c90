import type { z } from 'zod';
import type { Look, LookChange } from './model.js';
import type { look } from './schemas.js';

export type LookReply = z.infer<typeof look>;

const urlOf = (file: string | null): string | null => file && `/look/${file}`;

export function lookView(look: Look): LookReply {
  return {
    name: look.name,
    introduction: look.introduction,
    colour: look.colour,
    background: look.background,
    typeface: look.typeface,
    terms_url: look.termsUrl,
    returns_url: look.returnsUrl,
    contact_url: look.contactUrl,
    logo_url: urlOf(look.logo),
    cover_url: urlOf(look.cover),
  };
}

/** The fields that did not change are undefined, and so are left out of the JSON. */
export function lookChangeView({ set }: LookChange): { set: Partial<LookReply> } {
  return { set: lookView(set as Look) };
}
