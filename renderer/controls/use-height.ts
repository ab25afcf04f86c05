import type { Signal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

/** Keeps `height` equal to an element's, in whole CSS pixels. */
export function useHeight(element: RefObject<HTMLElement | null>, height: Signal<number>): void {
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => (height.value = Math.floor(contentRect.height)));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
}
