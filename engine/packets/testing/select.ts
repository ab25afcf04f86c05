import { fieldCollector } from '../../../dissectors/describe/describe-packet';
import { FIELDS } from '../../../dissectors/describe/fields';
import { compileFilter } from '../../filter/compile';
import type { OpenCapture } from '../../types';
import { contextOf } from '../context';
import { IndexedSource } from '../indexed-source';
import { PacketSet } from '../packet-set';
import { dissectingSelector, selectPackets } from '../select';
import { sampleShapes } from '../shape-samples';

export async function selected(open: OpenCapture, filter: string) {
  const set = await selectPackets(open, await compileFilter(filter));
  return [...set.slice(0, set.count)];
}

/** The same without the index. */
export async function selectedByDissection(open: OpenCapture, filter: string) {
  const all = new PacketSet(open.packets.count).slice(0, Infinity);
  return [...(await dissectingSelector(open, (await compileFilter(filter))!)(all))];
}

/** Where the index claims to know a field of a packet, and a dissection finds something else. */
export async function compareIndex(open: OpenCapture, stride: number) {
  const source = new IndexedSource(open, await sampleShapes(open));
  const readers = FIELDS.map((field) => [field, source.reader(field, 'presence')] as const);
  const found = new Map();
  const collect = fieldCollector(contextOf(open), FIELDS, (field, value) =>
    found.set(field, [...(found.get(field) ?? []), value]),
  );
  const packets = Array.from({ length: Math.floor(open.packets.count / stride) }, (_, index) => index * stride + 1);
  const disagreements: string[] = [];
  let answers = 0;
  await open.packets.scan(packets, (packet) => {
    found.clear();
    collect(packet);
    source.packet = packet.number;
    for (const [field, readIndex] of readers) {
      source.isUndecided = false;
      const [indexed, dissected] = [readIndex(), found.get(field) ?? []];
      if (source.isUndecided || indexed.length + dissected.length === 0) continue;
      const textOf = (values) =>
        field.type === 'protocol' ? values.length > 0 : [...new Set(values.map(String))].sort().join(' ');
      answers++;
      if (textOf(indexed) !== textOf(dissected)) disagreements.push(`${packet.number} ${field.name}`);
    }
  });
  return { disagreements: disagreements.slice(0, 10), answersPerPacket: answers / packets.length };
}
