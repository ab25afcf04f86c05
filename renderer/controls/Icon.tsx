import type { JSX } from 'preact';

/** Strokes on a grid of 16 by 16. */
const PATHS = {
  open: 'M2 12.5v-9h4l1.5 2H14v7z',
  file: 'M4 2h5l3 3v9H4zM9 2v3h3',
  export: 'M8 10V2.5M5 5l3-3 3 3M3 9.5v4h10v-4',
  sliders: 'M2.5 5H9m3 0h1.5M2.5 11H4m3 0h6.5M9 3.3h3v3.4H9zM4 9.3h3v3.4H4z',
  close: 'M4 4l8 8m0-8l-8 8',
  check: 'M3.5 8.5l3 3 6-7',
  left: 'M10 3.5L5.5 8l4.5 4.5',
  right: 'M6 3.5L10.5 8 6 12.5',
  up: 'M3.5 10L8 5.5l4.5 4.5',
  down: 'M3.5 6L8 10.5 12.5 6',
  plus: 'M8 3.5v9M3.5 8h9',
  minus: 'M3.5 8h9',
  fit: 'M2 4v8M14 4v8M4.5 8h7M6.3 6l-2 2 2 2M9.7 6l2 2-2 2',
  search: 'M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM10.3 10.3l3.2 3.2',
  filter: 'M2.5 4h11M4.5 8h7M6.5 12h3',
  ladder: 'M3 2v12M13 2v12M3 5.5h7.5M9 4l1.5 1.5L9 7M13 10.5H5.5M7 9l-1.5 1.5L7 12',
  play: 'M5 3v10l8-5z',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  stop: 'M4 4h8v8H4z',
  record: 'M8 2.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11zM8 6.5a1.5 1.5 0 100 3 1.5 1.5 0 000-3z',
  present: 'M2.5 8H10M7 4.5L10.5 8 7 11.5M13.5 3.5v9',
  loop: 'M3 7.5V7a2.5 2.5 0 012.5-2.5H13M11 2.5l2 2-2 2M13 8.5V9a2.5 2.5 0 01-2.5 2.5H3M5 9.5l-2 2 2 2',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name, size = 14 }: { name: IconName; size?: number }): JSX.Element {
  return (
    <svg class="icon" width={size} height={size} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
