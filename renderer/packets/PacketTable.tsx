import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Row } from '../../engine/packets/types';
import { SeverityMark } from '../controls/SeverityMark';
import { ask } from '../engine/client';
import { useAnswer } from '../engine/use-answer';
import type { ShownPackets } from '../filter/applied';
import { capture } from '../state/capture';
import { notifyError } from '../state/notices';
import { selection, selectPacket } from '../state/selection';
import { timeFormat } from '../state/view';
import { type Popup, PopupMenu } from './PopupMenu';
import { isCopyKey, rowAfterKey } from './row-keys';
import { copyRow, rowMenu, timeMenu } from './row-menus';
import { useWindowedRows, type WindowedRows } from './use-windowed-rows';

const ROW_HEIGHT = 20;
const HEADER_HEIGHT = 24;
/** Rows are fetched in blocks, with one to spare on either side, so that most scrolling asks for nothing. */
const BLOCK_ROWS = 32;

const COLUMNS = ['number', 'time', 'source', 'destination', 'protocol', 'length'] as const;
type Cells = Record<(typeof COLUMNS)[number], string | number>;
const TIME_TITLES = { relative: 'Time', utc: 'Time (UTC)', frame: 'Frame no.' };
const TITLES: Cells = {
  number: 'No.',
  time: '',
  source: 'Source',
  destination: 'Destination',
  protocol: 'Protocol',
  length: 'Length',
};

function cellsOf(cells: Cells, role: 'gridcell' | 'columnheader' | 'none'): JSX.Element[] {
  return COLUMNS.map((column) => (
    <span key={column} class={column} role={role}>
      {cells[column]}
    </span>
  ));
}

interface Rows {
  rowAt(index: number): Row | undefined;
  /** What was last in view. While the scroll bar is dragged, these stand in for the rows that are on their way. */
  readonly earlier: readonly Row[];
  /** The longest text that each column has had, which sets its width. */
  readonly longest: Cells;
}

/** The rows in view and round them. */
function useRows({ filter }: ShownPackets, { first, end }: WindowedRows): Rows {
  const from = Math.max(0, Math.floor(first / BLOCK_ROWS) - 1) * BLOCK_ROWS;
  const to = (Math.ceil(end / BLOCK_ROWS) + 1) * BLOCK_ROWS;
  const { answer } = useAnswer('packetRows', { filter, from, to, timeFormat: timeFormat.value });
  const longest = useMemo(
    () => ({ ...TITLES, number: capture.peek()?.summary.packets ?? 0 }) as Cells,
    [capture.value, timeFormat.value],
  );
  const rows = answer?.filter === filter && answer.timeFormat === timeFormat.value ? answer.rows : [];
  for (const row of rows) {
    for (const column of COLUMNS)
      if (`${row[column]}`.length > `${longest[column]}`.length) longest[column] = row[column];
  }
  const start = answer?.from ?? 0;
  const isFarAway = first >= start + rows.length || end <= start;
  const earlier = isFarAway ? rows.slice(start === 0 ? 0 : BLOCK_ROWS) : [];
  return { rowAt: (index) => rows[index - start], earlier, longest };
}

export function PacketTable({ shown }: { shown: ShownPackets }): JSX.Element {
  const { filter, count } = shown;
  const { packet } = selection.value;
  const view = useWindowedRows(count, ROW_HEIGHT, HEADER_HEIGHT);
  const { rowAt, earlier, longest } = useRows(shown, view);
  const [popup, setPopup] = useState<Popup | null>(null);
  /** Where the keys move from. It runs ahead of the selection while a key is held. */
  const cursor = useRef({ row: -1, packet: null as number | null, shown });

  const place = useAnswer('rowOfPacket', { filter, packet: packet ?? 0 });
  useEffect(() => {
    if (place.loading || !place.answer || (cursor.current.packet === packet && cursor.current.shown === shown)) return;
    const { row, isShown } = place.answer;
    // Half a row up, so that either arrow leads to a neighbour of a packet that the filter hides.
    cursor.current = { row: isShown ? row : row - 0.5, packet, shown };
    view.reveal(Math.min(row, count - 1));
  }, [place.answer, place.loading, shown]);

  const select = (row: number, number: number): void => {
    cursor.current = { row, packet: number, shown };
    selectPacket(number);
  };
  const moveTo = async (row: number): Promise<void> => {
    cursor.current.row = row;
    view.reveal(row);
    const number = rowAt(row)?.number ?? (await ask('packetAtRow', { filter, row }));
    if (cursor.current.row === row) select(row, number);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { row } = cursor.current;
    const target = rowAfterKey(event, row, count, view.page);
    const current = rowAt(row);
    if (target !== null) moveTo(target > row ? Math.floor(target) : Math.ceil(target)).catch(notifyError);
    else if (isCopyKey(event) && current) copyRow(current);
    else return;
    event.preventDefault();
  };
  const onContextMenu = (event: MouseEvent): void => {
    event.preventDefault();
    const point = { x: event.clientX, y: event.clientY };
    const row = rowAt(cursor.current.row);
    if ((event.target as Element).closest('.header')) setPopup({ ...point, groups: timeMenu() });
    else if (row) rowMenu(row).then((groups) => setPopup({ ...point, groups }), notifyError);
  };

  const indices = Array.from({ length: view.end - view.first }, (_, offset) => view.first + offset);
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
          <div class="packet-grid" style={{ ...view.viewStyle, '--row': `${ROW_HEIGHT}px` }}>
            <div
              class="packet-row header"
              role="row"
              style={{ height: `${HEADER_HEIGHT}px`, marginBottom: `${-view.shift}px` }}
            >
              {cellsOf({ ...TITLES, time: TIME_TITLES[timeFormat.value] }, 'columnheader')}
              <span role="columnheader">Info</span>
            </div>
            {indices.map((index) => {
              const row = rowAt(index);
              if (!row) return <PendingRow key={index} standIn={earlier.at(index - view.first)} />;
              const onSelect = (): void => select(index, row.number);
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
