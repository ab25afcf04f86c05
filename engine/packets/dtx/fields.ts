// How each dtx.* field gets its value, for the tree and for filters alike.
import { BURSTS_PER_ENTRY } from '../../../correlator/air/air-detail';
import { FrameKind } from '../../../dissectors/frame';
import type { Field, FieldValue } from '../../../dissectors/tree/field';
import { DTX_FIELDS } from '../../filter/capture-fields';
import { isInhibited, kindNameOf, lastSidOf, modeOf, twinsOf } from './frame-facts';
import { type Part, partsOf, subBlockOf } from './parts';
import type { Attachment, Citation, Placement, Placements } from './placements';

const F = DTX_FIELDS;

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

export const ATTACHMENT_GETTERS: Getters<Attachment> = [
  [F.channel, ({ channel }) => channel.id],
  [F.duplicate, ({ role }) => (role === 'duplicate' ? 1 : null)],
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
  [F.message, (placements, packet) => placements.citing(packet).map(({ occurrence }) => occurrence.message)],
]);

for (const [field, readAttached] of readers(ATTACHMENT_GETTERS, (placements, packet) => placements.attached(packet))) {
  const readPlaced = DTX_READERS.get(field);
  DTX_READERS.set(field, (placements, packet) => {
    const placed = readPlaced?.(placements, packet) ?? [];
    return placements.attached(packet).length === 0 ? placed : [...placed, ...readAttached(placements, packet)];
  });
}
