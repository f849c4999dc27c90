import { Client } from './client.js';
import { firebaseProjectId, getFirebase } from './lab.js';
import { useShop } from './shop.js';

/**
 * Defines a suite once for each host. The Functions emulator starts a process for each request
 * that overlaps another, so the suite must send one at a time.
 */
export function describeOnBothHosts(title, options, suite) {
  describe(`${title} under Functions Framework`, () => suite(useShop({ ...options, apart: true })));

  describe(`${title} through the Functions emulator`, () => {
    const shop = useShop({ ...options, instances: 0, projectId: firebaseProjectId });
    before(async () => {
      shop.api = new Client((await getFirebase()).functionsUrl);
      await shop.api.ok('GET', '/health');
      shop.root = await shop.api.logIn('root');
    });
    suite(shop);
  });
}
