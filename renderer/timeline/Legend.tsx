import type { JSX } from 'preact';
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { capture } from '../state/capture';
import { drawDueKind, drawIdle, drawKind, drawLeadIn, drawMarker, drawUnknown } from './glyphs';
import type { Box, Painter } from './painter';
import { useCanvas } from './use-canvas';

interface Entry {
  readonly label: string;
  readonly help: string;
  draw(painter: Painter, box: Box): void;
}

function kindEntry(label: string, kind: FrameKind, help: string): Entry {
  return { label, help, draw: (painter, box) => drawKind(painter, kind, box) };
}

const SPEECH = kindEntry('Speech', FrameKind.Speech, 'A speech frame, with its bit rate in kbit/s');

const ONSET_ENTRIES: Entry[] = [
  kindEntry('SID_FIRST', FrameKind.SidFirst, 'Ends a talk-spurt. On half rate, a smaller one is its second part'),
  kindEntry('SID_UPDATE', FrameKind.SidUpdate, 'Comfort noise: 3 periods after SID_FIRST, then every 8'),
  {
    label: 'ONSET',
    help: 'Announces speech after a pause',
    draw: (painter, box) => drawLeadIn(painter, LeadIn.Onset, box),
  },
  {
    label: 'Inhibit',
    help: 'Cancels a half-rate SID that has begun',
    draw: (painter, box) => drawLeadIn(painter, LeadIn.SidFirstInh, box),
  },
];

const PLAIN_SID_ENTRIES: Entry[] = [
  kindEntry('SID', FrameKind.Sid, 'Comfort noise in FR, HR and EFR: straight after speech, then beside the SACCH'),
  kindEntry(
    'Invalid SID',
    FrameKind.SidInvalid,
    'Its code word is damaged, or it is half a SID at the edge of a transmission',
  ),
];

const COMMON_ENTRIES: Entry[] = [
  { label: 'Marker', help: 'The RTP marker bit', draw: (painter, box) => drawMarker(painter, box) },
  kindEntry('FACCH', FrameKind.Facch, 'Signalling in the place of speech'),
  kindEntry('Filler', FrameKind.Filler, 'Bursts that carry neither speech nor comfort noise'),
  kindEntry('Bad', FrameKind.SpeechBad, 'Sent, but not decodable'),
  kindEntry('NO_DATA', FrameKind.NoData, 'A packet that says that there is no frame'),
  { label: 'Idle', help: 'Seen to be empty', draw: drawIdle },
  {
    label: 'Not observed',
    help: 'The capture does not tell',
    draw: (painter, box) => drawUnknown(painter, box, false),
  },
  { label: 'Lost', help: 'RTP packets that never arrived', draw: (painter, box) => drawUnknown(painter, box, true) },
  {
    label: 'Due, not sent',
    help: 'An outline is what was due there and did not come',
    draw: (painter, box) => drawDueKind(painter, FrameKind.SidUpdate, box),
  },
];

function Swatch({ entry }: { entry: Entry }): JSX.Element {
  const canvas = useCanvas((painter) =>
    entry.draw(painter, { left: 1, top: 1, width: painter.width - 2, height: painter.height - 2 }),
  );
  return (
    <li title={entry.help}>
      <canvas ref={canvas} />
      {entry.label}
    </li>
  );
}

/** It has the SIDs of the capture's own codecs. */
export function Legend(): JSX.Element {
  const schedules = (capture.value?.tracks ?? []).map(({ codec }) => codecOf(codec).dtx);
  const entries = [
    SPEECH,
    ...(schedules.some(({ hasOnset }) => hasOnset) ? ONSET_ENTRIES : []),
    ...(schedules.some(({ hasOnset }) => !hasOnset) ? PLAIN_SID_ENTRIES : []),
    ...COMMON_ENTRIES,
  ];
  return (
    <ul class="legend" aria-label="Legend">
      {entries.map((entry) => (
        <Swatch key={entry.label} entry={entry} />
      ))}
    </ul>
  );
}
