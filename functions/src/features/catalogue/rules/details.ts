import { hash } from 'node:crypto';
import { detailNames, detailsIn, maxUrlLength, type Details } from '../model.js';

/** A field that is undefined stays as it is, and null clears it. */
export type DetailsEdit = {
  readonly [Name in Exclude<keyof Details, 'onSale' | 'descriptionId'>]?: Details[Name] | null;
} & { readonly onSale?: boolean | null; readonly description?: string | null };

/** Each field of an edit, and its name in the API. */
export const wireNames: Record<keyof DetailsEdit, string> = {
  sku: 'sku',
  product: 'product',
  variant: 'variant',
  position: 'position',
  imageUrl: 'image_url',
  maxPerOrder: 'max_per_order',
  maxPerProduct: 'max_per_product',
  onSale: 'on_sale',
  weightGrams: 'weight_grams',
  description: 'description',
};

/** Variants that share a description share its document, which never changes. */
export function textId(text: string): string {
  return hash('sha256', text, 'hex').slice(0, 24);
}

export function withEdit(details: Details | undefined, edit: DetailsEdit): Details | undefined {
  const after = <T>(given: T | null | undefined, kept: T | undefined): T | undefined =>
    given === undefined ? kept : (given ?? undefined);
  const { description } = edit;
  return detailsIn({
    sku: after(edit.sku, details?.sku),
    product: after(edit.product, details?.product),
    variant: after(edit.variant, details?.variant),
    position: after(edit.position, details?.position),
    imageUrl: after(edit.imageUrl, details?.imageUrl),
    maxPerOrder: after(edit.maxPerOrder, details?.maxPerOrder),
    maxPerProduct: after(edit.maxPerProduct, details?.maxPerProduct),
    onSale: after(edit.onSale === true ? null : edit.onSale, details?.onSale),
    weightGrams: after(edit.weightGrams, details?.weightGrams),
    descriptionId: after(description && textId(description), details?.descriptionId),
  });
}

/** The part of the edit that would change these details. */
export function newsIn(details: Details | undefined, edit: DetailsEdit): DetailsEdit {
  const edited = withEdit(details, edit);
  const news: Record<string, unknown> = {};
  for (const name of detailNames) {
    const field = name === 'descriptionId' ? 'description' : name;
    if (edited?.[name] !== details?.[name]) news[field] = edit[field];
  }
  return news;
}

/** An https address, or a path on the shop itself. A browser reads `//x` and `/\x` as another host. */
export function isPictureUrl(text: string): boolean {
  if (text.length > maxUrlLength || /[\p{C}\\]/u.test(text)) return false;
  if (text.startsWith('/')) return /^\/[^/]/.test(text);
  if (!/^https:\/\/[^/]/i.test(text) || !URL.canParse(text)) return false;
  const { username, password } = new URL(text);
  return username + password === '';
}
