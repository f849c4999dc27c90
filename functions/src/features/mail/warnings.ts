import { mailNames } from '../../config.js';
import type { Warning } from '../../http/feature.js';
import type { Call } from '../../http/route.js';
import { smtpOf } from './direct.js';
import { readBacklog } from './queries.js';

const secret = mailNames.smtpUrl;

/** An address that is refused is the buyer's matter, and no warning. */
export async function mailWarnings({ services, meta }: Call, afresh: boolean): Promise<Warning[]> {
  const warn = (problem: string, remedy: string): Warning[] => [{ code: 'mail', problem, remedy }];
  if (!meta.mailFrom) return [];
  if (!services.config.smtpUrl) {
    return warn(
      `The shop has an address to send mail from, but no ${secret}, so its mail waits.`,
      'Set that secret and SHOP_MAIL=on as the manual says (docs/mail.md in the package), and deploy. Or turn mail_from off.',
    );
  }
  const { proxyHops, publicUrl } = services.config;
  if (proxyHops > 1 && publicUrl.endsWith('.cloudfunctions.net/api')) {
    return warn(
      `Buyers come through a proxy, but links in mail lead to ${publicUrl}, where they are not signed in.`,
      `Deploy with --hosting, or set ${mailNames.publicUrl} to the shop's address and deploy.`,
    );
  }
  const remedy = `Check ${secret}, and that your provider lets you send from ${meta.mailFrom}.`;
  const failure = afresh && (await (await smtpOf(services)).check());
  if (failure) return warn(`The mail server cannot be used: ${failure.error}.`, remedy);
  const { waiting, misses, lastError } = await readBacklog(services.store.reads);
  if (waiting === 0 || misses === 0) return [];
  return warn(`Mail is not getting through, with ${waiting} waiting: ${lastError}.`, remedy);
}
