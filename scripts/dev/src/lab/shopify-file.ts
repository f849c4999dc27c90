import { stringify } from 'csv-stringify/sync';

const sizes = ['XS', 'S', 'M', 'L', 'XL'];
const columns = [
  ...['Handle', 'Title', 'Body (HTML)', 'Status', 'Option1 Name', 'Option1 Value', 'Variant SKU'],
  ...['Variant Inventory Qty', 'Variant Price', 'Image Src', 'Image Position'],
];

/** Some products have SKUs, some none, and some one that all their sizes share. */
function productRows(n: number): Record<string, string | number>[] {
  const Handle = `shirt-${n}`;
  const picture = (position: number): Record<string, string | number> => ({
    'Image Src': `https://pictures.example.test/${n}-${3 - position}.jpg`,
    'Image Position': position,
  });
  const titled = {
    Title: `Shirt ${n}`,
    'Body (HTML)': `<p>Cotton &amp; linen, "no. ${n}".</p>\n<ul>\n<li>Wash cold</li>\n</ul>`,
    Status: n % 10 === 9 ? 'draft' : 'active',
    'Option1 Name': 'Size',
    ...picture(1),
  };
  const variants = sizes.map((size, at) => ({
    Handle,
    ...(at === 0 && titled),
    'Option1 Value': size,
    'Variant SKU': [`SH-${n}-${size}`, `'0${n}${at}`, '', `SH-${n}`][n % 4] ?? '',
    'Variant Inventory Qty': 1 + at,
    'Variant Price': `${10 + (n % 90)}.${at}5`,
  }));
  return [...variants, { Handle, ...picture(2) }];
}

function allRows(variants: number): Record<string, string | number>[] {
  return Array.from({ length: variants / sizes.length }, (_, n) => productRows(n)).flat();
}

/** A product export with that many variants, five to a product. */
export function shopifyFile(variants: number, order?: 'shuffled'): string {
  const ranked = allRows(variants).map((row, n) => ({ row, rank: order ? Math.random() : n }));
  const ordered = ranked.sort((a, b) => a.rank - b.rank).map(({ row }) => row);
  return stringify(ordered, { header: true, columns });
}

/** The same, as near that size as one more column can make it. */
export function shopifyFileOfSize(variants: number, bytes: number): string {
  const rows = allRows(variants);
  const withText = (length: number): string =>
    stringify(
      rows.map((row) => ({ ...row, 'SEO Description': ''.padEnd(length, 'Soft, light. ') })),
      { header: true, columns: [...columns, 'SEO Description'] },
    );
  const least = 10;
  return withText(least + Math.floor((bytes - withText(least).length) / rows.length));
}
