import type { CsvRecord } from '../../../../csv/records.js';
import { variantFields } from '../columns.js';
import type { Table } from '../table.js';
import { everyChoice } from './choices.js';
import { attributeNameColumn } from './woocommerce-columns.js';

interface Attribute {
  /** Its name or, in a file without names, its number. A parent may number it differently. */
  readonly key: string;
  readonly values: string[];
}

/** One thing that a variation sells. */
export interface Offer {
  readonly variant: string;
  /** Among its product's, from 1. */
  readonly position?: number;
  /** It is one of several that the variation stands for, and so has no stock of its own. */
  readonly isAny?: boolean;
}

/** What a buyer chooses among a product's variations. */
export class Choices {
  private readonly columns: { values: number; name: number }[];
  private readonly parsed = new Map<CsvRecord, Attribute[]>();

  constructor({ layout: { header, positions } }: Table) {
    this.columns = variantFields
      .flatMap((field) => positions.get(field) ?? [])
      .map((at) => ({ values: at, name: attributeNameColumn(header?.cells ?? [], at) }));
  }

  /** What each of a product's variations sells, whatever order their rows are in. */
  offersOf(variations: CsvRecord[], parent: CsvRecord | undefined): Map<CsvRecord, Offer[]> {
    const all = variations.flatMap((record) =>
      this.of(record, parent).map((choice, _, { length }) => ({
        record,
        variant: choice.join(' / '),
        rank: parent ? this.rankOf(choice, record, parent) : '',
        isAny: length > 1,
      })),
    );
    // "Blue, S" is sold by its own variation, if it has one, and not by "Blue, any size" too.
    const kept = [...Map.groupBy(all, ({ variant }) => variant).values()].flatMap((same) => {
      const own = same.filter(({ isAny }) => !isAny);
      return own.length > 0 ? own : same.slice(0, 1);
    });
    const ranks = [...new Set(kept.map(({ rank }) => rank))].sort();
    const positions = new Map(ranks.length > 1 ? ranks.map((rank, n) => [rank, n + 1]) : []);
    const offers = new Map(variations.map((record) => [record, [] as Offer[]]));
    for (const { record, rank, ...offer } of kept) {
      offers.get(record)?.push({ ...offer, position: positions.get(rank) });
    }
    return offers;
  }

  /**
   * The values of each thing that a variation sells. An attribute with a name and no value is "any"
   * of the parent's, so there may be several, or none if the parent does not list them.
   */
  private of(variation: CsvRecord, parent: CsvRecord | undefined): string[][] {
    const lists = this.attributesOf(variation).map(({ key, values }) =>
      values.length > 0 ? [values.join(', ')] : this.listed(parent, key),
    );
    return (lists.every((list) => list.length > 0) && everyChoice(lists)) || [];
  }

  /** Sorts as the parent lists its values, with any that it does not list last. */
  private rankOf(choice: string[], variation: CsvRecord, parent: CsvRecord): string {
    const keys = this.attributesOf(variation).map(({ key }) => key);
    return this.attributesOf(parent)
      .map(({ key, values }) => values.indexOf(choice[keys.indexOf(key)] ?? ''))
      .map((place) => (place < 0 ? '~' : String(place).padStart(6, '0')))
      .join();
  }

  private listed(parent: CsvRecord | undefined, key: string): string[] {
    return (parent && this.attributesOf(parent).find((each) => each.key === key)?.values) ?? [];
  }

  private attributesOf(record: CsvRecord): Attribute[] {
    const attributes =
      this.parsed.get(record) ??
      this.columns.flatMap((column, n) => {
        const name = record.cells[column.name]?.trim().toLowerCase() ?? '';
        const values = (record.cells[column.values] ?? '')
          // A list has a space after each comma, and a size such as 7,5 has none.
          .split(/(?<!\\),(?!(?<=\d,)\d)/)
          .map((value) => value.trim().replace(/\\+,/g, ','))
          .filter(Boolean);
        return name || values.length > 0 ? { key: name || String(n), values } : [];
      });
    this.parsed.set(record, attributes);
    return attributes;
  }
}
