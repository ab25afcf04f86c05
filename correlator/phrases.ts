import type { Endpoint } from '../dissectors/events';
import { PERIOD_SECONDS } from '../dissectors/frame';
import { plural } from '../dissectors/number-text';

export { plural };

export function durationText(seconds: number): string {
  const size = Math.abs(seconds);
  return size < 2 ? `${Math.round(size * 1000)} ms` : `${size.toFixed(1)} s`;
}

/** "5 periods (100 ms)". */
export function periodsText(count: number): string {
  return `${plural(count, 'period')} (${durationText(count * PERIOD_SECONDS)})`;
}

/** "a, b and c". */
export function listText(items: readonly string[]): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function endpointText({ address, port }: Endpoint): string {
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}
