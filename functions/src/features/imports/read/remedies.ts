/** Where the operator is. One at the console is never told of a flag or a command. */
export type Via = 'command' | 'console';

/** The labels of the console's controls. It brings forward each one that a message names. */
export const controls = {
  columns: 'Columns',
  currency: 'Currency',
  defaultStock: 'Default stock',
  encoding: 'Encoding',
  keepAmounts: 'Keep the stored amounts',
  setStock: 'Set stock from this file',
  thousands: 'Thousands mark',
  zeroUsers: 'Balances of zero… usernames',
} as const;

export const named = (control: keyof typeof controls): string => `“${controls[control]}”`;

const fieldNames: Record<string, string> = {
  sku: 'SKU',
  email: 'e-mail address',
  variant: 'size or variant',
  product: 'product it belongs to',
  image_url: 'picture',
  variant_image_url: 'variant’s picture',
  image_position: 'picture’s position',
  on_sale: 'on sale (yes or no)',
  in_stock: 'in stock (yes or no)',
  max_per_order: 'limit per order',
  max_per_product: 'limit per product',
};

/** What the console calls a field. */
export function fieldName(field: string): string {
  return fieldNames[field] ?? field.replaceAll('_', ' ').replace(/\d+$/, ' $&');
}

const columns = named('columns');

/** Each way out, in the command's words and then the console's. Most go on from "or" or "so". */
const remedies = {
  /** As a noun. */
  option: (control: keyof typeof controls, flag: string) => [flag, named(control)],
  defaultStock: () => ['pass --default-stock N', `fill in ${named('defaultStock')}`],
  setStock: () => ['pass --set-stock', `tick ${named('setStock')}`],
  encoding: () => ['pass --encoding NAME', `choose another ${named('encoding')}`],
  nameEncoding: () => ['with --encoding NAME', `under ${named('encoding')}`],
  thousands: (mark: string) => [
    `--thousands ${mark}`,
    `the ${mark === ',' ? 'comma' : 'dot'} as the ${named('thousands')}`,
  ],
  /** The verb that goes before `thousands`. */
  pass: () => ['Pass', 'Choose'],
  nameCurrency: () => ['its currency, as in --currency USD', `its ${named('currency')}`],
  checkCurrency: () => ['check --currency', `check the ${named('currency')}`],
  leaveCurrency: () => ['Leave out --currency', `Leave the ${named('currency')} as it was`],
  withCurrency: (code: string) => [`with --currency ${code}`, `in ${code}`],
  keepAmounts: () => ['Add --keep-amounts', `Tick ${named('keepAmounts')}`],
  zeroUsers: () => [
    'Pass --zero-users zero to set such balances to 0, or --zero-users keep to keep them',
    `Choose what becomes of the ${named('zeroUsers')}`,
  ],
  /** `quoted` is how the flag's value is written, for a heading that is known. */
  map: (field: string, quoted: string = `${field}=HEADING`) => [
    `pass --map ${quoted}`,
    `choose “${capital(fieldName(field))}” for it under ${columns}`,
  ],
  /** Goes on from a verb such as "choose". */
  withMap: (...fields: string[]) => [
    `with ${fields.map((field) => `--map ${field}=HEADING`).join(' ')}`,
    `under ${columns}`,
  ],
  mapped: (field: string) => [
    `--map ${field}`,
    `the choice of “${capital(fieldName(field))}” under ${columns}`,
  ],
  /** `quoted` is the heading, as `show` writes it. */
  ignore: (quoted: string) => [`pass --ignore ${quoted}`, `choose “Ignore” under ${columns}`],
  noIds: () => ['pass --map id= with no heading', `tick “Read no ids” under ${columns}`],
  swapped: () => [
    '--users and --items are swapped',
    'it belongs on the other tab: items on Items, and people on Buyers',
  ],
  /** The end of a sentence. The console cannot reset a shop. */
  orReset: () => [', or clear the sale with `rush-shop reset`', ''],
  finishReset: () => ['Run `rush-shop reset` again first', 'Whoever began it must finish it first'],
  again: () => ['run it again', 'import the file again'],
} satisfies Record<string, (...args: never[]) => [command: string, console: string]>;

type Remedies = typeof remedies;

export type Say = <Name extends keyof Remedies>(
  name: Name,
  ...args: Parameters<Remedies[Name]>
) => string;

export function sayFor(via: Via = 'command'): Say {
  return (name, ...args) => {
    const both = (remedies[name] as (...given: unknown[]) => [string, string])(...args);
    return both[via === 'command' ? 0 : 1];
  };
}

/** For a remedy that begins a sentence. */
export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
