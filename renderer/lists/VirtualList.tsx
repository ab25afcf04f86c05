import './lists.css';
import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { useHeight } from '../controls/use-height';

interface Props {
  label: string;
  count: number;
  /** In CSS pixels. */
  rowHeight: number;
  /** -1 for none. */
  selected: number;
  onSelect(index: number): void;
  row(index: number): ComponentChildren;
}

const OVERSCAN = 6;

/** A list box that renders only the rows in view. */
export function VirtualList({ label, count, rowHeight, selected, onSelect, row }: Props): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const id = useId();
  const height = useSignal(0);
  const scrolled = useSignal(0);
  useHeight(element, height);
  useLayoutEffect(() => {
    const list = element.current;
    if (!list || selected < 0) return;
    const top = selected * rowHeight;
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + rowHeight - list.clientHeight));
  }, [selected]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.max(1, Math.floor(height.value / rowHeight) - 1);
    const steps: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -count,
      End: count,
      Enter: 0,
    };
    if (!(event.key in steps)) return;
    event.preventDefault();
    onSelect(Math.max(0, Math.min(count - 1, selected + steps[event.key])));
  };

  const first = Math.max(0, Math.floor(scrolled.value / rowHeight) - OVERSCAN);
  const end = Math.min(count, Math.ceil((scrolled.value + height.value) / rowHeight) + OVERSCAN);
  const indices = Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset);
  return (
    <div
      ref={element}
      class="list"
      role="listbox"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={selected < 0 ? undefined : `${id}-${selected}`}
      onScroll={(event) => (scrolled.value = event.currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: `${count * rowHeight}px` }}>
        {indices.map((index) => (
          <div
            key={index}
            id={`${id}-${index}`}
            class="list-row"
            role="option"
            aria-selected={index === selected}
            aria-posinset={index + 1}
            aria-setsize={count}
            style={{ top: `${index * rowHeight}px`, height: `${rowHeight}px` }}
            onClick={() => onSelect(index)}
          >
            {row(index)}
          </div>
        ))}
      </div>
    </div>
  );
}
