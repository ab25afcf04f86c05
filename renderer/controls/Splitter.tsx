import type { Signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';

interface Props {
  /** `row` puts the two children side by side. */
  direction: 'row' | 'column';
  /** The first child's share of the space, from 0 to 1. A `setting` makes it remembered. */
  share: Signal<number>;
  label: string;
  /** Hides the first child, which keeps its state. */
  collapsed?: boolean;
  children: [ComponentChildren, ComponentChildren];
}

const SMALLEST_SHARE = 0.1;
const KEY_STEP = 0.02;
const KEY_DIRECTIONS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

function limited(share: number): number {
  return Math.min(1 - SMALLEST_SHARE, Math.max(SMALLEST_SHARE, share));
}

/** Two panes and the line between them, which moves by drag or by arrow keys. */
export function Splitter({ direction, share, label, collapsed, children }: Props): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const drag = (event: PointerEvent): void => {
    const box = container.current?.getBoundingClientRect();
    if (!box || !(event.currentTarget as Element).hasPointerCapture(event.pointerId)) return;
    const { clientX, clientY } = event;
    share.value = limited(direction === 'row' ? (clientX - box.left) / box.width : (clientY - box.top) / box.height);
  };
  const grab = (event: PointerEvent): void => {
    event.preventDefault();
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  };
  const nudge = (event: KeyboardEvent): void => {
    if (event.key in KEY_DIRECTIONS) share.value = limited(share.value + KEY_DIRECTIONS[event.key] * KEY_STEP);
  };

  return (
    <div ref={container} class={`split ${direction}`} data-collapsed={collapsed}>
      <div class="split-side" style={{ flex: `0 0 round(${limited(share.value) * 100}%, 1px)` }}>
        {children[0]}
      </div>
      <div
        class="splitter"
        role="separator"
        tabIndex={0}
        aria-label={label}
        aria-orientation={direction === 'row' ? 'vertical' : 'horizontal'}
        aria-valuenow={Math.round(share.value * 100)}
        onPointerDown={grab}
        onPointerMove={drag}
        onKeyDown={nudge}
      />
      <div class="split-side">{children[1]}</div>
    </div>
  );
}
