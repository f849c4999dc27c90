import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { maxUploadMiB, maxUploadRows, type FileKind } from '../../lib/features/imports/model.js';
import { Button } from '../common/controls.js';
import { number } from '../common/format.js';

const wording = {
  items: {
    label: 'File of items',
    hint: 'An export from Shopify, WooCommerce, Wix, Square, Squarespace or Etsy, a product feed, or your own sheet of names, prices and stock.',
  },
  users: {
    label: 'File of buyers',
    hint: 'A mailing list, an export of customers, or your own sheet of e-mail addresses. Buyers whom the shop already has are left as they are.',
  },
};

interface DropProps {
  readonly kind: FileKind;
  /** That of the file in hand. */
  readonly name: string | undefined;
  readonly onFile: (file: File) => void;
}

export function ImportDrop({ kind, name, onFile }: DropProps): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);
  const take = (files: FileList | null | undefined): void => files?.[0] && onFile(files[0]);
  return (
    <div
      class={`drop${name ? ' filled' : ''}${isOver ? ' over' : ''}`}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        take(event.dataTransfer?.files);
      }}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d="M14 3H7a2 2 0 0 0-2 2v14a2 2 0 0 0 2 2h10a2 2 0 0 0 2-2V8zM14 3v5h5" />
        <path d={name ? 'M9 13h6M9 17h6' : 'M12 17v-6M9.5 13.5 12 11l2.5 2.5'} />
      </svg>
      <strong>{name ?? 'Drop a CSV or Excel file here'}</strong>
      {!name && <p class="muted">{wording[kind].hint}</p>}
      <Button onPress={() => picker.current?.click()}>
        {name ? 'Choose another file' : 'Choose a file'}
      </Button>
      {!name && (
        <small>
          Up to {maxUploadMiB} MiB and {number(maxUploadRows)} rows. Nothing changes until you have
          seen the preview.
        </small>
      )}
      <input
        ref={picker}
        hidden
        type="file"
        aria-label={wording[kind].label}
        accept=".csv,.tsv,.txt,.xlsx,text/csv"
        onChange={({ currentTarget: input }) => {
          take(input.files);
          // Or choosing the same file again, once it has been put right, would raise no event.
          input.value = '';
        }}
      />
    </div>
  );
}
