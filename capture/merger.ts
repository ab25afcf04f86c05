import type { Container } from './containers/container';
import { checkpoint } from './errors';
import type { Input } from './input';
import type { PacketColumns } from './store/packet-columns';
import { addSeconds, secondsBetween, type Timestamp } from './timestamp';
import type { PacketSink, Task } from './types';

/** An input in the merge. */
interface Lane {
  readonly input: Input;
  /** The capture's epoch on this input's clock. */
  readonly epoch: Timestamp;
  /** When its next packet was captured. */
  nextTime: number;
}

/** Earliest first. Names settle a draw, so that the order in which files are given does not matter. */
function byStart(a: { start: Timestamp; input: Input }, b: { start: Timestamp; input: Input }): number {
  const byTime = secondsBetween(b.start, a.start);
  if (byTime !== 0) return byTime;
  // Shorter first puts `part9` before `part10`.
  const [first, second] = [a.input.name, b.input.name];
  return first.length - second.length || Number(first > second) - Number(first < second);
}

/** Hands the packets of opened inputs to a sink in order of time. Within an input, the order of its file holds. */
export class Merger {
  readonly epoch: Timestamp;
  packets = 0;
  duration = 0;
  /** In order of their first packet, which also settles draws. */
  private readonly lanes: Lane[];
  /** By the index of the input that each waits for. */
  private readonly waiting = new Map<number, Lane>();

  constructor(
    private readonly inputs: readonly Input[],
    private readonly sink: PacketSink,
    private readonly columns: PacketColumns | null,
    predecessors: readonly number[],
  ) {
    const starts = inputs.flatMap((input) => (input.start ? [{ input, start: input.start }] : [])).sort(byStart);
    const predecessorOf = ({ index }: Input): number => predecessors[index] ?? -1;
    this.epoch = starts.find(({ input }) => predecessorOf(input) < 0)?.start ?? { seconds: 0, nanoseconds: 0 };
    this.lanes = [];
    for (const { input, start } of starts) {
      const lane = {
        input,
        epoch: addSeconds(this.epoch, -input.clockOffset),
        nextTime: secondsBetween(this.epoch, start),
      };
      if (predecessorOf(input) < 0) this.lanes.push(lane);
      else this.waiting.set(predecessorOf(input), lane);
    }
  }

  async run(task: Task | undefined): Promise<void> {
    this.sink.start?.(this.epoch);
    while (this.lanes.length > 0) {
      const lane = this.deliverWhatIsRead();
      const { input } = lane;
      const container = input.reading?.container;
      if (input.damage) await input.close();
      else if (container) await input.advance();
      else await input.open();

      if (container) this.reportDrops(lane, container);
      if (input.reading) lane.nextTime = secondsBetween(lane.epoch, input.reading.container.record);
      else this.retire(lane);
      await checkpoint(task, this.fractionRead());
    }
  }

  private retire(lane: Lane): void {
    const next = this.waiting.get(lane.input.index);
    this.lanes.splice(this.lanes.indexOf(lane), 1, ...(next ? [next] : []));
  }

  /** Goes on until a lane must wait for its source, and returns that lane. */
  private deliverWhatIsRead(): Lane {
    const { lanes } = this;
    for (;;) {
      let earliest = lanes[0];
      let runnerUpTime = Infinity;
      for (let index = 1; index < lanes.length; index++) {
        const lane = lanes[index];
        if (lane.nextTime < earliest.nextTime) {
          runnerUpTime = earliest.nextTime;
          earliest = lane;
        } else if (lane.nextTime < runnerUpTime) {
          runnerUpTime = lane.nextTime;
        }
      }
      try {
        if (!this.deliverUntil(earliest, runnerUpTime)) return earliest;
      } catch (error) {
        earliest.input.stopAt(error);
        return earliest;
      }
    }
  }

  /** Delivers a lane's next packet and those that follow before a time. False if it runs out of bytes. */
  private deliverUntil(lane: Lane, until: number): boolean {
    const { input, epoch } = lane;
    if (!input.reading) return false;
    const { container, window } = input.reading;
    const { record } = container;
    const { health } = input;
    const { sink, columns } = this;
    record.file = input.index;
    record.time = lane.nextTime;
    do {
      if (record.droppedBefore > 0) {
        this.reportDrop(input, record.droppedBefore, health.packets > 0 ? health.latestTime : record.time, record.time);
      }
      if (columns !== null) columns.add(record, window.base + record.start);
      record.number = ++this.packets;
      if (record.time > this.duration) this.duration = record.time;
      health.observe(record);
      sink.packet(record);
      if (!container.next()) return false;
      record.time = secondsBetween(epoch, record);
    } while (record.time < until);
    lane.nextTime = record.time;
    return true;
  }

  private reportDrops({ input, epoch }: Lane, container: Container): void {
    for (const { count, from, to } of container.dropReports.splice(0)) {
      this.reportDrop(input, count, secondsBetween(epoch, from), secondsBetween(epoch, to));
    }
  }

  private reportDrop(input: Input, count: number, fromTime: number, toTime: number): void {
    input.health.dropped += count;
    this.sink.dropped(count, Math.min(fromTime, toTime), Math.max(fromTime, toTime));
  }

  private fractionRead(): number | null {
    let consumed = 0;
    let size = 0;
    for (const input of this.inputs) {
      if (input.source.size === null) return null;
      consumed += input.consumed;
      size += input.source.size;
    }
    return Math.min(1, consumed / size);
  }
}
