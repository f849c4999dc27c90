import { stripeNames, turnstileNames, type Config } from '../../config.js';
import { Refusal, refusing } from '../../engine/index.js';
import { route } from '../../http/route.js';
import { command } from './commands.js';
import type { SaleEdit } from './rules/settings.js';
import { sale, saleEdit } from './schemas.js';
import { saleView } from './views.js';

export const settingsRefusals = [
  'INVALID_SALE_WINDOW',
  'INVALID_SALE_SETTINGS',
  'CURRENCY_LOCKED',
  'CURRENCY_UNCONFIRMED',
] as const;

export function checkSecrets(edit: SaleEdit, config: Config): Refusal | undefined {
  const refuse = (detail: string): Refusal => new Refusal('INVALID_SALE_SETTINGS', detail);
  if (edit.payment === 'stripe' && !config.stripe)
    return refuse(`payment by stripe needs the secret ${stripeNames.secretKey}`);
  // It would shut every buyer out. A local shop may try that.
  if (edit.botCheck && !config.turnstile && !config.isLocal)
    return refuse(
      `bot_check needs ${turnstileNames.siteKey} and the secret ${turnstileNames.secretKey}`,
    );
  return undefined;
}

export const saleRoutes = [
  route('getSale', 'GET /sale', {
    summary: "The sale's settings, and the server's clock",
    access: 'anyone',
    reply: sale,
    handle: ({ meta, services }) => saleView(meta, services.store.clock.now()),
  }),
  route('changeSale', 'PATCH /admin/sale', {
    summary: 'Changes the settings it is given; null turns one off',
    access: 'root',
    role: 'manager',
    body: saleEdit,
    reply: sale,
    refusals: settingsRefusals,
    async handle({ services, body, by, submit }) {
      const missing = checkSecrets(body, services.config);
      if (missing) return submit(refusing(missing.code, missing.detail));
      const outcome = await submit(command('changeSale', { edit: body, by }));
      services.store.meta.outdate();
      return outcome;
    },
  }),
];
