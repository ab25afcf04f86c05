import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

import { Facts } from '../controls/Facts';
import { SeverityMark } from '../controls/SeverityMark';
import { useAnswer } from '../state/use-answer';

import type { Mark } from './finding-marks';
import { describeFrame } from './frame-facts';
import { hovered, pointer, type Hit } from './hit';
import { timeText } from '../state/time-text';

const POINTER_GAP = 16;

function FindingTip({ mark: { finding, occurrence } }: { mark: Mark }): JSX.Element {
  const { answer, loading } = useAnswer('occurrences', { finding: finding.id, first: occurrence, count: 1 });
  return (
    <section>
      <h3>
        <SeverityMark severity={finding.severity} /> {finding.title}
      </h3>
      {!loading && <p class="muted">{answer?.[0].message}</p>}
    </section>
  );
}

function FrameTip({ hit: { row, frame, time } }: { hit: Hit }): JSX.Element {
  const { title, facts } = frame ? describeFrame(row, frame) : { title: timeText(time), facts: [] };
  return (
    <section>
      <h3>
        <span class="spacer">{title}</span>
        <span class="faint">{row.track.name}</span>
      </h3>
      <Facts facts={facts} />
    </section>
  );
}

/** Details of what the pointer rests on, beside it and inside the window. */
export function Tooltip(): JSX.Element | null {
  const element = useRef<HTMLDivElement>(null);
  const hit = hovered.value;
  const at = pointer.value;
  useLayoutEffect(() => {
    if (!element.current || !at) return;
    const { offsetWidth, offsetHeight, style } = element.current;
    // Below and to the left, it hides neither of the lines that lead to and from the frame.
    style.left = `${Math.max(0, at.clientX - POINTER_GAP - offsetWidth)}px`;
    style.top = `${Math.min(at.clientY + POINTER_GAP, innerHeight - offsetHeight - POINTER_GAP)}px`;
  });

  if (!hit) return null;
  const isOnTrack = !hit.isInFindingLane && hit.time >= hit.row.track.startTime && hit.time <= hit.row.track.endTime;
  if (!isOnTrack && !hit.mark) return null;
  return (
    <div ref={element} class="tooltip" role="tooltip">
      {isOnTrack && <FrameTip hit={hit} />}
      {hit.mark && <FindingTip mark={hit.mark} />}
    </div>
  );
}
