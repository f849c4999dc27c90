import type { Choices } from '../model.js';
import { paletteOf, type Scheme } from './palette.js';

type Styled = Pick<Choices, 'colour' | 'background' | 'typeface'>;

/** Faces that devices have already, since a font to download would hold up the first paint. */
export const faces = {
  serif: {
    '--display': "'Iowan Old Style','Palatino Linotype',Palatino,Georgia,'Songti SC',serif",
    '--display-weight': '400',
  },
  sans: { '--display': 'system-ui,sans-serif', '--display-weight': '700' },
};

/** What the operator has left unset is not among these, so `shop/theme.css` still decides it. */
export function propertiesOf(look: Styled, scheme: Scheme): Record<string, string> {
  const palette = (look.colour ?? look.background) ? paletteOf(look, scheme) : {};
  const colours = Object.entries<string>(palette).map(
    ([name, value]) => [name === 'color-scheme' ? name : `--${name}`, value] as const,
  );
  return { ...Object.fromEntries(colours), ...(look.typeface && faces[look.typeface]) };
}

/** Empty for a look that changes nothing of the theme. */
export function styleOf(look: Styled): string {
  const [light, dark] = (['light', 'dark'] as const).map((scheme) =>
    Object.entries(propertiesOf(look, scheme))
      .map(([name, value]) => `${name}:${value}`)
      .join(';'),
  );
  return light ? `:root{${light}}@media (prefers-color-scheme:dark){:root{${dark}}}` : '';
}
