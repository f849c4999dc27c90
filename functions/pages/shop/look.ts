import { noLook } from '../../lib/features/look/model.js';
import { styleOf } from '../../lib/features/look/rules/style.js';
import { lookView } from '../../lib/features/look/views.js';
import { get } from '../common/api.js';
import { Signal } from '../common/signal.js';
import type { Look, Sale } from '../common/types.js';
import { useLoad } from '../common/use-load.js';
import { words } from './words.js';

const inPage = document.querySelector<HTMLMetaElement>('meta[name=look]')?.content;

export const look = new Signal(inPage ? (JSON.parse(inPage) as Look) : lookView(noLook));

/** The page comes without its look if the database was slow. Only then is it asked for. */
export function useLateLook(): void {
  useLoad('look', async () => {
    if (inPage) return;
    look.set(await get<Look>('look'));
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styleOf(look.value));
    document.adoptedStyleSheets = [sheet];
  });
}

export function headingOf(sale: Sale | undefined, { name }: Look): string {
  return sale?.title ?? name ?? words.untitled;
}

export function tabTitleOf(sale: Sale | undefined, shown: Look): string {
  return [...new Set([headingOf(sale, shown), shown.name])].filter(Boolean).join(' · ');
}
