import type { CSSProperties, RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ScrollScale } from './scroll-scale';

export interface VirtualRows {
  /** The rows to draw are `first..end`. */
  readonly first: number;
  readonly end: number;
  readonly indices: readonly number[];
  /** Whole rows in view. */
  readonly page: number;
  /** For the element that scrolls, its one child, and that one's child, which holds the rows. */
  readonly scroller: { ref: RefObject<HTMLDivElement | null>; onScroll(): void; onWheel(event: WheelEvent): void };
  readonly spacerStyle: CSSProperties;
  readonly viewStyle: CSSProperties;
  /** Pixels by which the first row is scrolled out of view. */
  readonly shift: number;
  reveal(row: number): void;
}

/** Scrolls through any number of rows while only those in view exist. A header stays above them. */
export function useVirtualRows(count: number, rowHeight: number, headerHeight = 0): VirtualRows {
  const ref = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState(0);
  const [wantedTop, setTop] = useState(0);
  /** The position that we scrolled to ourselves, which is less exact than the top row. */
  const ownScroll = useRef(-1);
  const scaleFor = (outer: number): ScrollScale => new ScrollScale(count, rowHeight, Math.max(0, outer - headerHeight));
  const scale = scaleFor(height);
  const top = scale.confined(wantedTop);

  useLayoutEffect(() => {
    const element = ref.current!;
    setHeight(element.clientHeight);
    const observer = new ResizeObserver(() => setHeight(element.clientHeight));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const moveTo = (row: number, by: ScrollScale): void => {
    setTop(row);
    ref.current!.scrollTop = by.scrollAt(row);
    ownScroll.current = ref.current!.scrollTop;
  };
  const onScroll = (): void => {
    // The event comes a frame late, when the list may be gone.
    if (!ref.current || ref.current.scrollTop === ownScroll.current) return;
    ownScroll.current = -1;
    setTop(scale.topAt(ref.current.scrollTop));
  };
  const onWheel = (event: WheelEvent): void => {
    if (!scale.isCompressed || Math.abs(event.deltaX) > Math.abs(event.deltaY) || event.shiftKey) return;
    event.preventDefault();
    moveTo(scale.confined(top + event.deltaY / rowHeight), scale);
  };
  const reveal = (row: number): void => {
    // A key's row may come from the engine after the list is gone.
    if (!ref.current) return;
    // Measured anew, as the first call comes before the observer's.
    const current = scaleFor(ref.current.clientHeight);
    moveTo(current.revealing(row, top), current);
  };

  const first = Math.floor(top);
  const end = Math.min(count, Math.ceil(top + scale.visibleRows));
  return {
    first,
    end,
    indices: Array.from({ length: end - first }, (_, offset) => first + offset),
    page: Math.max(1, Math.floor(scale.visibleRows)),
    scroller: { ref, onScroll, onWheel },
    spacerStyle: { height: `${Math.max(height, scale.spacerHeight + headerHeight)}px` },
    viewStyle: { position: 'sticky', top: 0, height: `${height}px`, overflowY: 'clip' },
    shift: Math.round((top % 1) * rowHeight),
    reveal,
  };
}
