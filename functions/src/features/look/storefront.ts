import { oneEach, type Meta, type Store } from '../../engine/index.js';
import type { Storefront } from '../../http/storefront.js';
import { catalogueShape } from '../catalogue/documents.js';
import { productByKey } from '../catalogue/products.js';
import { descriptionOf } from '../catalogue/queries.js';
import { showsProducts } from '../sales/model.js';
import { dressingOf, type SharedProduct, type Shown } from './head.js';
import { lookOf, pictureNamed } from './queries.js';

/** How long the page waits for the database, before it goes out with what is known. */
const patienceMs = 1_000;

type Shop = Pick<Shown, 'look' | 'saleTitle'>;

const lastKnown = oneEach<Store, { shop?: Shop }>(() => ({}));

/** Keeps the look at hand for a page that cannot wait for the database. */
export async function learnLook(store: Store, meta: Meta): Promise<void> {
  // A hidden shop says only "Coming soon", and a link to it must not announce the sale.
  const saleTitle = meta.hidden ? null : meta.title;
  lastKnown(store).shop = { look: await lookOf(store, meta), saleTitle };
}

async function sharedProduct(store: Store, key: string): Promise<SharedProduct | undefined> {
  const { items = [] } = productByKey(await store.mirror(catalogueShape).current(), key) ?? {};
  const [first] = items;
  if (!first?.name) return undefined;
  const described = items.find(({ details }) => details?.descriptionId) ?? first;
  const imageUrl = items.find(({ details }) => details?.imageUrl)?.details?.imageUrl;
  return { key, name: first.name, imageUrl, description: await descriptionOf(store, described) };
}

/** Undefined if it fails or is late. The API's own routes report a database that is down. */
function inTime<T>(work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), patienceMs);
    void work.then(resolve, () => resolve(undefined)).then(() => clearTimeout(timer));
  });
}

export const storefront: Storefront = {
  async dress(store, { apiUrl, productKey }) {
    async function read(): Promise<SharedProduct | undefined> {
      const meta = await store.meta.get();
      await learnLook(store, meta);
      // Without sign-up, the catalogue is only for those who have a login.
      const isPublic = showsProducts(meta) && !meta.resetting;
      return isPublic && productKey ? sharedProduct(store, productKey) : undefined;
    }
    // An old look does no harm. A product may have gone off sale, so none is ever remembered.
    const product = await inTime(read());
    const { shop } = lastKnown(store);
    return shop && dressingOf({ ...shop, product, apiUrl });
  },
  async isBranded(store) {
    await inTime(store.meta.get().then((meta) => learnLook(store, meta)));
    return Boolean(lastKnown(store).shop?.look.name);
  },
  picture: pictureNamed,
};
