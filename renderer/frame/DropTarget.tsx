import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { host } from '../host/host';
import { openFiles } from '../state/opening';

/** Takes files that are dropped anywhere in the window. */
export function DropTarget(): JSX.Element | null {
  const hovering = useSignal(false);
  useLayoutEffect(() => {
    const controller = new AbortController();
    const on = (type: 'dragenter' | 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        handle(event);
      };
      addEventListener(type, listener, { capture: true, signal: controller.signal });
    };
    // Without this, a drop is refused if what lies under the pointer has just changed.
    on('dragenter', () => (hovering.value = true));
    on('dragover', () => (hovering.value = true));
    on('dragleave', (event) => (hovering.value = event.relatedTarget !== null));
    on('drop', (event) => {
      hovering.value = false;
      void openFiles(host.acceptDropped([...(event.dataTransfer?.files ?? [])]));
    });
    return () => controller.abort();
  }, []);

  if (!hovering.value) return null;
  return (
    <div class="drop-target">
      <strong>Drop to open</strong>
      <span class="muted">Several files are merged by time.</span>
    </div>
  );
}
