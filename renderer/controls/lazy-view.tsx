import { signal } from '@preact/signals';
import type { FunctionComponent } from 'preact';
import { useEffect } from 'preact/hooks';
import { notifyError } from '../state/notices';

/** A view whose code is fetched when it is first shown. */
export function lazyView(load: () => Promise<FunctionComponent>): FunctionComponent {
  const loaded = signal<FunctionComponent | null>(null);
  return function LazyView() {
    useEffect(() => void load().then((view) => (loaded.value = view), notifyError), []);
    const View = loaded.value;
    return View && <View />;
  };
}
