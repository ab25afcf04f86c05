import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Extent, PacketDetail } from '../../engine/packets/types';
import { Segmented } from '../controls/Segmented';
import { counted } from '../text';
import { copy } from './copy';
import { type Popup, PopupMenu } from '../controls/PopupMenu';
import { isCopyKey } from '../controls/row-keys';
import { useVirtualRows } from '../controls/use-virtual-rows';

const ROW_BYTES = 16;
const ROW_HEIGHT = 17;
const NO_BYTES = new Uint8Array(0);

interface Props {
  sources: PacketDetail['sources'];
  hidden: PacketDetail['hidden'];
  selected: Extent | null;
  hovered: Extent | null;
  onHover(source: number, offset: number | null): void;
  onSelect(source: number, offset: number): void;
}

function hex(value: number, digits = 2): string {
  return value.toString(16).padStart(digits, '0');
}

function character(byte: number): string {
  const text = String.fromCharCode(byte);
  return /[ -~]/.test(text) ? text : '·';
}

function copyBytes(bytes: Uint8Array): void {
  copy(Array.from(bytes, (byte) => hex(byte)).join(''), counted(bytes.length, 'byte'));
}

function offsetOf({ target }: MouseEvent): number | null {
  const { offset } = (target as HTMLElement).dataset;
  return offset === undefined ? null : Number(offset);
}

export function ByteView({ sources, hidden, selected, hovered, onHover, onSelect }: Props): JSX.Element {
  const [chosen, setChosen] = useState(0);
  const [popup, setPopup] = useState<Popup | null>(null);
  const source = chosen < sources.length ? chosen : 0;
  const bytes = sources[source]?.bytes ?? NO_BYTES;
  const view = useVirtualRows(Math.ceil(bytes.length / ROW_BYTES), ROW_HEIGHT);
  useLayoutEffect(() => setChosen(selected?.source ?? source), [selected]);
  useLayoutEffect(() => {
    if (selected?.source !== source) return;
    const [first, last] = [selected.start, selected.start + selected.length - 1].map((at) =>
      Math.floor(at / ROW_BYTES),
    );
    const isInView = first <= view.first + view.page - 1 && last >= view.first;
    if (!isInView) view.reveal(first < view.first ? first : Math.min(last, first + view.page - 1));
  }, [selected, source]);

  const covers = (extent: Extent | null, offset: number): boolean =>
    extent?.source === source && offset >= extent.start && offset < extent.start + extent.length;
  const cells = (start: number, textOf: (byte: number) => string): JSX.Element[] =>
    Array.from(bytes.subarray(start, start + ROW_BYTES), (byte, column) => {
      const offset = start + column;
      const mark = (covers(selected, offset) && 'selected') || (covers(hovered, offset) && 'hovered') || undefined;
      return (
        <span key={column} class={mark} data-offset={offset}>
          {hidden.some((extent) => covers(extent, offset)) ? '•' : textOf(byte)}
        </span>
      );
    });

  const marked = selected?.source === source ? bytes.subarray(selected.start, selected.start + selected.length) : null;
  const onContextMenu = (event: MouseEvent): void => {
    event.preventDefault();
    const all = { label: 'Copy All Bytes', run: () => copyBytes(bytes) };
    const items = marked ? [{ label: 'Copy Selected Bytes', run: () => copyBytes(marked) }, all] : [all];
    setPopup({ x: event.clientX, y: event.clientY, groups: [items] });
  };
  const onMouseDown = (event: MouseEvent): void => {
    const offset = offsetOf(event);
    if (offset !== null && event.button === 0) onSelect(source, offset);
  };

  const starts = Array.from({ length: view.end - view.first }, (_, row) => (view.first + row) * ROW_BYTES);
  const options = sources.map(({ name }, value) => ({ value, label: name }));
  return (
    <>
      {sources.length > 1 && <Segmented label="Bytes of" options={options} value={source} onChange={setChosen} />}
      <div
        {...{ ...view.scroller, onContextMenu, onMouseDown }}
        class="byte-view"
        role="group"
        tabIndex={0}
        aria-label="Bytes"
        onKeyDown={(event) => isCopyKey(event) && copyBytes(marked ?? bytes)}
        onMouseOver={(event) => onHover(source, offsetOf(event))}
        onMouseLeave={() => onHover(source, null)}
      >
        <div style={view.spacerStyle}>
          <div style={{ ...view.viewStyle, lineHeight: `${ROW_HEIGHT}px` }}>
            {starts.map((start) => (
              <div key={start} class="byte-row" style={{ translate: `0 ${-view.shift}px` }}>
                <span class="faint">{hex(start, 4)}</span>
                <span class="hex">{cells(start, hex)}</span>
                <span class="characters">{cells(start, character)}</span>
              </div>
            ))}
          </div>
        </div>
      </div>
      {popup && <PopupMenu popup={popup} onClose={() => setPopup(null)} />}
    </>
  );
}
