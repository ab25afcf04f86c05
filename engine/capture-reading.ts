import { CaptureError } from '../capture/errors';
import { readCapture } from '../capture/read-capture';
import type { Timestamp } from '../capture/timestamp';
import type { ByteSource, Capture, CaptureSummary, Packet, PacketSink, ReadOptions } from '../capture/types';
import { Correlator, type CorrelatorSettings } from '../correlator/correlator';
import type { AnalysisOptions } from '../correlator/options';
import { plural } from '../correlator/phrases';
import { Dissector, type PacketFacts } from '../dissectors/dissector';
import { Protocol } from '../dissectors/protocol';
import type { AnalysedCapture } from './types';

const SPLIT_CALL_WARNING =
  'The air and the RTP of a call lie far apart in time, so they are judged as two calls. The clocks may differ. ' +
  'To have that corrected, give files instead of a pipe.';

/** Sees each packet after the dissector has. */
export interface PacketObserver {
  add(packet: Packet, facts: PacketFacts): void;
  /** The capturing host dropped packets since the last one. */
  dropped?(count: number): void;
}

export interface ReadingSettings extends CorrelatorSettings {
  readonly keepPackets: boolean;
  readonly observer?: PacketObserver;
}

export interface ReadCapture extends AnalysedCapture, Omit<Capture, 'summary'> {}

/** One pass from bytes to findings. Files and live sources both take it, so both give the same. */
export class CaptureReading {
  readonly correlator: Correlator;
  readonly dissector: Dissector;
  /** When the first packet was captured; zero until it has come. */
  epoch: Timestamp = { seconds: 0, nanoseconds: 0 };

  constructor(
    private readonly options: AnalysisOptions,
    private readonly settings: ReadingSettings,
  ) {
    this.correlator = new Correlator(options, settings.keepPackets, settings);
    this.dissector = new Dissector(this.correlator, options.ports, settings);
  }

  /** Can be called once. Throws `CaptureError`, or `Cancelled` if the task is. */
  async read(sources: readonly ByteSource[], how: Omit<ReadOptions, 'keepPackets'> = {}): Promise<ReadCapture> {
    try {
      return await this.readToEnd(sources, how);
    } catch (error) {
      this.correlator.discard();
      throw error;
    }
  }

  private async readToEnd(sources: readonly ByteSource[], how: Omit<ReadOptions, 'keepPackets'>): Promise<ReadCapture> {
    const { correlator, dissector, options } = this;
    const { keepPackets, observer } = this.settings;
    let hasReadablePacket = false;
    let hasCutPacket = false;
    const sink: PacketSink = {
      start: (epoch) => (this.epoch = epoch),
      packet(packet) {
        dissector.dissect(packet);
        if (!hasReadablePacket && dissector.facts.protocol !== Protocol.None) {
          if (isCutBeforePorts(packet, dissector.facts)) hasCutPacket = true;
          else hasReadablePacket = true;
        }
        observer?.add(packet, dissector.facts);
      },
      dropped(count, fromTime, toTime) {
        correlator.captureGap(fromTime, toTime, `the capturing host dropped ${plural(count, 'packet')}`, count);
        observer?.dropped?.(count);
      },
    };
    const { summary, packets, predecessors } = await readCapture(sources, sink, { ...how, keepPackets });
    dissector.finish();
    summary.warnings.push(...dissector.warnings);
    if (summary.packets > 0 && !hasReadablePacket) throw unreadable(summary, dissector.warnings, hasCutPacket);
    const analysis = correlator.finish();
    if (analysis.hasSplitCall && sources.some((source) => !source.read)) summary.warnings.push(SPLIT_CALL_WARNING);
    return { summary, protocols: dissector.tally(), analysis, options, packets, predecessors };
  }
}

function isCutBeforePorts({ start, end, originalLength }: Packet, { irregular, flow }: PacketFacts): boolean {
  return originalLength > end - start && irregular && flow === null;
}

/** `warnings` are the dissector's, which name any unknown link type. */
function unreadable({ files }: CaptureSummary, warnings: readonly string[], hasCutPacket: boolean): CaptureError {
  const subject = files.length === 1 ? files[0].name : `the ${files.length} files`;
  const snapped = 'The snap length cuts packets off inside their headers. Capture with "tcpdump -s 0".';
  return new CaptureError(
    [`No packet of ${subject} can be read.`, ...warnings, ...(hasCutPacket ? [snapped] : [])].join(' '),
  );
}
