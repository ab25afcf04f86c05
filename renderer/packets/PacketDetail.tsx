import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { EmptyState } from '../controls/EmptyState';
import { IconButton } from '../controls/IconButton';
import { Splitter } from '../controls/Splitter';
import { useAnswer } from '../state/use-answer';
import { applyFilter } from '../filter/applied';
import { selection } from '../state/selection';
import { setting } from '../state/settings';
import { counted } from '../text';
import { ByteView } from './ByteView';
import { FieldTree, unfoldTo } from './FieldTree';
import './detail.css';
import { flatten, lineAtByte, type TreeLine } from './tree-lines';

const treeShare = setting('pane-fields', 0.7);
/** It outlasts the pane and the packet. */
const selectedKey = signal<string | null>(null);

export function PacketDetail(): JSX.Element {
  const { packet } = selection.value;
  const { answer, error } = useAnswer('packetDetail', packet === null ? null : { packet });
  const lines = useMemo(() => flatten(answer?.lines ?? []), [answer]);
  const [hovered, setHovered] = useState<TreeLine | null>(null);
  if (packet === null)
    return <EmptyState title="No packet is selected">Choose one in the list or on the timeline.</EmptyState>;
  if (error !== null) return <EmptyState title={`Packet ${packet} cannot be read`}>{error}</EmptyState>;

  const selected = lines.find(({ key }) => key === selectedKey.value) ?? null;
  const pointed = hovered && lines.includes(hovered) ? hovered : null;
  const onSelect = (line: TreeLine | null): void => {
    if (line) unfoldTo(line);
    selectedKey.value = line?.key ?? null;
  };
  return (
    <div class="packet-detail">
      <Splitter direction="column" share={treeShare} label="Height of the field tree">
        <FieldTree {...{ lines, selected, onSelect }} onHover={setHovered} />
        <ByteView
          sources={answer?.sources ?? []}
          hidden={answer?.hidden ?? []}
          selected={selected?.line.extent ?? null}
          hovered={pointed?.line.extent ?? null}
          onHover={(source, offset) => setHovered(offset === null ? null : lineAtByte(lines, source, offset))}
          onSelect={(source, offset) => onSelect(lineAtByte(lines, source, offset))}
        />
      </Splitter>
      <FieldStatus shown={pointed ?? selected} />
    </div>
  );
}

function FieldStatus({ shown }: { shown: TreeLine | null }): JSX.Element {
  const { field, extent, derived, filter } = shown?.line ?? {};
  return (
    <div class="field-status">
      {!shown && <span class="faint truncate">Select a field or a byte</span>}
      <code class="truncate">{field}</code>
      <span class="faint spacer">
        {derived && 'derived'}
        {!derived && extent && `${counted(extent.length, 'byte')} at ${extent.start}`}
      </span>
      {filter && <IconButton icon="filter" label="Apply as Filter" onClick={() => applyFilter(filter)} />}
    </div>
  );
}
