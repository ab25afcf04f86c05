import { MIB } from '../../capture/limits';
import { LinkType } from '../../capture/link-types';
import { addSeconds } from '../../capture/timestamp';
import type { Packet, Task } from '../../capture/types';
import { PcapngWriter } from '../../capture/write-pcapng';
import type { Finding } from '../../correlator/model';
import { BLAME_LABELS, RULE_IDS, SEVERITIES } from '../../correlator/catalog/rules';
import { withoutControls } from '../drawing/markup';
import { nameOfTrack } from '../drawing/names';
import { spanAround } from '../time-span';
import type { OpenCapture } from '../types';
import { wrappedInUdp, WRAPPING_BYTES } from './bare-gsmtap';
import { packetsOfChannels } from './channel-packets';
import { disclosuresOf } from './disclosures';
import type { Export } from './export';
import type { Scope } from './scope';

/** Seconds kept before a finding's first occurrence and after its last: enough to learn the state and pair the taps. */
const FINDING_MARGIN = 10;
const CHUNK_BYTES = 4 * MIB;
/** What a block adds to a packet, about. */
const BLOCK_BYTES = 36;
/** A comment of an earlier export, which the present findings replace. */
const OWN_COMMENT = new RegExp(`^(${RULE_IDS.join('|')}): (${SEVERITIES.join('|')}) on `);

export async function planPcapng(open: OpenCapture, scope: Scope, task?: Task): Promise<Export> {
  const { extent, finding, channels } = scope;
  const span = finding ? spanAround(finding, finding.occurrences, FINDING_MARGIN) : { from: -Infinity, to: Infinity };
  const numbers =
    extent === 'capture'
      ? new Uint32Array(open.packets.count).map((_, index) => index + 1)
      : await packetsOfChannels(open, channels, span, task);

  const warnings = disclosuresOf(open, numbers, channels);
  return { chunks: annotatedChunks(open, scope, numbers, task), warnings };
}

function commentsByPacket(findings: readonly Finding[]): Map<number, string[]> {
  const comments = new Map<number, string[]>();
  for (const { rule, severity, channel, track, blame, occurrences } of findings) {
    const heading = `${rule}: ${severity} on ${channel.id}, ${nameOfTrack(track)}.`;
    for (const { packet, message } of occurrences) {
      const text = `${heading} ${message} At fault: ${BLAME_LABELS[blame]}.`;
      if (!comments.has(packet)) comments.set(packet, []);
      comments.get(packet)?.push(withoutControls(text));
    }
  }
  return comments;
}

function annotatedChunks(
  open: OpenCapture,
  scope: Scope,
  numbers: Uint32Array,
  task?: Task,
): AsyncGenerator<Uint8Array> {
  const findingComments = commentsByPacket(scope.findings);
  const heading = `Annotated by dtxscope. ${withoutControls(scope.verdict.text)}`;
  const commentsOf = (packet: number): string[] => [
    ...(findingComments.get(packet) ?? []),
    ...open.packets.commentsOf(packet).filter((comment) => !OWN_COMMENT.test(comment)),
  ];
  return pcapngChunks(open, numbers, { headings: [heading], commentsOf }, task);
}

/** The packets as they were, with their own comments. */
export function plainChunks(open: OpenCapture, numbers: Uint32Array): AsyncGenerator<Uint8Array> {
  return pcapngChunks(open, numbers, { headings: [], commentsOf: (packet) => [...open.packets.commentsOf(packet)] });
}

async function* pcapngChunks(
  { packets, summary }: OpenCapture,
  numbers: Uint32Array,
  { headings, commentsOf }: { headings: string[]; commentsOf: (packet: number) => string[] },
  task?: Task,
): AsyncGenerator<Uint8Array> {
  const writer = new PcapngWriter(headings);
  const add = (packet: Packet): void => {
    const comments = commentsOf(packet.number);
    writer.add({ ...contentOf(packet), timestamp: addSeconds(summary.epoch, packet.time), comments });
  };

  let start = 0;
  do {
    let end = start;
    for (let size = 0; end < numbers.length && size < CHUNK_BYTES; end++) {
      size += packets.originalLengthOf(numbers[end]) + BLOCK_BYTES;
    }
    await packets.scan(numbers.subarray(start, end), add);
    await task?.progress(end / numbers.length);
    yield writer.take();
    start = end;
  } while (start < numbers.length);
}

interface PacketContent {
  readonly data: Uint8Array;
  readonly linkType: number;
  readonly originalLength: number;
}

/** As Wireshark can read it. */
export function contentOf({ bytes, start, end, linkType, originalLength }: Packet): PacketContent {
  const data = bytes.subarray(start, end);
  if (linkType !== LinkType.Gsmtap) return { data, linkType, originalLength };
  return {
    data: wrappedInUdp(data, originalLength),
    linkType: LinkType.Raw,
    originalLength: WRAPPING_BYTES + originalLength,
  };
}
