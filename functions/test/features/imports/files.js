import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { readItems, readUsers } from '../../../lib/features/imports/read/index.js';

export const folder = mkdtempSync(join(tmpdir(), 'rush-shop-csv-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

let saved = 0;

export function save(content) {
  const file = join(folder, `${(saved += 1)}.csv`);
  writeFileSync(file, content);
  return file;
}

const given = (content) => ({ name: 'file.csv', bytes: Buffer.from(content) });
export const users = (content, options) => readUsers(given(content), options);
export const items = (content, options) => readItems(given(content), options);

/** The rows of a sheet that must have no problems, as arrays of values without the line. */
export function values(sheet) {
  expect(sheet.problems).to.deep.equal([]);
  return sheet.rows.map((row) => Object.values(row).slice(1));
}

export const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8');

/** The given fields of each row of a sheet that must have no problems. */
export function fieldsOf(sheet, ...fields) {
  expect(sheet.problems).to.deep.equal([]);
  return sheet.rows.map((row) => fields.map((field) => row[field]));
}

export const notesOf = (sheet) => sheet.understood.notes.join('\n');

export function expectRefusal(sheet, line, ...phrases) {
  expect(sheet.problems.map((problem) => problem.line)).to.deep.equal([line]);
  for (const phrase of phrases) expect(sheet.problems[0].message).to.include(phrase);
}
