import { CaptureError } from '../capture/errors';
import { readCapture } from '../capture/read-capture';
import type { ByteSource, Capture, CaptureSummary, Packet, PacketSink, ReadOptions, Task } from '../capture/types';
import { Correlator, type CorrelatorSettings } from '../correlator/correlator';
import type { AnalysisOptions } from '../correlator/options';
import { durationText, plural } from '../correlator/words';
import { Dissector, type PacketFacts } from '../dissectors/dissector';
import { Protocol } from '../dissectors/protocol';
import { PacketIndex } from './packets/packet-index';
import type { AnalysedCapture, OpenCapture } from './types';

const SPLIT_CALL_WARNING =
  'The air and the RTP of a call lie far apart in time, so they are judged as two calls. The clocks may differ. ' +
  'To have that corrected, give files instead of a pipe.';

interface Job {
  readonly sources: readonly ByteSource[];
  readonly options: AnalysisOptions;
  readonly keepPackets: boolean;
  readonly keepsTracks?: boolean;
  readonly task: Task | undefined;
}

/** What one reading of the sources gives. */
interface Pass extends Omit<OpenCapture, 'packets'>, Omit<Capture, 'summary'> {}

type Order = Pick<ReadOptions, 'clockOffsets' | 'predecessors'> & Pick<CorrelatorSettings, 'holdsAllCalls'>;

/** Channels and findings, with no frames, in the least time and memory. Throws `CaptureError`, or `Cancelled` if the task is. */
export async function analyzeForReport(
  sources: readonly ByteSource[],
  options: AnalysisOptions,
  task?: Task,
): Promise<AnalysedCapture> {
  const { summary, protocols, analysis } = await readOnOneClock({ sources, options, keepPackets: false, task });
  return { summary, protocols, analysis, options };
}

/** As `analyzeForReport`, but the tracks keep their frames. */
export async function analyzeCapture(
  sources: readonly ByteSource[],
  options: AnalysisOptions,
  task?: Task,
): Promise<AnalysedCapture> {
  const { summary, protocols, analysis } = await readOnOneClock({
    sources,
    options,
    keepPackets: false,
    keepsTracks: true,
    task,
  });
  return { summary, protocols, analysis, options };
}

/** As `analyzeCapture`, but keeps the packets within reach, and the bursts and bits of air tracks. */
export async function openCapture(
  sources: readonly ByteSource[],
  options: AnalysisOptions,
  task?: Task,
): Promise<OpenCapture> {
  const { packets, ...pass } = await readOnOneClock({ sources, options, keepPackets: true, task });
  if (!packets) throw new Error('The packets were not kept.');
  return { ...pass, packets };
}

/** That clocks differ or were set back shows only once all is read, so such captures are read twice. */
async function readOnOneClock(job: Job): Promise<Pass> {
  const canReadAgain = job.sources.every((source) => source.read);
  let pass = await readOnce(job, {});
  const predecessors = canReadAgain ? (pass.predecessors ?? undefined) : undefined;
  if (predecessors) pass = await readOnce(job, { predecessors });
  const holdsAllCalls = canReadAgain && pass.analysis.hasSplitCall;
  if (pass.analysis.hasSplitCall && !canReadAgain) pass.summary.warnings.push(SPLIT_CALL_WARNING);
  if (holdsAllCalls) pass = await readOnce(job, { predecessors, holdsAllCalls });
  const offsets = pass.analysis.clockOffsets;
  if (offsets === null) return pass;

  if (canReadAgain) pass = await readOnce(job, { predecessors, holdsAllCalls, clockOffsets: offsets });
  const warnings = job.sources.flatMap(({ name }, index) =>
    offsets[index] ? clockWarning(name, offsets[index], canReadAgain) : [],
  );
  pass.summary.warnings.push(...warnings);
  return pass;
}

function clockWarning(name: string, offset: number, isCorrected: boolean): string {
  const difference = `${durationText(offset)} ${offset > 0 ? 'behind' : 'ahead of'} that of the other input`;
  const outcome = isCorrected
    ? 'Its times are corrected, and packets are numbered in the corrected order.'
    : 'To have that corrected, give files instead of a pipe.';
  return `The clock of ${name} is ${difference}. ${outcome}`;
}

async function readOnce(
  { sources, options, keepPackets, keepsTracks, task }: Job,
  { holdsAllCalls, ...order }: Order,
): Promise<Pass> {
  const correlator = new Correlator(options, keepPackets, { keepsTracks, holdsAllCalls });
  const dissector = new Dissector(correlator, options.ports, { keepPackets });
  const index = new PacketIndex();
  let hasReadablePacket = false;
  let hasCutPacket = false;
  const sink: PacketSink = {
    packet(packet) {
      dissector.dissect(packet);
      if (!hasReadablePacket && dissector.facts.protocol !== Protocol.None) {
        if (isCutBeforePorts(packet, dissector.facts)) hasCutPacket = true;
        else hasReadablePacket = true;
      }
      if (keepPackets) index.add(packet, dissector.facts);
    },
    dropped: (count, fromTime, toTime) =>
      correlator.captureGap(fromTime, toTime, `the capturing host dropped ${plural(count, 'packet')}`, count),
  };
  const { summary, packets, predecessors } = await readCapture(sources, sink, { keepPackets, task, ...order });
  dissector.finish();
  summary.warnings.push(...dissector.warnings);
  if (summary.packets > 0 && !hasReadablePacket) throw unreadable(summary, dissector.warnings, hasCutPacket);
  return {
    summary,
    protocols: dissector.tally(),
    analysis: correlator.finish(),
    options,
    packets,
    predecessors,
    dissector,
    index,
  };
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
