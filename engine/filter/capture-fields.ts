// The fields that follow from the capture as a whole: dtx.* is what the analysis made of a packet.
import { BLAME_LABELS, RULE_IDS, SEVERITIES } from '../../correlator/catalog/rules';
import { FrameKind, KIND_NAMES, LEAD_IN_NAMES } from '../../dissectors/frame';
import { field, type Field, protocol, text, uint } from '../../dissectors/tree/field';

export const DTX_FIELDS = {
  dtx: protocol('dtx', 'DTX', 'The packet is part of a track, or a finding points at it.'),
  kind: text('dtx.kind', 'Kind', 'Of each frame that has bits in the packet. A burst carries parts of two.'),
  channel: text(
    'dtx.channel',
    'Channel',
    'Its id, as `analyze` prints it. Its RSL messages and duplicates have it too.',
  ),
  tap: text('dtx.tap', 'Tap', 'Where the frame was observed.'),
  direction: text('dtx.direction', 'Direction'),
  rate: text('dtx.rate', 'Rate'),
  timeslot: uint('dtx.timeslot', 'Timeslot', 0, { help: 'That of the channel, also for its RTP.' }),
  subchannel: uint('dtx.subchannel', 'Sub-channel', 0),
  period: field('int', 'dtx.period', 'Period', 0, {
    help: 'Counts 20 ms along the track, as in `frames`. On Osmux, an estimate.',
  }),
  bitErrors: uint('dtx.bit_errors', 'Wrong bits in the burst', 0, { help: 'Among those that could be checked.' }),
  mode: field('float', 'dtx.mode', 'Mode', 0, { unit: 'kbit/s', help: 'The bit rate of a speech frame.' }),
  subBlock: uint('dtx.sub_block', 'Sub-block', 0, { help: 'The part of its frame that half a burst carries, from 1.' }),
  sinceSid: uint('dtx.since_sid', 'Since the last SID', 0, {
    unit: 'periods',
    help: 'For a SID_UPDATE: usually 8, and 3 after SID_FIRST, or 2 at half rate. Osmux has no timestamps, and so lacks it.',
  }),
  inhibited: field('boolean', 'dtx.inhibited', 'Inhibited', 0, { help: 'A half-rate SID that speech cut short.' }),
  sameFrame: uint('dtx.same_frame', 'Same frame', 0, { help: 'The packet in which the frame starts at another tap.' }),
  duplicate: field('boolean', 'dtx.duplicate', 'Duplicate', 0, {
    help: 'A further copy of an RTP or Osmux packet. Only the first is judged.',
  }),
  rule: text('dtx.rule', 'Rule', 'Of each finding that points at the packet.'),
  severity: text('dtx.severity', 'Severity', 'Of each finding that points at the packet.'),
  message: text('dtx.message', 'Message', 'Of each finding that points at the packet.'),
  blame: text('dtx.blame', 'Blame', 'Of each finding that points at the packet.'),
};

const F = DTX_FIELDS;

/** All that these text fields can be, so that a slip is an error and not an empty list. */
export const DTX_CHOICES = new Map<Field, readonly string[]>([
  [F.tap, ['air', 'phy', 'rtp']],
  [F.direction, ['uplink', 'downlink', 'unknown']],
  [F.rate, ['full', 'half']],
  [
    F.kind,
    [
      ...KIND_NAMES.slice(FrameKind.Speech),
      ...LEAD_IN_NAMES.filter((name) => name !== null),
      ...KIND_NAMES.slice(0, FrameKind.Speech),
    ],
  ],
  [F.rule, RULE_IDS],
  [F.severity, SEVERITIES],
  [F.blame, Object.keys(BLAME_LABELS)],
]);

export const ARRIVAL_TIME = field('float', 'frame.time', 'Arrival time', 0, {
  help: 'Compare it with a time such as "2025-03-14 09:26:53.5 UTC". Without a zone, that is local time.',
});

export const SINCE_SHOWN = field('float', 'frame.time_delta_displayed', 'Time since the previous displayed packet', 0, {
  unit: 's',
});
