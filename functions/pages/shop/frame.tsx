import type { ComponentProps, VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { Frame } from '../common/frame.js';
import { Logo } from '../common/logo.js';
import { useSignal } from '../common/signal.js';
import type { Look } from '../common/types.js';
import { look } from './look.js';
import { words } from './words.js';

/** The links open a tab of their own, so that a buyer who is in line stays in sight of their turn. */
function Footer({ name, terms_url, returns_url, contact_url }: Look): VNode | null {
  const links = [
    [words.terms, terms_url],
    [words.returns, returns_url],
    [words.contact, contact_url],
  ].filter(([, url]) => url) as [string, string][];
  if (!name && links.length === 0) return null;
  return (
    <footer class="foot">
      <div class="wrap row">
        {name && <p>{name}</p>}
        {links.length > 0 && (
          <nav aria-label={words.aboutShop}>
            {links.map(([label, url]) => (
              <a key={label} href={url} target={/^http/i.test(url) ? '_blank' : undefined}>
                {label}
              </a>
            ))}
          </nav>
        )}
      </div>
    </footer>
  );
}

/** A page between the shop's own header and footer. */
export function ShopFrame({ lead, ...frame }: ComponentProps<typeof Frame>): VNode {
  const shown = useSignal(look);
  // Signing in, far down a phone's page, leads to another page, which starts from its top.
  useLayoutEffect(() => () => scrollTo(0, 0), []);
  const logo = (shown.name ?? shown.logo_url) && <Logo url={shown.logo_url} name={shown.name} />;
  return (
    <>
      <Frame
        {...frame}
        lead={
          <>
            {logo}
            {lead}
          </>
        }
      />
      <Footer {...shown} />
    </>
  );
}
