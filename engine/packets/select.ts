// Runs a filter: on the index where that can answer, and by dissecting the packets where it cannot.
import { checkpoint } from '../../capture/errors';
import type { Task } from '../../capture/types';
import { SINCE_SHOWN } from '../filter/capture-fields';
import type { Test } from '../filter/source';
import type { OpenCapture } from '../types';
import { perCapture } from './context';
import { DissectingSource } from './dissecting-source';
import { IndexedSource } from './indexed-source';
import { isKnown } from './known-fields';
import { NumberList, PacketSet } from './packet-set';
import { sampleShapes, type ShapeSample } from './shape-samples';

/** Packets between two reports of progress, which then come several times a second. */
const STRETCH = 1 << 17;

const keptSamples = perCapture((): { samples?: ShapeSample[] } => ({}));

/** Gives those of some packets that pass. Both lists ascend. */
export type PacketSelector = (packets: Uint32Array, task?: Task) => Promise<Uint32Array>;

/** Dissects every packet. It is what the index must agree with. */
export function dissectingSelector(open: OpenCapture, test: Test): PacketSelector {
  const source = new DissectingSource(open, test.fields);
  const passes = test.bind(source);
  return async (packets, task) => {
    const passed = new NumberList();
    await open.packets.scan(
      packets,
      (packet) => {
        source.moveTo(packet);
        if (!passes()) return;
        passed.push(packet.number);
        source.previousShown = packet.number;
      },
      task,
    );
    return passed.view();
  };
}

export async function selectorOf(open: OpenCapture, test: Test, task?: Task): Promise<PacketSelector> {
  // The index answers for some packets before others, and this field needs them in order.
  if (test.fields.includes(SINCE_SHOWN)) return dissectingSelector(open, test);
  const samples = test.fields.every(isKnown) ? [] : (keptSamples(open).samples ??= await sampleShapes(open, task));
  const source = new IndexedSource(open, samples);
  const passes = test.bind(source);
  const dissect = dissectingSelector(open, test);
  return async (packets, scanTask) => {
    const passed = new NumberList();
    const undecided = new NumberList();
    for (let index = 0; index < packets.length; index++) {
      source.packet = packets[index];
      source.isUndecided = false;
      const isPassed = passes();
      if (source.isUndecided) undecided.push(source.packet);
      else if (isPassed) passed.push(source.packet);
    }
    const passedLater = await dissect(undecided.view(), scanTask);
    passedLater.forEach((packet) => passed.push(packet));
    return passedLater.length === 0 ? passed.view() : passed.view().sort();
  };
}

/** Lets a part of a job be cancelled, while the job's progress stands at `fraction`. */
export function subtaskOf(task: Task | undefined, fraction: number): Task | undefined {
  return (
    task && {
      progress: () => task.progress(fraction),
      get cancelled() {
        return task.cancelled;
      },
    }
  );
}

/** The packets that pass, a stretch of the capture at a time. A null test passes all. */
export async function* passingPackets(open: OpenCapture, test: Test | null, task?: Task): AsyncGenerator<Uint32Array> {
  const all = new PacketSet(open.packets.count);
  const select = test && (await selectorOf(open, test, subtaskOf(task, 0)));
  for (let row = 0; row < all.count; row += STRETCH) {
    await checkpoint(task, row / all.count);
    const packets = all.slice(row, row + STRETCH);
    yield select ? await select(packets, subtaskOf(task, row / all.count)) : packets;
  }
}

export async function selectPackets(open: OpenCapture, test: Test | null, task?: Task): Promise<PacketSet> {
  if (test === null) return new PacketSet(open.packets.count);
  const selected = new NumberList();
  for await (const packets of passingPackets(open, test, task)) packets.forEach((packet) => selected.push(packet));
  return new PacketSet(selected.view().length, selected.view().slice());
}
