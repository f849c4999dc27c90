import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { get, queryOf } from '../common/api.js';
import { nameOf, number } from '../common/format.js';
import { money } from '../common/money.js';
import { Await, Empty } from '../common/states.js';
import type { AdminItem, Sale, Stats } from '../common/types.js';
import { useLoad } from '../common/use-load.js';
import { describeCharged } from './charged-totals.js';
import { Chart } from './chart.js';
import { SetupPointer } from './first-run-pointer.js';
import { hashOf } from './place.js';
import { PostingQuestion, takesNoAddress, wantsDelivery } from './posting-question.js';
import { can } from './role.js';
import { SalePicker, usePickedSale } from './sale-picker.js';
import { StockBar, StockLeft } from './stock.js';
import { Tile } from './tile.js';

const pollMs = 2_000;
const spans = { 5: '5 minutes', 30: '30 minutes', 180: '3 hours', 1440: '24 hours' };

function Tiles({
  stats,
  isPast,
  isStale,
}: {
  stats: Stats;
  isPast: boolean;
  isStale: boolean;
}): VNode {
  const { paid, pending, cancelled, expired, refunded } = stats.orders;
  const ended = Object.entries({ cancelled, expired, refunded }).filter(([, count]) => count > 0);
  const endings = ended.map(([status, count]) => `${number(count)} ${status}`).join(', ');
  const outside = stats.taken_outside ? `, ${money(stats.taken_outside)} by card or outside` : '';
  const stocked = stats.units_sold + stats.units_left;
  const offSale = stats.units_off_sale ? `, ${number(stats.units_off_sale)} of them off sale` : '';
  return (
    <dl class="tiles" aria-busy={isStale}>
      <Tile
        label="Takings"
        value={money(stats.takings + stats.taken_outside)}
        note={`${number(paid)} paid${outside}`}
      />
      <Tile
        label="Live orders"
        value={number(paid + pending)}
        note={`${number(pending)} awaiting payment`}
      />
      <Tile
        label="Units sold"
        value={number(stats.units_sold)}
        note={`${number(stats.units_left)} ${isPast ? 'in stock today' : `of ${number(stocked)} left`}${offSale}`}
      />
      <Tile
        label="Ended orders"
        value={number(cancelled + expired + refunded)}
        note={endings || 'None so far'}
      />
    </dl>
  );
}

/** An item's count of units sold runs on from one sale to the next. */
function Hottest({ hasPastSales }: { hasPastSales: boolean }): VNode {
  const items = useLoad('hottest', () => get<AdminItem[]>('admin/items?sort=sold&limit=8'), pollMs);
  return (
    <section class="card stack">
      <div class="row">
        <h2>Hottest items{hasPastSales && ', over all sales'}</h2>
        <a href="#items">All items</a>
      </div>
      <Await of={items}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty>No items have been imported.</Empty>
          ) : (
            <ol class="hottest">
              {rows.map((item) => (
                <li key={item.id}>
                  <span class="name">{nameOf(item)}</span>
                  <span class="muted">
                    {number(item.sold)} sold · <StockLeft item={item} suffix=" left" />
                  </span>
                  <StockBar item={item} />
                </li>
              ))}
            </ol>
          )
        }
      </Await>
    </section>
  );
}

function setUpDelivery(): void {
  wantsDelivery.set(true);
  location.assign(hashOf('Settings'));
}

export function Overview({ sale }: { sale: Sale }): VNode {
  const [minutes, setMinutes] = useState('30');
  const picked = usePickedSale(sale);
  const isPast = picked !== '' && picked !== 'all';
  const path = `admin/stats?${queryOf({ minutes, sale: picked })}`;
  const stats = useLoad(path, () => get<Stats>(path), isPast ? undefined : pollMs);
  return (
    <>
      {can('manager') && <SetupPointer sale={sale} />}
      {can('manager') && takesNoAddress(sale) && <PostingQuestion onYes={setUpDelivery} />}
      {sale.id > 1 && (
        <div class="filters">
          <SalePicker current={sale} />
        </div>
      )}
      <Await of={stats}>
        {(data) => <Tiles stats={data} isPast={isPast} isStale={stats.isStale} />}
      </Await>
      {stats.data?.charged && (
        <p class="muted">
          {describeCharged(stats.data.charged)}. Part refunds lower only the takings.
        </p>
      )}
      <div class={isPast ? undefined : 'overview'}>
        <section class="card stack">
          <div class="row">
            <h2>Orders over time</h2>
            <select
              aria-label="Time span"
              value={minutes}
              onChange={(event) => setMinutes(event.currentTarget.value)}
            >
              {Object.entries(spans).map(([value, label]) => (
                <option key={value} value={value}>
                  Latest {label}
                </option>
              ))}
            </select>
          </div>
          {stats.data &&
            (stats.data.orders_over_time.length > 0 ? (
              <Chart stats={stats.data} />
            ) : (
              <Empty>
                {isPast
                  ? 'There is nothing to chart for this sale.'
                  : 'No orders yet. The chart starts with the first.'}
              </Empty>
            ))}
        </section>
        {!isPast && <Hottest hasPastSales={sale.id > 1} />}
      </div>
    </>
  );
}
