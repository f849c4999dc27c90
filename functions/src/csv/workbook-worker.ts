import { parentPort, workerData } from 'node:worker_threads';
import { readWorksheets } from './workbook-sheets.js';

parentPort?.postMessage(await readWorksheets(workerData as Uint8Array));
