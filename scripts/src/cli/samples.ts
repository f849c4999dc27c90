import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SaleEdit } from '#functions/shop';
import type { WholeLook } from '#functions/store';
import type { FileOptions } from '../import/files.js';
import { dropItems, dropPictures, sampleItems, sampleUsers } from '../paths.js';

export interface Sample {
  readonly files: FileOptions;
  readonly settings?: SaleEdit;
  readonly look?: () => WholeLook;
  /** From when it is loaded. */
  readonly opensInMs?: number;
}

/** What a shop with no files and no data starts with. */
export const plainSample: Sample = { files: { users: sampleUsers, items: sampleItems } };

/** `--sample`. */
export const samples = {
  drop: {
    files: { users: sampleUsers, items: dropItems, currency: 'USD' },
    opensInMs: 45_000,
    look: () => ({
      name: 'Fieldnote',
      introduction:
        'Waxed cotton, wool and enamel for the cold end of the year. Made in one small run: when it has gone, it has gone.',
      colour: '#a8431f',
      background: '#fbf7f0',
      termsUrl: 'https://example.com/terms',
      returnsUrl: 'https://example.com/returns',
      contactUrl: 'mailto:hello@example.com',
      logo: readFileSync(join(dropPictures, 'logo.svg')),
      cover: readFileSync(join(dropPictures, 'cover.svg')),
    }),
    settings: {
      title: 'Fieldnote autumn drop',
      maxCartUnits: 4,
      paymentWindowSeconds: 10 * 60,
      line: { turnSeconds: 120, perMinute: 300 },
      signUp: true,
      payment: 'stripe',
      shippingCountries: ['US', 'CA', 'GB', 'DE', 'CN'],
    },
  },
} satisfies Record<string, Sample>;
