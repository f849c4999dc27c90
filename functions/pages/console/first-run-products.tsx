import type { VNode } from 'preact';
import type { Check } from '../common/types.js';
import { ImportFile } from './import-file.js';
import type { SaleProps } from './line-settings.js';
import { hashOf } from './place.js';

export function ProductsStep({ sale, onSaved, checks }: SaleProps & { checks: Check[] }): VNode {
  const stock = checks.find(({ code }) => code === 'stock');
  return (
    <section class="card stack">
      <ImportFile kind="items" sale={sale} onImported={() => void onSaved()} />
      <p class="muted stock-so-far">
        {stock?.message} You can also <a href={hashOf('Items')}>add and edit items one by one</a>.
      </p>
    </section>
  );
}
