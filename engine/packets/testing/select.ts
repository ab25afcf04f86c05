import { compileFilter } from '../../filter/compile';
import type { OpenCapture } from '../../types';
import { PacketSet } from '../packet-set';
import { dissectingSieve, selectPackets } from '../select';

export async function selected(open: OpenCapture, filter: string) {
  const set = await selectPackets(open, await compileFilter(filter));
  return [...set.slice(0, set.count)];
}

/** The same without the index. */
export async function selectedByDissection(open: OpenCapture, filter: string) {
  const all = new PacketSet(open.packets.count).slice(0, Infinity);
  return [...(await dissectingSieve(open, (await compileFilter(filter))!)(all))];
}
