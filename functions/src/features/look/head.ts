import { oneEach } from '../../engine/index.js';
import { escape } from '../../http/html.js';
import type { Dressing } from '../../http/storefront.js';
import type { Look } from './model.js';
import { propertiesOf, styleOf } from './rules/style.js';
import { lookView } from './views.js';

/** Apps cut a description off well before this. */
const maxDescriptionLength = 200;

export interface SharedProduct {
  readonly key: string;
  readonly name: string;
  readonly description: string | undefined;
  readonly imageUrl: string | undefined;
}

export interface Shown {
  readonly look: Look;
  readonly saleTitle: string | null;
  readonly product?: SharedProduct;
  /** As the visitor knows it. */
  readonly apiUrl: string;
}

const styleFor = oneEach<Look, string>(styleOf);

/** A phone's browser gives its own bars this colour. */
const tintsFor = oneEach((look: Look) =>
  (['light', 'dark'] as const).flatMap((scheme) => {
    const page = propertiesOf(look, scheme)['--page'];
    const media = `(prefers-color-scheme: ${scheme})`;
    return page ? `<meta name="theme-color" media="${media}" content="${page}">` : [];
  }),
);

function summaryOf(text: string): string {
  const letters = [...text.replace(/\s+/g, ' ').trim()];
  const isLong = letters.length > maxDescriptionLength;
  return isLong ? `${letters.slice(0, maxDescriptionLength - 1).join('')}…` : letters.join('');
}

/** The storefront's title, the preview of a link to it, and the look itself for its script. */
export function dressingOf({ look, saleTitle, product, apiUrl }: Shown): Dressing {
  const view = lookView(look);
  const names = [...new Set([product?.name ?? saleTitle, look.name ?? saleTitle])].filter(Boolean);
  const heading = names[0] ?? 'Rush Shop';
  const description = summaryOf(product?.description ?? look.introduction ?? '');
  // The apps that draw previews draw no SVG.
  const picture = [product?.imageUrl, view.cover_url, view.logo_url].find(
    (url) => url && !/\.svg($|[?#])/i.test(url),
  );
  const image = picture?.startsWith('/') ? apiUrl + picture : picture;
  const query = product ? `?${new URLSearchParams({ product: product.key }).toString()}` : '';
  const tags = {
    description,
    'og:type': 'website',
    'og:site_name': look.name,
    'og:title': heading,
    'og:description': description,
    'og:url': `${apiUrl}/shop/${query}`,
    'og:image': image,
    'twitter:card': image && picture !== view.logo_url ? 'summary_large_image' : 'summary',
    'twitter:title': heading,
    'twitter:description': description,
    'twitter:image': image,
  };
  const metas = Object.entries(tags).flatMap(([name, content]) => {
    const attribute = name.startsWith('og:') ? 'property' : 'name';
    return content ? `<meta ${attribute}="${name}" content="${escape(content)}">` : [];
  });
  const data = `<meta name="look" content="${escape(JSON.stringify(view))}">`;
  const title = `<title>${escape(names.join(' · ') || heading)}</title>`;
  return {
    head: [title, ...metas, ...tintsFor(look), data].join('\n'),
    iconPath: view.logo_url,
    style: styleFor(look),
  };
}
