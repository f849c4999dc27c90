import type { Check } from '../common/types.js';
import { hashOf } from './place.js';

/** In order, each with its name and what it is for. */
export const steps = {
  products: [
    'Products',
    'Drop in the export from your shop. You see what was understood before anything is saved.',
  ],
  look: ['Look', 'Give the storefront your name, logo and colours.'],
  selling: ['Time and selling', 'Say when it opens, who gets the stock, and how they pay.'],
  preview: ['Preview', 'This is the storefront as buyers will see it.'],
  rehearsal: [
    'Rehearsal',
    'Send pretend buyers at a copy of your shop. Your stock, orders and mail stay as they are.',
  ],
  checklist: ['Checklist', 'Each line is read from the shop as it is now.'],
} as const;

export type Step = keyof typeof steps;
export const stepNames = Object.keys(steps) as Step[];

export function stepHash(step: Step): string {
  return hashOf('Setup', { step });
}

/** Each check's name, and the step or other view where it is put right. */
export const checkPlaces: Record<Check['code'], [name: string, hash: string]> = {
  stock: ['Stock', stepHash('products')],
  prices: ['Prices', hashOf('Items')],
  currency: ['Currency', stepHash('selling')],
  look: ['Look', stepHash('look')],
  opening: ['Opening', stepHash('selling')],
  sign_in: ['Signing in', stepHash('selling')],
  payment: ['Paying', stepHash('selling')],
  delivery: ['Addresses', stepHash('selling')],
  mail: ['Mail', hashOf('Mail')],
};

export function stateOf(checks: readonly Check[], code: Check['code']): Check['state'] | undefined {
  return checks.find((check) => check.code === code)?.state;
}
