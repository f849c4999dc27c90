import { show } from '#functions/csv';
import { fields, type FieldMap } from '#functions/imports';
import { UserError } from '../user-error.js';

type FileKind = keyof typeof fields;

/** Sorts each `--map FIELD=HEADING` to the file that it is for. */
export function readMaps(pairs: readonly string[], given: FileKind[]): Record<FileKind, FieldMap> {
  const maps: Record<FileKind, FieldMap> = { users: {}, items: {} };
  for (const pair of pairs) {
    const [, prefix, name = '', heading = ''] =
      /^(?:(users|items)\.)?([^=]+)=(.*)$/s.exec(pair) ?? [];
    const field = name.trim().toLowerCase();
    const [kind, other] = given.filter(
      (each) => (prefix ?? each) === each && fields[each].includes(field),
    );
    if (!kind) {
      const lists = given.map((each) => ` The ${each} file has ${fields[each].join(', ')}.`);
      throw new UserError(
        `--map ${show(pair)} is not FIELD=HEADING for a field of a file that was given.${lists.join('')}`,
      );
    }
    if (other) {
      throw new UserError(
        `Both files have the field ${field}. Write --map users.${field}=HEADING or --map items.${field}=HEADING.`,
      );
    }
    if (field in maps[kind]) {
      throw new UserError(
        `--map names the ${field} twice. Name it once${field === 'variant' ? ', and further columns as variant2 and variant3' : ''}.`,
      );
    }
    Object.assign(maps[kind], { [field]: heading.trim() });
  }
  return maps;
}
