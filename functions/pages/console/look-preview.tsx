import type { VNode } from 'preact';
import { contrastOf } from '../../lib/features/look/rules/colour.js';
import { paletteOf, type Scheme } from '../../lib/features/look/rules/palette.js';
import { propertiesOf } from '../../lib/features/look/rules/style.js';
import { get } from '../common/api.js';
import { productNameOf } from '../common/format.js';
import { Logo } from '../common/logo.js';
import { money } from '../common/money.js';
import { Picture, pictureUrl } from '../common/picture.js';
import type { AdminItem, Look, Sale } from '../common/types.js';
import { useLoad } from '../common/use-load.js';

/** Near enough to `shop/theme.css`, which a shop keeps until it picks a colour. */
const themeColours = { colour: '#24443a', background: '#faf8f3' };

export function withColours(look: Look): Look {
  return (look.colour ?? look.background) ? look : { ...look, ...themeColours };
}

async function loadTwoProducts(): Promise<AdminItem[]> {
  const items = await get<AdminItem[]>('admin/items?limit=50');
  const onSale = items.filter((item) => item.on_sale !== false);
  return [...new Map(onSale.map((item) => [item.product ?? item.id, item])).values()].slice(0, 2);
}

interface PhoneProps {
  readonly look: Look;
  readonly sale: Sale;
  readonly scheme: Scheme;
  readonly items: readonly AdminItem[];
}

function Phone({ look, sale, scheme, items }: PhoneProps): VNode {
  const style = propertiesOf({ ...withColours(look), typeface: look.typeface ?? 'serif' }, scheme);
  const palette = paletteOf(withColours(look), scheme);
  const ratio = (a: string, b: string): string => `${Math.floor(contrastOf(a, b) * 10) / 10}`;
  const links = { Terms: look.terms_url, Returns: look.returns_url, Contact: look.contact_url };
  return (
    <figure>
      <div class="look-phone" style={style} role="img" aria-label={`The shop in ${scheme} mode`}>
        <div class="look-top">
          <Logo url={look.logo_url} name={look.name} />
          <span class="look-pill">Sign in</span>
        </div>
        {look.cover_url && <img class="look-cover" alt="" src={pictureUrl(look.cover_url)} />}
        <div class="look-billing">
          <strong>{sale.title ?? look.name ?? 'Rush Shop'}</strong>
          {look.introduction && <p>{look.introduction}</p>}
          <u>Add to calendar</u>
        </div>
        <div class="look-products">
          {items.map((item) => (
            <div key={item.id}>
              <Picture url={item.image_url} />
              <b>{productNameOf(item)}</b>
              {money(item.price)}
            </div>
          ))}
          <span class="look-pill filled">Add to cart</span>
        </div>
        <div class="look-foot">
          {Object.entries(links).map(([label, url]) => url && <u key={label}>{label}</u>)}
        </div>
      </div>
      <figcaption>
        <strong>{scheme === 'light' ? 'Light mode' : 'Dark mode'}</strong>
        <small>
          Contrast: text {ratio(palette.text, palette.page)}, links{' '}
          {ratio(palette.accent, palette.page)}, buttons {ratio(palette['on-fill'], palette.fill)}
        </small>
      </figcaption>
    </figure>
  );
}

export function LookPreview({ look, sale }: Pick<PhoneProps, 'look' | 'sale'>): VNode {
  const items = useLoad('products', loadTwoProducts).data ?? [];
  const { page, accent, 'color-scheme': scheme } = paletteOf(withColours(look), 'light');
  const remarks = [
    look.background && page !== look.background && `The background becomes ${page}.`,
    look.colour && accent !== look.colour && `Links use ${accent}, a shade of your colour.`,
    scheme === 'dark' && 'With a dark background, the shop is dark in both modes.',
  ];
  return (
    <section class="card stack look-preview" aria-label="Preview">
      <div class="row">
        <h2>Preview</h2>
        <a href="../shop/" target="_blank">
          Open the shop
        </a>
      </div>
      <div class="look-phones">
        <Phone look={look} sale={sale} items={items} scheme="light" />
        <Phone look={look} sale={sale} items={items} scheme="dark" />
      </div>
      <p class="muted">
        Whatever you pick, shades are adjusted until text has a contrast of at least 4.5 (WCAG AA).{' '}
        {remarks.filter(Boolean).join(' ')}
      </p>
    </section>
  );
}
