import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { THEMED } from '../../engine/drawing/palette';
import { drawLadder, LEGEND } from '../../engine/ladder/draw';
import type { Ladder, Repeat } from '../../engine/ladder/types';
import { mounted } from '../drawing/mount';
import { capture } from '../state/capture';
import { selection, selectPacket } from '../state/selection';
import { timeFormat } from '../state/view';

/** A chart that is too wide shrinks to this share of its size, and scrolls sideways beyond that. */
const SMALLEST_SCALE = 0.8;
const STEP_KEYS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };
const STOPS = '[data-packet], [data-fold]';

interface Props {
  ladder: Ladder;
  onUnfold(repeat: Repeat): void;
}

function useWidth(box: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return width;
}

function timeText(seconds: number): string {
  const epoch = capture.peek()?.summary.epoch;
  if (timeFormat.peek() !== 'utc' || !epoch) return seconds.toFixed(3);
  const minutesOn = new Date((epoch.seconds + seconds) * 1000 + epoch.nanoseconds / 1e6).toJSON()?.slice(14, -1);
  return minutesOn ?? seconds.toFixed(3);
}

export function LadderChart({ ladder, onUnfold }: Props): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const width = useWidth(box);
  const format = timeFormat.value;
  const chart = useMemo(() => {
    const drawing = drawLadder(ladder, { width, palette: THEMED, timeText });
    const shownWidth = Math.min(drawing.width, Math.max(width, drawing.width * SMALLEST_SCALE));
    return (
      <div class="ladder-chart" style={{ width: `${shownWidth}px` }}>
        <div class="ladder-head">{mounted(drawing.head)}</div>
        {mounted(drawing.body)}
      </div>
    );
  }, [ladder, width, format]);

  const { packet } = selection.value;
  const place = `${ladder.title} ${ladder.rows[0].period} ${width > 0}`;
  useLayoutEffect(() => {
    box.current?.scrollTo(0, 0);
    box.current?.querySelector('.marked')?.scrollIntoView({ block: 'center', inline: 'start' });
  }, [place]);
  useLayoutEffect(() => {
    for (const arrow of box.current?.querySelectorAll('.arrow') ?? []) {
      const holdsPacket = arrow.matches(`[data-packet="${packet}"], :has([data-burst="${packet}"])`);
      arrow.classList.toggle('selected', holdsPacket);
    }
  }, [packet, chart]);
  useLayoutEffect(() => {
    box.current?.querySelector('.selected')?.scrollIntoView({ block: 'nearest' });
  }, [packet, place]);

  const activate = (target: Element): void => {
    const stop = target.closest<SVGElement>(`[data-burst], ${STOPS}`);
    if (!stop) return;
    const { burst, packet, fold } = stop.dataset;
    const row = ladder.rows.find(({ period }) => period === Number(fold));
    if (row?.type === 'fold') {
      box.current?.focus();
      onUnfold({ period: row.period, lastPeriod: row.lastPeriod, cycle: row.cycle });
    } else {
      selectPacket(Number(burst ?? packet));
    }
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = STEP_KEYS[event.key];
    if (event.key === 'Enter') activate(event.target as Element);
    if (!step || !box.current) return;
    event.preventDefault();
    const stops = [...box.current.querySelectorAll<SVGElement>(STOPS)];
    const current = stops.findIndex((stop) => stop === document.activeElement);
    const next = stops[(current < 0 ? stops.findIndex((stop) => stop.matches('.selected')) : current) + step];
    next?.setAttribute('tabindex', '-1');
    next?.focus();
    if (next?.dataset.packet) activate(next);
  };

  return (
    <div
      ref={box}
      class="ladder-scroll"
      tabIndex={0}
      aria-label={`Ladder: ${ladder.title}`}
      onClick={(event) => activate(event.target as Element)}
      onKeyDown={onKeyDown}
    >
      {width > 0 && chart}
      <div class="ladder-notes muted">
        {[...ladder.notes, LEGEND].map((note) => (
          <p key={note}>{note}</p>
        ))}
      </div>
    </div>
  );
}
