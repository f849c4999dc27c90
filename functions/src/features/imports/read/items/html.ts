import { compile, type SelectorDefinition } from 'html-to-text';

const selectors: SelectorDefinition[] = [
  { selector: 'a', options: { ignoreHref: true } },
  { selector: 'ul', options: { itemPrefix: '• ' } },
  { selector: 'hr', format: 'lineBreak' },
  { selector: 'blockquote', format: 'paragraph' },
  { selector: 'tr', format: 'block', options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } },
  ...['td', 'th'].map((selector) => ({
    selector,
    format: 'inlineSurround',
    options: { suffix: ' ' },
  })),
  ...['img', 'svg', 'iframe', 'title'].map((selector) => ({ selector, format: 'skip' })),
  ...[1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, format: 'paragraph' })),
];

// The converter recurses, so nesting must not be able to overflow the stack.
const options = { wordwrap: false as const, selectors, limits: { maxDepth: 200 } };

/** The parser's time grows with the square of the tags that are left open. */
const maxTags = 10_000;

function converter(preserveNewlines: boolean): (html: string) => string {
  const convert = compile({ ...options, preserveNewlines });
  return (html) => {
    const start = html.split('<', maxTags + 1).join('<');
    return convert(start) + (start.length < html.length ? '…' : '');
  };
}

export const htmlAsText = converter(false);
/** WordPress shows the line breaks in a product's HTML. */
export const htmlWithBreaksAsText = converter(true);
