export * from '../csv/cells.js';
export { maxFileBytes, maxFileMiB } from '../csv/limits.js';
export * from '../csv/messages.js';
export * from '../csv/notes.js';
export * from '../csv/records.js';
