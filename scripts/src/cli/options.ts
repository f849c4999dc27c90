import { InvalidArgumentError, Option, type Command } from 'commander';
import { isCurrency, maxStock } from '#functions/shop';

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

export const maxPort = 65_535;
export const portNumber = wholeNumber(1, maxPort);

function currencyCode(text: string): string {
  if (isCurrency(text.toUpperCase())) return text.toUpperCase();
  throw new InvalidArgumentError('Give an ISO 4217 code, such as USD or EUR.');
}

/** How to read a CSV file that does not say. */
export function withReadOptions(command: Command): Command {
  return command
    .option('--encoding <name>', 'for files that are not Unicode, such as gbk or windows-1250')
    .option('--thousands <char>', 'the thousands separator, where 1.000 would be ambiguous')
    .option(
      '--map <field=heading>',
      "a field's column, as in price=Cost; repeat it for more fields",
      (pair: string, earlier: string[] = []) => [...earlier, pair],
    );
}

/** The options of the two commands that import CSV files. */
export function withFileOptions(command: Command): Command {
  command
    .option('--users <file>', 'CSV of id,username,password,balance')
    .option('--items <file>', "CSV of id,price,stock, or a shop's export of its products")
    .option(
      '--currency <code>',
      "sets the shop's currency, so that amounts may be like 24.50",
      currencyCode,
    )
    .option('--keep-amounts', "with --currency: the shop's stored amounts are in its minor unit")
    .option(
      '--default-stock <count>',
      'for items whose stock is not given',
      wholeNumber(0, maxStock),
    )
    .addOption(
      new Option('--missing <how>', 'for items that the file lacks (default: keep)').choices([
        'keep',
        'off-sale',
      ]),
    );
  return withReadOptions(command)
    .option(
      '--ignore <heading>',
      'a column to pass over, such as one that stops the import; repeat it for more',
      (heading: string, earlier: string[] = []) => [...earlier, heading],
    )
    .addOption(
      new Option(
        '--zero-users <how>',
        'for a zero… user with a balance: make it zero, or keep it',
      ).choices(['zero', 'keep']),
    )
    .option('--fast-hashes', 'cheap password hashes, for tests and benchmarks; local shops only');
}
