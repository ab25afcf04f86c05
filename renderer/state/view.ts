import { computed, signal } from '@preact/signals';
import { capture } from './capture';
import { isCapturing } from './live';
import { setting } from './settings';
import { around, confined, contains, padded, spanOf, type TimeRange } from './time-range';

export type { TimeRange };
export type TimeFormat = 'relative' | 'utc' | 'frame';
export type Tab = 'packets' | 'ladder' | 'statistics';
export type DialogName = 'export' | 'live' | 'profile' | 'shortcuts';

const EDGE_MARGIN = 0.01;
const REVEAL_MARGIN = 0.1;
/** The seconds that a live capture shows at first: several talk-spurts, and time to read a finding's label. */
export const LIVE_SPAN = 20;

/** All the time that the timeline can show. */
export const wholeRange = computed<TimeRange>(() => {
  let from = 0;
  let to = capture.value?.summary.duration ?? 0;
  for (const track of capture.value?.tracks ?? []) {
    from = Math.min(from, track.startTime);
    to = Math.max(to, track.endTime);
  }
  return padded({ from, to: Math.max(to, from + (isCapturing.value ? LIVE_SPAN : 1)) }, EDGE_MARGIN);
});

/** Change it through `showRange` or `revealRange`. */
export const visibleRange = signal<TimeRange>({ from: 0, to: 1 });

/** Whether the timeline keeps to the end of a live capture. */
export const isFollowing = signal(false);

export function showRange(range: TimeRange): void {
  isFollowing.value = false;
  visibleRange.value = confined(range, wholeRange.peek());
}

/** Shows the latest `span` seconds, and keeps to them as the capture grows. */
export function showPresent(span = spanOf(visibleRange.peek())): void {
  const to = (capture.peek()?.summary.duration ?? 0) + span * EDGE_MARGIN;
  isFollowing.value = true;
  visibleRange.value = confined({ from: to - span, to }, wholeRange.peek());
}

/** As `showRange`, but a timeline that follows the present takes only the new span. */
export function zoomTo(range: TimeRange): void {
  if (isFollowing.peek()) showPresent(spanOf(range));
  else showRange(range);
}

/** Brings a range into view, if it is not, and zooms out only if it must. */
export function revealRange(range: TimeRange): void {
  const visible = visibleRange.peek();
  if (contains(visible, range)) return;
  const needed = padded(range, REVEAL_MARGIN);
  showRange(around((range.from + range.to) / 2, Math.max(spanOf(visible), spanOf(needed))));
}

/** Seconds since the first packet; null while nothing plays. */
export const playhead = signal<number | null>(null);
/** The display filter in force; empty for none. */
export const activeFilter = signal('');
export const timeFormat = setting<TimeFormat>('time-format', 'relative', ['relative', 'utc', 'frame']);
export const activeTab = signal<Tab>('packets');
export const openDialog = signal<DialogName | null>(null);

export const themeChoice = setting<'system' | 'light' | 'dark'>('theme', 'system', ['system', 'light', 'dark']);
const darkQuery = matchMedia('(prefers-color-scheme: dark)');
const systemIsDark = signal(darkQuery.matches);
darkQuery.addEventListener('change', () => (systemIsDark.value = darkQuery.matches));

/** By the time it changes, the CSS variables have changed too. */
export const theme = signal<'light' | 'dark'>('light');
computed(() => {
  if (themeChoice.value !== 'system') return themeChoice.value;
  return systemIsDark.value ? 'dark' : 'light';
}).subscribe((resolved) => {
  document.documentElement.dataset.theme = resolved;
  theme.value = resolved;
});
