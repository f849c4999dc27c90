import type { VNode } from 'preact';
import { Pager, type Paged } from '../common/paging.js';
import { Await, Empty } from '../common/states.js';

/** A `wide` column is left out on a phone, and a `figure` is set to the right. */
type Column = string | readonly [heading: string, kind: 'wide' | 'figure'];

interface TableProps<Row> {
  readonly kind:
    | 'buyers'
    | 'changes'
    | 'orders'
    | 'orders packing'
    | 'picks'
    | 'records'
    | 'results'
    | 'stock';
  readonly label: string;
  readonly columns: readonly Column[];
  /** Whether each row ends with one more cell, for its buttons. */
  readonly hasActions?: boolean;
  /** Shown in place of a table that has no rows. */
  readonly empty: string;
  readonly isBusy?: boolean;
  readonly children: (row: Row) => VNode;
}

export function Table<Row>(props: TableProps<Row> & { rows: readonly Row[] }): VNode {
  const { kind, label, columns, hasActions, empty, isBusy, rows, children } = props;
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  return (
    <table class={kind} aria-label={label} aria-busy={isBusy}>
      <thead>
        <tr>
          {columns.map((column) => {
            const [heading, kind] = typeof column === 'string' ? [column] : column;
            return (
              <th key={heading} class={kind}>
                {heading}
              </th>
            );
          })}
          {hasActions && (
            <th>
              <span class="unseen">Actions</span>
            </th>
          )}
        </tr>
      </thead>
      <tbody>{rows.map(children)}</tbody>
    </table>
  );
}

/** One page of a list, and the buttons that turn it. */
export function PagedTable<Row>({ of, ...table }: TableProps<Row> & { of: Paged<Row> }): VNode {
  const isBusy = of.isStale || !!table.isBusy;
  return (
    <>
      <Await of={of}>{({ rows }) => <Table {...table} rows={rows} isBusy={isBusy} />}</Await>
      <Pager of={of} />
    </>
  );
}
