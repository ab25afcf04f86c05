import { useEffect, useState } from 'preact/hooks';
import { notifyError } from '../state/notices';

/** A list that is fetched once, when the component appears; empty until then. */
export function useList<Item>(fetchList: () => Promise<Item[]>): Item[] {
  const [items, setItems] = useState<Item[]>([]);
  useEffect(() => void fetchList().then(setItems, notifyError), []);
  return items;
}
