import { randomBytes } from 'node:crypto';
import { drandNames, mailNames, turnstileNames, writerUrlName } from '#functions/config';
import type { RehearsalResult } from '#functions/shop';
import { openStore, type Store } from '#functions/store';
import { countEndings } from '../load/visit.js';
import type { Emulators } from '../local/environment.js';
import { clearProject } from '../local/firestore.js';
import { startInstance, type Instance, type InstanceOptions } from '../local/instance.js';
import { PretendStripe } from '../pretend/stripe.js';
import { UserError } from '../user-error.js';
import { fillCopy, readOriginal } from './copy.js';
import { sendCrowd, type Crowd } from './crowd.js';
import { planRehearsal } from './plan.js';
import { readResult } from './result.js';

/** Whatever the operator's environment holds, the copy has no way to a real service. */
const cutOff = Object.fromEntries(
  [
    mailNames.smtpUrl,
    mailNames.publicUrl,
    turnstileNames.secretKey,
    drandNames.url,
    writerUrlName,
  ].map((name) => [name, undefined]),
);

/**
 * Runs a whole sale on a copy of the shop, in another project of the same emulator, with an instance
 * and a pretend Stripe of its own. Only the shop's own project is ever saved, so a rehearsal that is
 * killed leaves nothing behind either.
 */
export async function rehearse(
  real: Store,
  emulators: Emulators & Pick<InstanceOptions, 'source'>,
  options: Pick<Crowd, 'buyers' | 'seconds'> & Partial<Crowd>,
): Promise<RehearsalResult> {
  const { firestoreHost, authHost, source } = emulators;
  const { buyers, seconds } = options;
  const over = new AbortController();
  const signal = AbortSignal.any([over.signal, ...(options.signal ? [options.signal] : [])]);
  const onProgress: Crowd['onProgress'] = (...progress) => options.onProgress?.(...progress);
  const original = await readOriginal(real);
  if (!original.listings.some(({ stock }) => stock > 0)) {
    throw new UserError('There is nothing to rehearse, since nothing on sale has any stock.');
  }
  const plan = planRehearsal(original, buyers);

  const projectId = `demo-rehearsal-${randomBytes(6).toString('hex')}`;
  // An emulator that was started from saved data gives that to every project.
  await clearProject(firestoreHost, projectId);
  const [copy, stripe] = [openStore(projectId), await PretendStripe.start()];
  let instance: Instance | undefined;
  try {
    await fillCopy(copy, original, plan, buyers, (done, total) => {
      signal.throwIfAborted();
      onProgress('Copying the shop', done, total);
    });
    onProgress('Starting the copy', 0, 1);
    const tokenKey = randomBytes(32).toString('hex');
    instance = await startInstance({
      ...{ firestoreHost, authHost, source },
      ...{ projectId, tokenKey, env: { ...cutOff, ...stripe.env } },
    });
    const { url, child } = instance;
    void child.exited.then(() => over.abort(new Error("The copy's server ended")));
    stripe.shopUrls = [url];
    const crowd = { buyers, seconds, signal, onProgress };
    const { endings, positions } = await sendCrowd({ url, tokenKey }, crowd);
    onProgress('Checking the books', 0, 1);
    return {
      at: new Date(real.clock.now()).toISOString(),
      sale_id: original.sale.saleNumber ?? 1,
      buyers,
      endings: countEndings(endings),
      ...(await readResult(copy, positions)),
      differences: plan.differences,
    };
  } finally {
    over.abort();
    stripe.stop();
    await instance?.child.stop('SIGKILL');
    await copy.db.terminate();
    await clearProject(firestoreHost, projectId);
  }
}
