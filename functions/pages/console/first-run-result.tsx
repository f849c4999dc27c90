import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../common/controls.js';
import { nameOf, number } from '../common/format.js';
import { money } from '../common/money.js';
import { Badge } from '../common/states.js';
import type { RehearsalResult } from '../common/types.js';
import { Table } from './table.js';
import { Tile } from './tile.js';

const firstRows = 8;

/** Each follows a count of buyers. Those marked `true` would not happen in a shop that is set up well. */
const endings: Partial<Record<string, [words: string, isFault?: true]>> = {
  paid: ['ordered and paid'],
  cancelled: ['ordered and cancelled, so their units went back on sale'],
  'sold out while in line': ['waited until everything had sold out'],
  'what they wanted had gone': ['waited for something that had gone'],
  'tired of the line': ['gave up waiting'],
  'missed their turn': ['missed their turn'],
  ITEM_OUT_OF_STOCK: ['found that what they wanted had gone'],
  BALANCE_INSUFFICIENT: [
    'could not pay, as their balance was too low. Take cards, or credit them.',
    true,
  ],
  PAYMENT_REFUSED: [
    'had an order that a card cannot be charged for. Check the prices and the currency.',
    true,
  ],
  ORDER_EXPIRED: ['ran out of time to pay. Lengthen the payment window.', true],
  expired: ['ran out of time to pay. Lengthen the payment window.', true],
};

function meaningOf(ending: string): [words: string, isFault?: true] {
  return endings[ending] ?? [`could not finish: ${ending}`, true];
}

/** How many buyers were let down by the way the shop is set up. */
export function letDownIn(result: RehearsalResult): number {
  return Object.entries(result.endings)
    .filter(([ending]) => meaningOf(ending)[1])
    .reduce((sum, [, count]) => sum + count, 0);
}

function Endings({ result }: { result: RehearsalResult }): VNode {
  return (
    <section class="card stack">
      <h3>What happened to the buyers</h3>
      <ul class="endings">
        {Object.entries(result.endings).map(([ending, count]) => {
          const [words, isFault] = meaningOf(ending);
          return (
            <li key={ending} class={isFault && 'note warn'}>
              <span>
                <strong>{number(count)}</strong> {words}
              </span>
            </li>
          );
        })}
      </ul>
      {result.audit_problems.map((problem) => (
        <p key={problem} class="note bad">
          {problem}
        </p>
      ))}
      <small>{result.differences.join(' ')}</small>
    </section>
  );
}

interface ListProps<Row> {
  readonly title: string;
  readonly columns: Parameters<typeof Table>[0]['columns'];
  readonly empty: string;
  readonly rows: readonly Row[];
  readonly children: (row: Row) => VNode;
}

function List<Row>({ title, rows, ...table }: ListProps<Row>): VNode {
  const [isWhole, setWhole] = useState(false);
  return (
    <section class="card stack">
      <h3>{title}</h3>
      <Table
        {...table}
        kind="results"
        label={title}
        rows={isWhole ? rows : rows.slice(0, firstRows)}
      />
      {rows.length > firstRows && (
        <div>
          <Button kind="small" onPress={() => setWhole(!isWhole)}>
            {isWhole ? 'Show fewer' : `Show all ${number(rows.length)}`}
          </Button>
        </div>
      )}
    </section>
  );
}

export function RehearsalReport({ result }: { result: RehearsalResult }): VNode {
  const { winners, items, audit_problems: problems } = result;
  const soldOut = items.filter(({ left }) => left === 0).length;
  const hasLine = winners.some(({ position }) => position !== null);
  return (
    <>
      <dl class="tiles">
        <Tile label="Takings" value={money(result.takings)} note="Before delivery and tax" />
        <Tile
          label="Paid orders"
          value={number(winners.length)}
          note={`From ${number(result.buyers)} buyers`}
        />
        <Tile
          label="Units sold"
          value={number(result.units_sold)}
          note={`${number(result.units_left)} left, ${number(soldOut)} ${soldOut === 1 ? 'item' : 'items'} sold out`}
        />
        <Tile
          label="Audit"
          value={problems.length === 0 ? 'Clean' : 'Failed'}
          note={problems.length === 0 ? 'Nothing oversold or lost' : 'See the problems below'}
        />
      </dl>
      <Endings result={result} />
      <div class="halves">
        <List
          title="Who won"
          columns={[hasLine ? 'Place' : 'Order', 'Buyer', ['Paid', 'figure']]}
          empty="Nobody paid."
          rows={winners}
        >
          {(winner) => (
            <tr key={winner.buyer}>
              <td>{number(winner.position ?? winners.indexOf(winner) + 1)}</td>
              <th scope="row">
                Buyer {winner.buyer}
                <small>
                  {winner.lines.map((line) => `${line.count} × ${nameOf(line)}`).join(', ')}
                </small>
              </th>
              <td class="figure">{money(winner.total)}</td>
            </tr>
          )}
        </List>
        <List
          title="What sold"
          columns={['Item', ['Sold', 'figure'], ['Left', 'figure']]}
          empty="Nothing sold."
          rows={items}
        >
          {(item) => (
            <tr key={item.id}>
              <th scope="row">{nameOf(item)}</th>
              <td class="figure">{number(item.sold)}</td>
              <td class="figure">
                {item.left > 0 ? number(item.left) : <Badge status="gone">Sold out</Badge>}
              </td>
            </tr>
          )}
        </List>
      </div>
    </>
  );
}
