import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from '../controls/Icon';
import { SeverityMark } from '../controls/SeverityMark';
import { copy } from './copy';
import { fieldMenu } from './field-menu';
import { goToPacket } from './GoToBar';
import { type Popup, PopupMenu } from '../controls/PopupMenu';
import { isCopyKey, rowAfterKey } from '../controls/row-keys';
import { ancestorsOf, type TreeLine } from './tree-lines';

const PAGE_LINES = 10;

/** What the user has opened or closed, by key. */
const folds = signal<ReadonlyMap<string, boolean>>(new Map());

/** At first only the DTX subtree is open. */
function isOpen({ key, line }: TreeLine): boolean {
  return folds.value.get(key) ?? line.field === 'dtx';
}

function fold(lines: readonly TreeLine[], open: boolean): void {
  folds.value = new Map([...folds.peek(), ...lines.map(({ key }) => [key, open] as const)]);
}

export function unfoldTo(line: TreeLine): void {
  fold(ancestorsOf(line), true);
}

interface Props {
  lines: readonly TreeLine[];
  selected: TreeLine | null;
  onSelect(line: TreeLine): void;
  onHover(line: TreeLine | null): void;
}

export function FieldTree({ lines, selected, onSelect, onHover }: Props): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const [popup, setPopup] = useState<Popup | null>(null);
  const visible = lines.filter((line) => ancestorsOf(line).every(isOpen));
  useLayoutEffect(
    () => ref.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' }),
    [selected],
  );

  /** Wireshark's keys: with Shift, the arrows fold the whole subtree; with Ctrl, the whole tree. */
  const foldByKey = (event: KeyboardEvent, line: TreeLine): void => {
    const open = event.key === 'ArrowRight';
    if (event.ctrlKey || event.metaKey) fold(lines, open);
    else if (event.shiftKey)
      fold(
        lines.filter(({ key }) => key === line.key || key.startsWith(`${line.key}/`)),
        open,
      );
    else if (line.line.children.length > 0 && isOpen(line) !== open) fold([line], open);
    else if (!open && line.parent) onSelect(line.parent);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = rowAfterKey(event, visible.indexOf(selected!), visible.length, PAGE_LINES);
    if (next !== null) onSelect(visible[next]);
    else if (!selected) return;
    else if (event.key === 'ArrowRight' || event.key === 'ArrowLeft') foldByKey(event, selected);
    else if (event.key === 'Enter') activate(selected);
    else if (isCopyKey(event)) copy(selected.line.text, 'the line');
    else return;
    event.preventDefault();
  };
  const onContextMenu = (event: MouseEvent): void => {
    event.preventDefault();
    const folding = [
      { label: 'Expand All', run: () => fold(lines, true) },
      { label: 'Collapse All', run: () => fold(lines, false) },
    ];
    setPopup({ x: event.clientX, y: event.clientY, groups: [...(selected ? fieldMenu(selected.line) : []), folding] });
  };

  return (
    <>
      <div
        {...{ ref, onKeyDown, onContextMenu }}
        class="field-tree"
        role="tree"
        tabIndex={0}
        aria-label="Fields"
        aria-activedescendant="selected-field"
        onMouseLeave={() => onHover(null)}
      >
        {visible.map((line) => (
          <FieldLine key={line.key} {...{ line, onSelect, onHover }} isSelected={line === selected} />
        ))}
      </div>
      {popup && <PopupMenu popup={popup} onClose={() => setPopup(null)} />}
    </>
  );
}

function activate(line: TreeLine): void {
  if (line.line.link !== null) goToPacket(line.line.link);
  else fold([line], !isOpen(line));
}

function FieldLine(props: Pick<Props, 'onSelect' | 'onHover'> & { line: TreeLine; isSelected: boolean }): JSX.Element {
  const { line, isSelected } = props;
  const { text, derived, severity, link, children } = line.line;
  const open = children.length > 0 ? isOpen(line) : undefined;
  const onTwist = (): void => fold([line], !open);
  return (
    <div
      id={isSelected ? 'selected-field' : undefined}
      class={`field-line ${derived ? 'derived' : ''}`}
      style={{ '--depth': line.depth }}
      role="treeitem"
      title={text}
      aria-level={line.depth + 1}
      aria-expanded={open}
      aria-selected={isSelected}
      data-severity={severity ?? undefined}
      onMouseDown={() => props.onSelect(line)}
      onMouseEnter={() => props.onHover(line)}
    >
      <span class="twisty" onClick={onTwist}>
        {open !== undefined && <Icon name={open ? 'down' : 'right'} size={11} />}
      </span>
      {severity && <SeverityMark severity={severity} />}
      {link === null ? (
        <span class="text truncate" onDblClick={onTwist}>
          {text}
        </span>
      ) : (
        <span class="text truncate link" onClick={() => goToPacket(link)}>
          {text}
        </span>
      )}
    </div>
  );
}
