import { parentPort } from 'node:worker_threads';
import { readWorksheets } from './workbook-sheets.js';

parentPort?.on('message', (bytes: Uint8Array) => {
  void readWorksheets(bytes).then((read) => parentPort?.postMessage({ read }));
});
