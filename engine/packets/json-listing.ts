// One packet of tshark's `-T json`. Where tshark repeats a key, this has a list, as with its --no-duplicate-keys.
import { addSeconds } from '../../capture/timestamp';
import type { Packet } from '../../capture/types';
import { describePacket } from '../../dissectors/describe/describe-packet';
import { FIELDS_BY_NAME } from '../../dissectors/describe/fields';
import { FRAME_FIELDS } from '../../dissectors/describe/frame';
import { addTo } from '../../correlator/grouping';
import type { TreeNode } from '../../dissectors/tree/description';
import type { OpenCapture } from '../types';
import { contextOf, placementsOf } from './context';
import { dtxLines } from './dtx/subtree';
import { epochText, fieldText } from './field-text';
import type { DetailLine } from './types';

export type Layers = Record<string, unknown>;

interface Member {
  readonly key: string;
  readonly value: string | null;
  readonly children: readonly Member[];
}

/** What JSON leaves unescaped, and a terminal would obey. */
const STEERING = /[\u007f-\u009f\p{Bidi_Control}]/gu;

function objectOf(members: readonly Member[]): Layers {
  const byKey = new Map<string, unknown[]>();
  for (const { key, value, children } of members) {
    if (value !== null || children.length === 0) addTo(byKey, key, value ?? '');
    if (children.length > 0) addTo(byKey, value === null ? key : `${key}_tree`, objectOf(children));
  }
  return Object.fromEntries([...byKey].map(([key, values]) => [key, values.length === 1 ? values[0] : values]));
}

export function treeLayersOf(open: OpenCapture, packet: Packet): Layers {
  const ofNode = ({ field: name, label, value, children }: TreeNode): Member => {
    const field = FIELDS_BY_NAME.get(name ?? '');
    const text = field && value !== null ? fieldText(field, value, ':') : null;
    const exact = field === FRAME_FIELDS.epoch ? epochText(open, packet.number) : text;
    return { key: name ?? label, value: exact, children: children.map(ofNode) };
  };
  const ofLine = ({ field, text, value, children }: DetailLine): Member => {
    // A line that sums up others stands for the first of them.
    const isOwn = !children.some((child) => child.field === field && field !== null);
    return { key: isOwn ? (field ?? text) : text, value: isOwn ? value : null, children: children.map(ofLine) };
  };
  const { tree } = describePacket(packet, contextOf(open));
  return objectOf([...tree.map(ofNode), ...dtxLines(placementsOf(open), packet.number).map(ofLine)]);
}

export function fieldLayersOf(names: readonly string[], cells: readonly string[][]): Layers {
  return Object.fromEntries(names.flatMap((name, index) => (cells[index].length > 0 ? [[name, cells[index]]] : [])));
}

/** Indented as an item of the list of all packets. */
export function packetJson({ summary, packets }: OpenCapture, packet: number, layers: Layers): string {
  const { seconds } = addSeconds(summary.epoch, packets.timeOf(packet));
  const day = new Date(seconds * 1000).toJSON()?.split('T')[0] ?? '';
  const item = { _index: `packets-${day}`, _type: 'doc', _score: null, _source: { layers } };
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `  ${JSON.stringify(item, null, 2).replaceAll('\n', '\n  ').replace(STEERING, escaped)}`;
}
