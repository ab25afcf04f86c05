import type {
  Assignment,
  Burst,
  CellOptions,
  ConnectionEvent,
  ControlBlock,
  EventSink,
  Flow,
  LogReport,
  MgcpTransaction,
  Observed,
  OsmuxBatch,
  RslMessage,
  RtpPacket,
  SipMessage,
  VoiceFrame,
} from '../dissectors/events';
import { BurstRouter } from './air/burst-router';
import { VoiceCollector } from './air/voice-collector';
import { CallJudge } from './calls/call-judge';
import { OpenCalls } from './calls/open-calls';
import { SecondCounter } from './calls/second-counter';
import { SharedEvidence } from './calls/shared-evidence';
import { FinishedCalls } from './calls/finished-calls';
import type { GroupResult } from './calls/judge-group';
import type { CallGroup } from './calls/open-calls';
import type { RecordingStore } from './air/slot';
import type { Analysis, JudgedCall } from './model';
import type { AnalysisOptions } from './options';
import { MAX_STREAMS, StreamTable } from './rtp/stream-table';
import { CallRegistry } from './signalling/call-registry';
import { CarrierMatcher } from './signalling/carrier-match';
import { plural } from './phrases';
import { LogCollector } from './logs/log-collector';

/** Evidence is forgotten now and then, with a margin for what the receiver reports late. */
const FORGET_EVERY_SECONDS = 30;
const FORGET_MARGIN_SECONDS = 10;

export interface CorrelatorSettings {
  /** Gets each call once, when it has ended. Unless tracks are kept, they are freed when it returns. */
  readonly onCallJudged?: (call: JudgedCall) => void;
  /** Keeps the frames of finished calls. `keepDetail` does so too. */
  readonly keepsTracks?: boolean;
  /** Judges nothing before the end: for a capture in which the parts of one call lie far apart. */
  readonly holdsAllCalls?: boolean;
}

/** Records the calls in what the dissectors find, and judges each when it ends. A file and a live source are alike to it. */
export class Correlator implements EventSink {
  private readonly registry: CallRegistry;
  private readonly streams: StreamTable;
  private readonly router: BurstRouter;
  private readonly voiceCollector: VoiceCollector;
  private readonly logCollector: LogCollector;
  private readonly shared = new SharedEvidence();
  private readonly open = new OpenCalls(() => this.streams);
  private readonly finished: FinishedCalls;
  private readonly judge: CallJudge;
  private readonly secondCounter = new SecondCounter();
  private readonly now = { packet: 0, time: 0 };
  private seconds = 0;
  private readonly identityPackets: number[] = [];
  private readonly keyPackets: number[] = [];

  /** With `keepDetail`, tracks keep their bursts and bits for the window and the exports. */
  constructor(
    private readonly options: AnalysisOptions,
    private readonly keepDetail: boolean,
    private readonly settings: CorrelatorSettings = {},
  ) {
    const { open, shared } = this;
    const registry = (this.registry = new CallRegistry(
      (endpoint, circuit) => this.streams.retire(endpoint, circuit),
      (call) => open.addCall(call),
    ));
    const streams = (this.streams = new StreamTable(options.streams, registry, open));
    const store: RecordingStore = {
      keepDetail,
      add: (recording, packet = this.now.packet) => open.addRadio(recording, { packet, time: this.now.time }),
    };
    const matcher = new CarrierMatcher(registry);
    this.router = new BurstRouter(registry, matcher, options.lchans, store);
    const voice = (this.voiceCollector = new VoiceCollector(registry, matcher, store));
    this.logCollector = new LogCollector(registry, store);
    const keepsTracks = keepDetail || settings.keepsTracks === true;
    this.finished = new FinishedCalls(shared.slotLevels, keepsTracks);
    this.judge = new CallJudge({ options, streams, voice, beacons: this.router.beacons, shared, open }, keepsTracks);
  }

  rtp(packet: RtpPacket): void {
    this.observe(packet);
    this.shared.captureClock.observe(packet);
    this.streams.rtp(packet);
  }

  rtcp(flow: Flow): void {
    this.streams.rtcp(flow, this.now.packet);
  }

  osmux(batch: OsmuxBatch): void {
    this.observe(batch);
    this.streams.osmux(batch);
  }

  burst(burst: Burst): void {
    this.observe(burst);
    this.shared.captureClock.observe(burst);
    this.shared.clockOffsets.burst(burst);
    this.logCollector.offsets.onAir(burst);
    this.router.burst(burst);
  }

  voice(frame: VoiceFrame): void {
    this.observe(frame);
    this.shared.captureClock.observe(frame);
    this.voiceCollector.voice(frame);
  }

  control(block: ControlBlock): void {
    this.logCollector.offsets.onAir(block);
    this.voiceCollector.control(block);
  }

  log(report: LogReport): void {
    this.observe(report);
    this.logCollector.report(report);
  }

  assignment(assignment: Assignment): void {
    this.registry.assignment(assignment);
  }

  rsl(message: RslMessage): void {
    this.observe(message);
    this.shared.clockOffsets.rsl(message);
    this.logCollector.offsets.rsl(message);
    this.registry.rsl(message);
  }

  otherRsl(message: Pick<RslMessage, 'link' | 'lchan' | 'packet'>): void {
    this.registry.otherRsl(message);
  }

  connection(event: ConnectionEvent): void {
    this.observe(event);
    this.registry.connections.advance(event);
  }

  cell(options: CellOptions): void {
    this.registry.cells.add(options);
  }

  identity(packet: number): void {
    if (this.keepDetail) this.identityPackets.push(packet);
  }

  key(packet: number): void {
    if (this.keyPackets.at(-1) !== packet) this.keyPackets.push(packet);
  }

  sip(message: SipMessage): void {
    this.streams.sessions.dialogs.sip(message);
  }

  mgcp(transaction: MgcpTransaction): void {
    this.streams.sessions.gateways.mgcp(transaction);
  }

  captureGap(fromTime: number, toTime: number, evidence: string, packets?: number): void {
    const gap = { fromTime, toTime, evidence, packets };
    this.shared.captureGaps.add(gap);
    this.finished.reconsider(gap, this.options.rules);
  }

  /** Judges the calls that have ended. Packets bring this about; a live source calls it for a second that had none. */
  passSecond(): void {
    this.router.passSecond();
    if (this.settings.holdsAllCalls) return;
    this.close(this.open.passSecond());
    if (++this.seconds % FORGET_EVERY_SECONDS !== 0) return;
    const { oldest } = this.open;
    const time = Math.min(oldest.firstTime, this.now.time) - FORGET_MARGIN_SECONDS;
    this.shared.forgetBefore(time);
    this.voiceCollector.forgetBefore(time);
    this.registry.connections.forgetBefore(time);
    this.streams.forgetBefore(Math.min(oldest.firstPacket, this.now.packet));
  }

  /** The open calls as they stand. It changes nothing. */
  judgeOpenCalls(): JudgedCall[] {
    return this.finished.preview(this.judge.provisionally(this.open.groups()));
  }

  /** The finished calls, and the open ones as they stand. It changes nothing but the names and ids of the finished. */
  analysisSoFar(): Analysis {
    return this.analysisWith(this.judge.provisionally(this.open.groups()));
  }

  finish(): Analysis {
    this.router.finish();
    // Where time never moved, nothing shows which frames came together.
    const isOneGroup = this.settings.holdsAllCalls || this.seconds < 2;
    this.close(isOneGroup ? [this.open.asOneGroup()] : this.open.finalGroups());
    return this.analysisWith([]);
  }

  /** For a reading that does not get to `finish`. The burst decoder's memory serves the whole process, and is not collected. */
  discard(): void {
    this.router.discard();
  }

  private observe({ packet, time }: Observed): void {
    this.now.packet = packet;
    this.now.time = time;
    if (this.secondCounter.turnsAt(this.now)) this.passSecond();
  }

  private close(groups: readonly CallGroup[]): void {
    this.judge.finally(groups, (group, result) => {
      this.finished.add(result, this.settings.onCallJudged);
      this.open.remove(group);
      for (const recording of group.radio) recording.isClosed = true;
      for (const recording of group.streams) this.streams.close(recording);
      for (const call of group.calls) {
        if (!group.isCut || call.hasEnded) {
          this.registry.forget(call);
          continue;
        }
        call.startAnew(this.now.packet, this.now.time);
        this.open.addCall(call);
      }
    });
  }

  private analysisWith(open: readonly GroupResult[]): Analysis {
    const summary = this.finished.summarise(open);
    const isAnyUndecodable = summary.findings.some(({ rule }) => rule === 'lchan-undecodable');
    return {
      ...summary,
      warnings: [...summary.warnings, ...this.limitWarnings()],
      keyPackets: this.keyPackets,
      identityPackets: this.identityPackets,
      clockOffsets:
        open.length === 0
          ? this.shared.clockOffsets.result(isAnyUndecodable, this.logCollector.offsets.result())
          : null,
      hasSplitCall: this.shared.splitCalls.isAnyFound && !this.settings.holdsAllCalls,
    };
  }

  private limitWarnings(): string[] {
    const { ignoredPackets } = this.streams;
    if (ignoredPackets === 0) return [];
    return [
      `The capture has more than ${MAX_STREAMS} RTP streams at once; the later ones (${plural(ignoredPackets, 'packet')}) ` +
        'are not analysed. Split it with editcap.',
    ];
  }
}
