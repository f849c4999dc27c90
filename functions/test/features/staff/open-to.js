/**
 * Who may call each route that root may. It is written out, and not read from the routes, so that
 * a new route or a changed role fails a test until someone has decided on it here.
 */
const lowestRoles = {
  viewer: [
    'GET /me',
    'POST /logout',
    'GET /admin/flags',
    'GET /admin/flags/orders',
    'GET /admin/items',
    'GET /admin/items/:id',
    'GET /admin/line',
    'GET /admin/line/demand',
    'GET /admin/orders',
    'GET /admin/orders/:id',
    'GET /admin/pick-list',
    'GET /admin/sales',
    'GET /admin/stats',
  ],
  packer: [
    'PATCH /admin/orders/:id',
    'POST /admin/orders/:id/fulfil',
    'DELETE /admin/orders/:id/fulfil',
    'POST /admin/fulfilments',
    'POST /admin/tracking',
  ],
  manager: [
    'GET /admin/audit',
    'GET /admin/changes',
    'POST /admin/flags/refund',
    'POST /admin/imports/parts',
    'POST /admin/imports/preview',
    'GET /admin/indexes',
    'POST /admin/items',
    'PATCH /admin/items/:id',
    'PATCH /admin/line',
    'PATCH /admin/look',
    'POST /admin/look/logo',
    'DELETE /admin/look/logo',
    'POST /admin/look/cover',
    'DELETE /admin/look/cover',
    'GET /admin/mail',
    'GET /admin/mail/failures',
    'DELETE /admin/mail/failures',
    'POST /admin/mail/resend',
    'POST /admin/mail/test',
    'POST /admin/orders/:id/cancel',
    'POST /admin/orders/:id/mark-paid',
    'POST /admin/orders/:id/refund',
    'GET /admin/payments',
    'POST /admin/payments/:id/refund',
    'GET /admin/readiness',
    'GET /admin/rehearsal',
    'POST /admin/rehearsal',
    'DELETE /admin/rehearsal',
    'PATCH /admin/sale',
    'POST /admin/sales',
    'GET /admin/users',
    'POST /admin/users/:id/ban',
    'DELETE /admin/users/:id/ban',
    'POST /admin/users/:id/credit',
    'GET /admin/users/:id/data',
    'POST /admin/users/:id/erase',
    'GET /admin/warnings',
    'POST /admin/warnings',
  ],
  root: [
    'POST /token/firebase',
    'POST /token/refresh',
    'GET /admin/staff',
    'POST /admin/staff',
    'DELETE /admin/staff/:id',
    'GET /admin/webhooks',
    'POST /admin/webhooks',
    'DELETE /admin/webhooks/:id',
    'POST /admin/webhooks/:id/resend',
  ],
};

const ranks = Object.keys(lowestRoles);

/** By `METHOD /path`, the roles that may call it, lowest first. */
export const openTo = Object.fromEntries(
  ranks.flatMap((role, n) => lowestRoles[role].map((route) => [route, ranks.slice(n)])),
);

export const nameOf = ({ method, path }) => `${method} ${path}`;
