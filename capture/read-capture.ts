import { misplacedContinuations } from './continuations';
import { CaptureError } from './errors';
import { Input } from './input';
import { LIMITS } from './limits';
import { Merger } from './merger';
import { IndexedPackets } from './store/indexed-packets';
import { PacketColumns } from './store/packet-columns';
import { secondsOf } from './timestamp';
import type { ByteSource, Capture, CaptureSummary, PacketSink, ReadOptions } from './types';

/** Of more inputs than this, as a ring buffer gives, each is open only while its packets are due. */
const INPUTS_HELD_OPEN = 4;

export interface GrowthOptions extends Pick<ReadOptions, 'task'> {
  /** Is given, at the first packet, a way to look at what has been read while the reading waits for its source. */
  onStart?(captureSoFar: () => Capture): void;
}

/**
 * Streams the packets of all sources to the sink, merged by time. Damage part-way ends a source with a warning.
 * Throws `CaptureError` if a source is no capture or damage leaves no packet at all, and `Cancelled` if the task is.
 */
export async function readCapture(
  sources: readonly ByteSource[],
  sink: PacketSink,
  options: ReadOptions & GrowthOptions,
): Promise<Capture> {
  const budget = options.keepPackets ? { bytesLeft: LIMITS.keptBytes } : null;
  const inputs = sources.map((source, index) => new Input(source, index, options.clockOffsets?.[index] ?? 0, budget));
  const columns = options.keepPackets ? new PacketColumns() : null;
  try {
    await openAll(inputs);
    const merger = new Merger(inputs, sink, columns, options.predecessors ?? []);
    const captureSoFar = (): Capture => ({
      summary: summarise(inputs, merger),
      packets: columns && new IndexedPackets(columns, inputs),
      predecessors: misplacedContinuations(inputs, merger.epoch),
    });
    options.onStart?.(captureSoFar);
    await merger.run(options.task);
    const damaged = merger.packets === 0 && inputs.find((input) => input.damage);
    if (damaged) throw new CaptureError(damaged.warnings().join(' '));
    return captureSoFar();
  } finally {
    await Promise.all(inputs.map((input) => input.close()));
  }
}

async function openAll(inputs: readonly Input[]): Promise<void> {
  if (inputs.length === 0) throw new CaptureError('No capture was given.');
  for (const input of inputs) {
    await input.open();
    if (inputs.length > INPUTS_HELD_OPEN && input.source.read) await input.suspend();
  }
  dateLogs(inputs.filter(({ start }) => start !== null));
  // One empty file among others is no reason to stop: a ring buffer's newest often is.
  if (inputs.every((input) => input.isEmpty)) {
    throw new CaptureError(`${inputs[0].name} is empty. Check that the capture ran, and that it was copied whole.`);
  }
}

/** Until frame numbers or speech place it better, a log without a clock starts with the earliest capture. */
function dateLogs(inputs: readonly Input[]): void {
  const startOf = ({ start, clockOffset }: Input): number => (start ? secondsOf(start) - clockOffset : 0);
  const [earliest] = inputs.filter(({ isDated }) => isDated).sort((a, b) => startOf(a) - startOf(b));
  if (earliest) for (const input of inputs) input.dateBy(earliest);
}

function summarise(inputs: readonly Input[], { packets, epoch, duration }: Merger): CaptureSummary {
  return {
    files: inputs.map(({ name, format, source, health }) => ({
      name,
      format,
      size: source.size,
      packets: health.packets,
    })),
    packets,
    truncated: inputs.some((input) => input.damage !== null),
    epoch,
    duration,
    warnings: inputs.flatMap((input) => input.warnings()),
  };
}
