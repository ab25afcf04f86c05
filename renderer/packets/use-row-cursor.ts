import { useEffect, useRef } from 'preact/hooks';
import { ask } from '../engine/client';
import { useAnswer } from '../state/use-answer';
import type { ShownPackets } from '../filter/applied';
import { notifyError } from '../state/notices';
import { selection, selectPacket } from '../state/selection';
import { isFollowing } from '../state/view';
import { rowAfterKey } from '../controls/row-keys';
import type { VirtualRows } from '../controls/use-virtual-rows';

export interface RowCursor {
  row(): number;
  select(row: number, packet: number): void;
  /** False if the key moves nothing. */
  moveBy(event: KeyboardEvent): boolean;
}

/** Keeps the row that the keys move from in step with the selected packet, which any view may change. */
export function useRowCursor(
  shown: ShownPackets,
  view: VirtualRows,
  packetAt: (row: number) => number | undefined,
): RowCursor {
  const { filter, count } = shown;
  const cursor = useRef({ row: -1, packet: null as number | null, filter: null as string | null });
  /** Rows come from the engine, so each key waits for the one before it. */
  const moves = useRef(Promise.resolve());

  const isAt = (packet: number | null): boolean => cursor.current.packet === packet && cursor.current.filter === filter;
  const put = (packet: number | null, { row, isShown }: { row: number; isShown: boolean }): void => {
    // Half a row up, so that either arrow leads to a neighbour of a packet that the filter hides.
    cursor.current = { row: isShown ? row : row - 0.5, packet, filter };
  };

  const { packet } = selection.value;
  const place = useAnswer('rowOfPacket', { filter, packet: packet ?? 0 });
  useEffect(() => {
    if (place.loading || !place.answer || packet !== selection.peek().packet) return;
    // As a live capture grows, the row may change while the user has scrolled elsewhere.
    const hasMoved = !isAt(packet) && (packet !== null || !isFollowing.peek());
    put(packet, place.answer);
    if (hasMoved) view.reveal(Math.min(place.answer.row, count - 1));
  }, [place.answer, place.loading, filter]);

  const select = (row: number, number: number): void => {
    put(number, { row, isShown: true });
    selectPacket(number);
  };
  const move = async (event: KeyboardEvent): Promise<void> => {
    const selected = selection.peek().packet;
    if (!isAt(selected)) put(selected, await ask('rowOfPacket', { filter, packet: selected ?? 0 }));
    const { row } = cursor.current;
    const exact = rowAfterKey(event, row, count, view.page) ?? row;
    const target = exact > row ? Math.floor(exact) : Math.ceil(exact);
    view.reveal(target);
    select(target, packetAt(target) ?? (await ask('packetAtRow', { filter, row: target })));
  };
  const moveBy = (event: KeyboardEvent): boolean => {
    if (rowAfterKey(event, 0, count, view.page) === null) return false;
    moves.current = moves.current.then(() => move(event)).catch(notifyError);
    return true;
  };
  return { row: () => cursor.current.row, select, moveBy };
}
