import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Row } from '../../engine/packets/types';
import { SeverityMark } from '../controls/SeverityMark';
import { useAnswer } from '../state/use-answer';
import type { ShownPackets } from '../filter/applied';
import { capture, lineage } from '../state/capture';
import { notifyError } from '../state/notices';
import { selection } from '../state/selection';
import { isFollowing, timeFormat } from '../state/view';
import { type Popup, PopupMenu } from '../controls/PopupMenu';
import { isCopyKey } from '../controls/row-keys';
import { fieldColumns } from './columns';
import { marks, timeReferences } from './marks';
import { copyRow, headerMenu, rowMenu } from './row-menus';
import { useRowCursor } from './use-row-cursor';
import { useVirtualRows, type VirtualRows } from '../controls/use-virtual-rows';

const ROW_HEIGHT = 20;
const HEADER_HEIGHT = 24;
/** Rows are fetched in blocks, with one to spare on either side, so that most scrolling asks for nothing. */
const BLOCK_ROWS = 32;

const COLUMNS = ['number', 'time', 'source', 'destination', 'protocol', 'length'] as const;
type Cells = Record<(typeof COLUMNS)[number], string | number> & { fields: readonly string[] };
const TIME_TITLES = { relative: 'Time', utc: 'Time (UTC)', frame: 'Frame no.' };
const TITLES: Cells = {
  number: 'No.',
  time: '',
  source: 'Source',
  destination: 'Destination',
  protocol: 'Protocol',
  length: 'Length',
  fields: [],
};

function cellsOf(cells: Cells, role: 'gridcell' | 'columnheader' | 'none'): JSX.Element[] {
  const cell = (key: string, kind: string, text: string | number): JSX.Element => (
    <span key={key} class={kind} role={role} title={kind === 'field' ? String(text) : undefined}>
      {text}
    </span>
  );
  return [
    ...COLUMNS.map((column) => cell(column, column, cells[column])),
    ...fieldColumns.value.map((name, index) => cell(`field ${name}`, 'field', cells.fields[index] ?? '')),
  ];
}

interface Rows {
  rowAt(index: number): Row | undefined;
  /** What was last in view. While the scroll bar is dragged, these stand in for the rows that are on their way. */
  readonly earlier: readonly Row[];
  /** The longest text that each column has had, which sets its width. */
  readonly longest: Cells;
}

/** The rows in view and round them. */
function useRows({ filter }: ShownPackets, { first, end }: VirtualRows): Rows {
  const from = Math.max(0, Math.floor(first / BLOCK_ROWS) - 1) * BLOCK_ROWS;
  const to = (Math.ceil(end / BLOCK_ROWS) + 1) * BLOCK_ROWS;
  const fields = fieldColumns.value;
  const references = timeReferences.value;
  const { answer } = useAnswer('packetRows', { filter, from, to, timeFormat: timeFormat.value, fields, references });
  const longest = useMemo(
    () => ({ ...TITLES, fields, number: capture.peek()?.summary.packets ?? 0 }) as Cells,
    [lineage.value, timeFormat.value, fields],
  );
  const isCurrent =
    answer?.filter === filter && answer.timeFormat === timeFormat.value && answer.fields?.join() === fields.join();
  const rows = isCurrent ? answer.rows : [];
  for (const row of rows) {
    for (const column of COLUMNS)
      if (`${row[column]}`.length > `${longest[column]}`.length) longest[column] = row[column];
    longest.fields = longest.fields.map((text, index) =>
      row.fields[index].length > text.length ? row.fields[index] : text,
    );
  }
  const start = answer?.from ?? 0;
  const isFarAway = first >= start + rows.length || end <= start;
  const earlier = isFarAway ? rows.slice(start === 0 ? 0 : BLOCK_ROWS) : [];
  return { rowAt: (index) => rows[index - start], earlier, longest };
}

/** While the window follows a live capture, a list that is scrolled to its end stays there. */
function useTail(count: number, view: VirtualRows): void {
  const following = isFollowing.value;
  const before = useRef({ count: 0, following: false });
  useLayoutEffect(() => {
    const wasAtEnd = view.end >= before.current.count;
    if (following && (wasAtEnd || !before.current.following)) view.reveal(count - 1);
    before.current = { count, following };
  }, [count, following]);
}

export function PacketTable({ shown }: { shown: ShownPackets }): JSX.Element {
  const { count } = shown;
  const { packet } = selection.value;
  const view = useVirtualRows(count, ROW_HEIGHT, HEADER_HEIGHT);
  const { rowAt, earlier, longest } = useRows(shown, view);
  useTail(count, view);
  const [popup, setPopup] = useState<Popup | null>(null);
  const cursor = useRowCursor(shown, view, (index) => rowAt(index)?.number);

  const onKeyDown = (event: KeyboardEvent): void => {
    const current = rowAt(cursor.row());
    if (isCopyKey(event) && current) copyRow(current);
    else if (!cursor.moveBy(event)) return;
    event.preventDefault();
  };
  const onContextMenu = (event: MouseEvent): void => {
    event.preventDefault();
    const point = { x: event.clientX, y: event.clientY };
    const row = rowAt(cursor.row());
    if ((event.target as Element).closest('.header')) setPopup({ ...point, groups: headerMenu() });
    else if (row) rowMenu(row).then((groups) => setPopup({ ...point, groups }), notifyError);
  };

  return (
    <>
      <div
        class="packet-table"
        role="grid"
        tabIndex={0}
        aria-label="Packets"
        aria-rowcount={count}
        aria-activedescendant={`packet-${packet}`}
        {...{ ...view.scroller, onKeyDown, onContextMenu }}
      >
        <div style={view.spacerStyle}>
          <div
            class="packet-grid"
            style={{
              ...view.viewStyle,
              '--row': `${ROW_HEIGHT}px`,
              '--last-columns': 'fit-content(20%) '.repeat(fieldColumns.value.length) + 'minmax(0, 1fr)',
            }}
          >
            <div
              class="packet-row header"
              role="row"
              style={{ height: `${HEADER_HEIGHT}px`, marginBottom: `${-view.shift}px` }}
            >
              {cellsOf({ ...TITLES, fields: fieldColumns.value, time: TIME_TITLES[timeFormat.value] }, 'columnheader')}
              <span role="columnheader">Info</span>
            </div>
            {view.indices.map((index) => {
              const row = rowAt(index);
              if (!row) return <PendingRow key={index} standIn={earlier.at(index - view.first)} />;
              const onSelect = (): void => cursor.select(index, row.number);
              return <PacketRow key={index} {...{ row, index, onSelect }} isSelected={row.number === packet} />;
            })}
            <div class="packet-row sizer" aria-hidden="true">
              {cellsOf(longest, 'none')}
            </div>
          </div>
        </div>
      </div>
      {popup && <PopupMenu popup={popup} onClose={() => setPopup(null)} />}
    </>
  );
}

function PendingRow({ standIn }: { standIn: Row | undefined }): JSX.Element {
  if (!standIn) return <div class="packet-row pending" />;
  return (
    <div class="packet-row stand-in" aria-hidden="true">
      {cellsOf(standIn, 'none')}
      <span>{standIn.info}</span>
    </div>
  );
}

function PacketRow(props: { row: Row; index: number; isSelected: boolean; onSelect(): void }): JSX.Element {
  const { row } = props;
  return (
    <div
      id={`packet-${row.number}`}
      class="packet-row"
      role="row"
      aria-rowindex={props.index + 1}
      aria-selected={props.isSelected}
      data-tone={row.tone}
      data-marked={marks.value.includes(row.number) || undefined}
      data-severity={row.severity ?? undefined}
      onMouseDown={props.onSelect}
    >
      {cellsOf(row, 'gridcell')}
      <span class="info" role="gridcell" title={`${row.info}\n${row.context}`.trim()}>
        {row.severity && <SeverityMark severity={row.severity} />}
        {row.info} <span class="context">{row.context}</span>
      </span>
    </div>
  );
}
