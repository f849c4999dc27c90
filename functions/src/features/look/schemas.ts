import { z } from 'zod';
import { edit, label, named, recordedChange, text } from '../../http/schemas.js';
import { maxIntroductionLength, maxLinkLength, maxNameLength, typefaces } from './model.js';
import { isColour } from './rules/colour.js';
import { isMailLink, isWebLink } from './rules/links.js';

const optional = z.string().nullable();
const picture = optional.describe("Under the API's address. It changes with the picture.");

const fields = {
  name: optional,
  introduction: optional,
  colour: optional.describe("The brand's, as `#rrggbb`"),
  background: optional,
  typeface: z.enum(typefaces).nullable().describe('Of the headings'),
  terms_url: optional,
  returns_url: optional,
  contact_url: optional,
  logo_url: picture,
  cover_url: picture,
};

export const look = named('Look', fields);

export const lookChange = recordedChange.extend({
  kind: z.literal('look'),
  set: z.object(fields).partial().describe('The fields that changed'),
});

const colour = z.string().refine(isColour, 'expected a colour such as #24443a').toLowerCase();
const link = text(maxLinkLength).trim();
const webLink = link.refine(isWebLink, 'expected an http or https address');

export const lookEdit = edit({
  name: label(maxNameLength).min(1).nullish(),
  introduction: text(maxIntroductionLength)
    .trim()
    .min(1)
    .refine((given) => !/[^\P{Cc}\t\r\n]/u.test(given), 'expected no control character')
    .nullish(),
  colour: colour.nullish(),
  background: colour.nullish(),
  typeface: z.enum(typefaces).nullish(),
  terms_url: webLink.nullish(),
  returns_url: webLink.nullish(),
  contact_url: link
    .refine(
      (given) => isWebLink(given) || isMailLink(given),
      'expected an http, https or mailto address',
    )
    .nullish(),
});
