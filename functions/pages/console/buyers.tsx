import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { queryOf, write } from '../common/api.js';
import { Button, Field } from '../common/controls.js';
import { announce } from '../common/frame.js';
import { money } from '../common/money.js';
import { usePaged } from '../common/paging.js';
import { Badge } from '../common/states.js';
import type { Sale, User } from '../common/types.js';
import { useSettled } from '../common/use-settled.js';
import { AmountField, readAmount } from './amount.js';
import { BanDialog } from './ban.js';
import { BuyerDataDialog } from './buyer-data.js';
import { Contact } from './contact.js';
import { FormDialog, type FieldReader } from './form-dialog.js';
import { ImportCard } from './import-file.js';
import { PagedTable } from './table.js';

const ways = ['Credit', 'Debit'] as const;

interface Transfer {
  readonly buyer: User;
  readonly way: (typeof ways)[number];
}

function TransferDialog(props: Transfer & { onTried: () => void; onClose: () => void }): VNode {
  const { buyer, way, onTried, onClose } = props;

  async function transfer(field: FieldReader): Promise<void> {
    const amount = readAmount(field('amount')) * (way === 'Debit' ? -1 : 1);
    if (amount === 0) throw new Error('The amount must be more than zero');
    const path = `admin/users/${buyer.user_id}/credit`;
    const { balance } = await write<User>('POST', path, { amount }).finally(onTried);
    announce(`${buyer.username} now has ${money(balance)}.`);
  }

  return (
    <FormDialog
      title={`${way} ${buyer.username}`}
      submit={way}
      weight="primary"
      onSubmit={transfer}
      onClose={onClose}
    >
      <AmountField label="Amount" name="amount" hint={`The balance is ${money(buyer.balance)}.`} />
    </FormDialog>
  );
}

export function Buyers({ sale, onSaved }: { sale: Sale; onSaved: () => Promise<void> }): VNode {
  const [isImporting, setImporting] = useState(false);
  const [search, setSearch] = useState('');
  const [transfer, setTransfer] = useState<Transfer>();
  const [banning, setBanning] = useState<User>();
  const [dataOf, setDataOf] = useState<User>();
  const username = useSettled(search);
  const buyers = usePaged<User>('admin/users', queryOf({ username, limit: 25 }));
  return (
    <>
      {isImporting && (
        <ImportCard
          kind="users"
          sale={sale}
          onImported={() => void Promise.all([onSaved(), buyers.reload()])}
          onClose={() => setImporting(false)}
        />
      )}
      <section class="card stack">
        <div class="filters">
          <Field
            label="Buyer"
            type="search"
            autocapitalize="none"
            placeholder="Exact username or e-mail"
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
          <div class="actions end">
            <Button onPress={() => setImporting(true)}>Import a file</Button>
          </div>
        </div>
        <PagedTable
          of={buyers}
          kind="buyers"
          label="Buyers"
          columns={[['Id', 'wide'], 'Buyer', ['Balance', 'figure']]}
          hasActions
          empty={username ? 'No buyer has that username or e-mail address.' : 'No buyers yet.'}
        >
          {(buyer) => (
            <tr key={buyer.user_id}>
              <td class="muted wide">{buyer.user_id}</td>
              <th scope="row">
                {(buyer.erased ?? buyer.banned) && (
                  <>
                    <Badge status="gone">{buyer.erased ? 'Erased' : 'Banned'}</Badge>{' '}
                  </>
                )}
                <Contact of={buyer} />
              </th>
              <td class="figure" data-label="Balance">
                {money(buyer.balance)}
              </td>
              <td class="figure">
                {ways.map((way) => (
                  <Button
                    key={way}
                    kind="small"
                    label={`${way} ${buyer.username}`}
                    onPress={() => setTransfer({ buyer, way })}
                  >
                    {way}
                  </Button>
                ))}
                <Button
                  kind="small"
                  isOff={buyer.erased}
                  label={`${buyer.banned ? 'Unban' : 'Ban'} ${buyer.username}`}
                  onPress={() => setBanning(buyer)}
                >
                  {buyer.banned ? 'Unban' : 'Ban'}
                </Button>
                <Button
                  kind="small"
                  label={`Data of ${buyer.username}`}
                  onPress={() => setDataOf(buyer)}
                >
                  Data
                </Button>
              </td>
            </tr>
          )}
        </PagedTable>
        {transfer && (
          <TransferDialog
            {...transfer}
            onTried={() => void buyers.reload()}
            onClose={() => setTransfer(undefined)}
          />
        )}
        {banning && (
          <BanDialog
            buyer={banning}
            onTried={() => void buyers.reload()}
            onClose={() => setBanning(undefined)}
          />
        )}
        {dataOf && (
          <BuyerDataDialog
            buyer={dataOf}
            onTried={() => void buyers.reload()}
            onClose={() => setDataOf(undefined)}
          />
        )}
      </section>
    </>
  );
}
