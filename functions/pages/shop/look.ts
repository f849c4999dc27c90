import { noLook } from '../../lib/features/look/model.js';
import { styleOf } from '../../lib/features/look/rules/style.js';
import { lookView } from '../../lib/features/look/views.js';
import { get } from '../common/api.js';
import { Signal, useSignal } from '../common/signal.js';
import type { Look, Sale } from '../common/types.js';
import { useLoad } from '../common/use-load.js';
import { openName, previewKey } from './address.js';
import { words } from './words.js';

const servedTitle = document.title;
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

/** As the server wrote it, so that a bookmark or a shared tab names what its address opens. */
export function useTabTitle(sale: Sale | undefined): string {
  const [shown, product] = [useSignal(look), useSignal(openName)];
  if (!sale) return servedTitle;
  const heading = product || headingOf(sale.hidden && !previewKey ? undefined : sale, shown);
  const shop = shown.name ?? (product && sale.title);
  return [...new Set([heading, shop])].filter(Boolean).join(' · ');
}
