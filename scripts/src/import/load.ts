import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { maxFileBytes, maxFileMiB, Refusal } from '#functions/csv';

const tooLarge = new Refusal(
  `The file is over the limit of ${maxFileMiB} MiB. Remove the columns and rows that the shop does not need.`,
);

const causes: Record<string, string> = {
  ENOENT: 'There is no such file. Check the path.',
  ENOTDIR: 'There is no such file. Check the path.',
  EACCES: 'Permission to read the file was denied. Change its permissions, or use a copy.',
  EBUSY: 'Another program has locked the file. Close it there and try again.',
};

export async function loadBytes(file: string): Promise<Buffer | Refusal> {
  try {
    const stats = await stat(file);
    if (stats.isDirectory()) return new Refusal('This is a folder. Name the CSV file inside it.');
    if (stats.size > maxFileBytes) return tooLarge;

    // A pipe has no size to check beforehand, so the read itself stops just past the limit.
    const stream = createReadStream(file, { end: maxFileBytes, highWaterMark: 1024 * 1024 });
    const bytes = Buffer.concat((await stream.toArray()) as Buffer[]);
    return bytes.length > maxFileBytes ? tooLarge : bytes;
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    return new Refusal(causes[code] ?? `The file cannot be read (${code}). Check the path.`);
  }
}
