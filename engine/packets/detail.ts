import type { Packet } from '../../capture/types';
import { describePacket } from '../../dissectors/describe/describe-packet';
import { FIELDS_BY_NAME } from '../../dissectors/describe/fields';
import type { TreeNode } from '../../dissectors/tree/description';
import { COMMON_FIELDS } from '../../dissectors/tree/writer';
import type { OpenCapture } from '../types';
import { contextOf, placementsOf } from './context';
import { fieldLine, textLine } from './detail-lines';
import { dtxLines } from './dtx/subtree';
import type { DetailLine, PacketDetail } from './types';

const SEVERITY_OF = { malformed: 'error', cut: 'warning' } as const;

function lineOf(node: TreeNode): DetailLine {
  const { source, start, length, value } = node;
  const field = FIELDS_BY_NAME.get(node.field ?? '');
  const text = (node.bits === null ? '' : `${node.bits} = `) + node.label + (node.display && `: ${node.display}`);
  return {
    ...(field ? fieldLine(field, value, text) : textLine(text)),
    extent: length > 0 ? { source, start, length } : null,
    derived: node.generated,
    severity: node.problem && SEVERITY_OF[node.problem],
    link: field === COMMON_FIELDS.reassembledFrom ? Number(value) : null,
    children: node.children.map(lineOf),
  };
}

/** The field tree and the bytes of a packet. It keeps no view of the packet's buffer. */
export function detailOf(open: OpenCapture, packet: Packet): PacketDetail {
  const description = describePacket(packet, contextOf(open));
  const sources = description.sources.map(({ label, bytes }) => ({ name: label, bytes: new Uint8Array(bytes) }));
  for (const { source, start, length } of description.secrets) sources[source].bytes.fill(0, start, start + length);
  const lines = [...description.tree.map(lineOf), ...dtxLines(placementsOf(open), packet.number)];
  return { number: packet.number, lines, sources, hidden: description.secrets };
}
