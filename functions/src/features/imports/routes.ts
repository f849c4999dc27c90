import { z } from 'zod';
import { route } from '../../http/route.js';
import { maxUploadMiB } from './model.js';
import { partDone, preview, previewQuery } from './schemas.js';

// The importer is loaded only when a file is sent.

export const importRoutes = [
  route('previewImport', 'POST /admin/imports/preview', {
    summary:
      'Reads a file of items or users, and says what importing it would do. Changes nothing.',
    access: 'root',
    role: 'manager',
    bodyIsRaw: true,
    maxFileBytes: maxUploadMiB * 2 ** 20,
    query: previewQuery,
    reply: preview,
    slow: true,
    handle: async (call) => (await import('./preview/request.js')).previewFile(call),
  }),

  route('importPart', 'POST /admin/imports/parts', {
    summary: "Writes one of a preview's parts. A part that has been written changes nothing.",
    access: 'root',
    role: 'manager',
    body: z.object({ part: z.string() }),
    reply: partDone,
    refusals: ['IMPORT_STOPPED'],
    slow: true,
    handle: async (call) => (await import('./parts/apply.js')).applyPart(call, call.body.part),
  }),
];
