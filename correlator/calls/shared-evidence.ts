// All that one call's verdict takes from outside its own recordings.
import type { Flow } from '../../dissectors/events';
import { isJudged } from '../../dissectors/known-codecs';
import { SlotLevels } from '../air/far-calls';
import type { RadioRecording } from '../air/radio-recording';
import { ClockOffsets } from '../align/clock-offsets';
import { CaptureClock } from '../capture-clock';
import { CaptureGaps, missingBursts } from '../channels/capture-gaps';
import type { CaptureGap } from '../channels/context';
import { radioPartsOf } from '../channels/group-radio';
import type { Tolerances } from '../options';
import type { DelayProfile } from '../rtp/timing/delay-profile';
import { LinkDelays, linkOf } from '../rtp/timing/link-delays';
import { buildRtpTrack } from '../rtp/rtp-track';
import { Scratch } from '../rtp/scratch';
import type { StreamRecording } from '../rtp/stream-recording';
import type { Span } from '../signalling/stops';
import { SplitCalls } from './split-calls';

/** More streams than this on a link would not change what they say together. */
const MOST_WITNESSES = 8;

/** What the capture as such and the finished calls have shown. */
export class SharedEvidence {
  readonly captureClock = new CaptureClock();
  readonly clockOffsets = new ClockOffsets();
  readonly captureGaps = new CaptureGaps();
  readonly linkDelays = new LinkDelays();
  readonly slotLevels = new SlotLevels();
  readonly splitCalls = new SplitCalls();

  forgetBefore(time: number): void {
    for (const evidence of [this.captureClock, this.captureGaps, this.linkDelays]) evidence.forgetBefore(time);
  }
}

/** What the open calls show at one moment. Each answer is worked out when it is first needed. */
export class OpenWitnesses {
  private gaps: CaptureGap[] | null = null;
  private readonly profiles = new Map<StreamRecording, DelayProfile | null>();
  private scratch: Scratch | null = null;

  /** `span` covers the calls that are to be judged. */
  constructor(
    private readonly open: { readonly radio: readonly RadioRecording[]; readonly streams: readonly StreamRecording[] },
    private readonly span: Span,
    private readonly captureClock: CaptureClock,
    private readonly tolerances: Tolerances,
  ) {}

  /** `ownRadio` is how many of the open radio recordings belong to the call that asks. */
  captureGaps(ownRadio: number): readonly CaptureGap[] {
    if (this.gaps !== null) return this.gaps;
    const { radio } = this.open;
    if (radio.length === ownRadio) return [];
    const copies = radio.map((recording) => recording.copy(this.span.from, this.span.to));
    return (this.gaps = missingBursts(radioPartsOf(copies)));
  }

  delaysBeside(own: readonly StreamRecording[], flow: Flow, from: number, to: number): DelayProfile[] {
    const link = linkOf(flow);
    const isWitness = (stream: StreamRecording): boolean =>
      stream.firstTime < from && stream.lastTime > to && isJudged(stream.format) && linkOf(stream.flow) === link;
    const witnesses = this.open.streams.filter((stream) => isWitness(stream) && !own.includes(stream));
    return witnesses.slice(0, MOST_WITNESSES).flatMap((stream) => this.profileOf(stream) ?? []);
  }

  private profileOf(stream: StreamRecording): DelayProfile | null {
    if (!this.profiles.has(stream)) {
      this.scratch ??= new Scratch(false);
      const { delayProfile } = buildRtpTrack([stream], 'unknown', this.tolerances, this.captureClock, this.scratch);
      this.profiles.set(stream, delayProfile);
    }
    return this.profiles.get(stream) ?? null;
  }
}
