import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { apiRoot } from './http.js';

/** A path is under the API's address, wherever that is mounted. */
export function pictureUrl(url: string): string {
  return url.startsWith('/') ? apiRoot + url.slice(1) : url;
}

/** It always stands beside the item's name, so a screen reader is spared it. */
export function Picture({ url }: { url: string | undefined }): VNode {
  const [failed, setFailed] = useState<string>();
  return (
    <span class="picture">
      {url && url !== failed ? (
        <img
          key={url}
          alt=""
          loading="lazy"
          referrerpolicy="no-referrer"
          src={pictureUrl(url)}
          onError={() => setFailed(url)}
        />
      ) : (
        <svg class="placeholder" viewBox="0 0 48 48" aria-hidden="true">
          <path d="M11 17h26l2 24H9zM18 22v-9a6 6 0 0 1 12 0v9" />
        </svg>
      )}
    </span>
  );
}
