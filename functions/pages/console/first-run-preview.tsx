import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { queryOf } from '../common/api.js';
import { Choice } from './choice.js';

const screens = { phone: 'A phone', wide: 'A computer' };

export function Preview({ previewKey }: { previewKey: string }): VNode {
  const [screen, setScreen] = useState<keyof typeof screens>('phone');
  const url = `../shop/?${queryOf({ preview: previewKey })}`;
  return (
    <section class="card stack">
      <div class="row">
        <Choice legend="As on" options={screens} value={screen} onChoose={setScreen} />
        <p>
          <a href={url} target="_blank" rel="noreferrer">
            Open it in a new tab
          </a>
          <br />
          <small>Anyone with that link can look, for a day or two.</small>
        </p>
      </div>
      <iframe class={`storefront on-${screen}`} title="The storefront" src={url} />
    </section>
  );
}
