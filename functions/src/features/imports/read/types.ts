import type { Refusal } from '../../../csv/messages.js';
import type { Skipped } from '../../../csv/notes.js';
import type { FileItem } from '../../catalogue/rules/items.js';
import type { Decision, FieldMap } from './columns.js';
import type { Via } from './remedies.js';

export interface GivenFile {
  /** What problems call it. */
  readonly name: string;
  /** Or why it could not be had. */
  readonly bytes: Buffer | Refusal;
}

export interface UserRow {
  line: number;
  /** Left out in a list of members, who are known by their `email`. */
  id?: number;
  username: string;
  /** Empty for one who signs in with their `email`. */
  password: string;
  email?: string;
  balance: number;
}

/** A field is undefined if the file has no column for it, and null if its cell is blank. */
export interface ItemRow extends Omit<FileItem, 'id'> {
  readonly line: number;
  /** Left out if the row is known only by its SKU, its product and variant, or its name. */
  readonly id?: number;
  /** The id is from a column of SKUs. */
  readonly idIsSku?: true;
  /** Its other fields only say which item it is. */
  readonly onlyStock?: true;
  /** Its stock of 0 only stands in for a count that the file lacks, and replaces no real one. */
  readonly isUncounted?: true;
}

export interface Problem {
  file: string;
  /** The physical line, from 1. Absent when the problem is with the file as a whole. */
  line?: number;
  /** The cause and the way out. Safe to print, and never holds a password. */
  message: string;
}

export interface FileColumn {
  /** What `map` and `ignore` call it: its heading or, if that is blank or shared, `column 3`. */
  name: string;
  heading: string;
  /** A few of its values, cut short. None if they may be passwords. */
  samples: string[];
  /** `ignored` is by `ignore`, and `unused` by default. An `undecided` one stops the import. */
  use: 'read' | 'ignored' | 'unused' | 'undecided';
  /** Those that it feeds. A name may also be what groups the variants. */
  fields: string[];
  /** What an undecided one seems to settle. */
  decides?: Decision;
}

/** How the file was read, for the operator to check. Every string is safe to print. */
export interface Understood {
  encoding: string;
  delimiter: string;
  headerLine: number | null;
  /** The shop whose export the file is. */
  format: string | null;
  columns: string[];
  /** The heading that fed each field, or `column 3` in a file with no header. */
  headings: Record<string, string>;
  ignoredColumns: string[];
  /** Every column under the header, even of a file that is refused. None with no header. */
  fileColumns: FileColumn[];
  /** The fields that `map` can name in this format. */
  mappable: string[];
  skipped: Skipped[];
  notes: string[];
}

/** A product or a person in the file that will not be sold or let in, and why. */
export interface Aside {
  line: number;
  /** As the file has it. May be empty. */
  name: string;
  fate: 'off_sale' | 'left_out';
  reason: string;
}

export interface Sheet<Row> {
  file: string;
  /** Whom its messages are worded for. */
  via?: Via;
  /** The good rows. Import them only if `problemCount` is 0. */
  rows: Row[];
  understood: Understood;
  asides: Aside[];
  /** The first problems, by line. */
  problems: Problem[];
  problemCount: number;
}

export interface ReadOptions {
  /** Whom messages are worded for. The command, if left out. */
  via?: Via;
  /** `--encoding`: applies only to a file that has no byte-order mark and is not UTF-8. */
  encoding?: string;
  /** `--zero-users`: settles a `zero…` username whose balance is not zero. */
  zeroUsers?: 'zero' | 'keep';
  /** `--thousands`: the character that groups digits, which settles `1.000`. */
  thousands?: string;
  /** The currency that amounts are in. With none, they are whole numbers. */
  currency?: string | null;
  /** `--map`, for this file. */
  map?: FieldMap;
  /** `--ignore`: the headings of columns that are to feed no field, and to stop nothing. */
  ignore?: readonly string[];
  /** `--default-stock`: for an item whose stock the file does not give. */
  defaultStock?: number;
  /** `--set-stock`, with which a row needs no price. */
  setStock?: boolean;
  /** Reading stops at the row after this many, and the file is refused with `message`. */
  limit?: { records: number; message: string };
}

export interface Files {
  readonly users?: Sheet<UserRow>;
  readonly items?: Sheet<ItemRow>;
  /** What their amounts were read in. */
  readonly currency: string | null;
}
