// The dtx.* fields: what the analysis made of a packet. Each is declared once, for the tree and for filters.
import { BURSTS_PER_ENTRY } from '../../../correlator/air/air-detail';
import { BLAME_LABELS, RULE_IDS, SEVERITIES } from '../../../correlator/rules/catalog';
import { FrameKind, KIND_NAMES, LEAD_IN_NAMES } from '../../../dissectors/frame';
import { type Field, field, type FieldValue, protocol, text, uint } from '../../../dissectors/tree/field';
import { isInhibited, kindNameOf, lastSidOf, modeOf, twinsOf } from './frame-facts';
import { type Part, partsOf, subBlockOf } from './parts';
import type { Citation, Placement, Placements } from './placements';

export const DTX_FIELDS = {
  dtx: protocol('dtx', 'DTX', 'The packet is part of a track, or a finding points at it.'),
  kind: text('dtx.kind', 'Kind', 'Of each frame that has bits in the packet. A burst carries parts of two.'),
  channel: text('dtx.channel', 'Channel', 'Its id, as `analyze` prints it.'),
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
    help: 'For a SID_UPDATE: 3 or 8 is right. Osmux has no timestamps, and so lacks it.',
  }),
  inhibited: field('boolean', 'dtx.inhibited', 'Inhibited', 0, { help: 'A half-rate SID that speech cut short.' }),
  sameFrame: uint('dtx.same_frame', 'Same frame', 0, { help: 'The packet in which the frame starts at another tap.' }),
  rule: text('dtx.rule', 'Rule', 'Of each finding that points at the packet.'),
  severity: text('dtx.severity', 'Severity', 'Of each finding that points at the packet.'),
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

/** Fields with how to get their value; null where it is absent. */
export type Getters<Subject> = readonly (readonly [Field, (subject: Subject) => FieldValue | null])[];

function bitErrorsOf({ track, entry, burst }: Placement): number | null {
  if (burst === null || track.kinds[entry] <= FrameKind.Unknown) return null;
  return track.detail!.burstErrors[entry * BURSTS_PER_ENTRY + burst];
}

export const PLACEMENT_GETTERS: Getters<Placement> = [
  [F.channel, ({ channel }) => channel.id],
  [F.tap, ({ track }) => track.tap],
  [F.direction, ({ track }) => track.direction],
  [F.rate, ({ channel }) => channel.rate],
  [F.timeslot, ({ channel }) => channel.timeslot],
  [F.subchannel, ({ channel }) => channel.subchannel],
  [F.period, ({ track, entry }) => track.periods[entry]],
  [F.bitErrors, bitErrorsOf],
];

export const PART_GETTERS: Getters<Part> = [
  [F.kind, kindNameOf],
  [F.mode, (part) => Number(modeOf(part)) || null],
  [F.subBlock, (part) => subBlockOf(part)?.number ?? null],
  [F.sinceSid, (part) => lastSidOf(part)?.periods ?? null],
  [F.inhibited, (part) => (isInhibited(part) ? 1 : null)],
];

export const CITATION_GETTERS: Getters<Citation> = [
  [F.rule, ({ finding }) => finding.rule],
  [F.severity, ({ finding }) => finding.severity],
  [F.blame, ({ finding }) => finding.blame],
];

type PacketReader<Item> = (placements: Placements, packet: number) => readonly Item[];

const partsIn: PacketReader<Part> = (placements, packet) => {
  const all = placements.of(packet);
  return all.length === 1 ? partsOf(all[0]) : all.flatMap(partsOf);
};

function readers<Subject>(
  getters: Getters<Subject>,
  subjectsIn: PacketReader<Subject>,
): [Field, PacketReader<FieldValue>][] {
  return getters.map(([subjectField, valueOf]) => [
    subjectField,
    (placements, packet) => {
      const values = [];
      for (const subject of subjectsIn(placements, packet)) {
        const value = valueOf(subject);
        if (value !== null) values.push(value);
      }
      return values;
    },
  ]);
}

const PRESENT = [new Uint8Array(0)];

export const DTX_READERS = new Map<Field, PacketReader<FieldValue>>([
  [F.dtx, (placements, packet) => (placements.has(packet) || placements.citing(packet).length > 0 ? PRESENT : [])],
  [
    F.sameFrame,
    (placements, packet) =>
      partsIn(placements, packet)
        .flatMap(twinsOf)
        .map((twin) => twin.packet),
  ],
  ...readers(PLACEMENT_GETTERS, (placements, packet) => placements.of(packet)),
  ...readers(PART_GETTERS, partsIn),
  ...readers(CITATION_GETTERS, (placements, packet) => placements.citing(packet)),
]);
