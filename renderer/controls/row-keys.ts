/** The row that a key moves to, or null if it is no such key. */
export function rowAfterKey(event: KeyboardEvent, row: number, count: number, page: number): number | null {
  const steps: Record<string, number | undefined> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: page,
    PageUp: -page,
    End: Infinity,
    Home: -Infinity,
  };
  const step = steps[event.key];
  if (step === undefined || event.altKey || count === 0) return null;
  return Math.max(0, Math.min(count - 1, row + step));
}

export function isCopyKey(event: KeyboardEvent): boolean {
  return (event.ctrlKey || event.metaKey) && event.key === 'c';
}
