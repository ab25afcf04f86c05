// What the BTS transmitted of the gateway's frames. It takes them from a queue, so order holds but position may not.
import { protectedPart } from '../../dissectors/fingerprint';
import { FrameKind, KIND_LABELS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { carriesModeIndication } from '../../dissectors/um/multiframe';
import type { Pairing } from '../align/pairing';
import type { ChannelContext } from '../channels/context';
import { carriesNoise, isBad, isSid, isSignalling } from '../kinds';
import { EntryFlag, type Track } from '../track';
import { periodsText } from '../phrases';
import { differenceOf } from './compare-bits';
import { hasFacchEvidence } from './facch-evidence';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES, type KnownCause } from '../catalog/known-causes';

/** How far the queue may shift a frame from where its neighbours put it. */
const QUEUE_PERIODS = 2;
/** A second. A frame that is further away says nothing about the queue at this place. */
const LONGEST_SEARCH = 50;

export function checkDownlink(context: ChannelContext, pairing: Pairing): Hit[] {
  const hearsAsBts = context.radio.get(pairing.downstream)?.recording.place.carrier.source === 'trxd';
  const hits = [...untransmitted(context, pairing), ...altered(pairing, hearsAsBts)];
  return [...hits.map((hit): Hit => ({ blame: 'bts', ...hit, isCross: true })), ...filledHoles(pairing)];
}

/** Where an RTP frame belonged on the air: beside the nearest transmitted frame of its talk-spurt. */
function expectedPeriodOf(pairing: Pairing, source: number): number {
  const { upstream, downstream, targets } = pairing;
  for (const direction of [-1, 1]) {
    for (
      let near = source;
      upstream.kinds[near] === FrameKind.Speech && Math.abs(near - source) < LONGEST_SEARCH;
      near += direction
    ) {
      if (targets[near] >= 0)
        return downstream.periods[targets[near]] + upstream.periods[source] - upstream.periods[near];
    }
  }
  return pairing.toDownstream(upstream.periods[source]);
}

function isObscured(track: Track, from: number, to: number): boolean {
  for (let period = from; period <= to; period++) {
    const kind = track.kindAt(period);
    if (isSignalling(kind) || isBad(kind) || kind === FrameKind.Unknown) return true;
  }
  return false;
}

function* untransmitted(context: ChannelContext, pairing: Pairing): Generator<Hit> {
  const { upstream, downstream, targets } = pairing;
  const { modeNames } = codecOf(upstream.codec);
  let modeOnAir = -1;
  for (let source = 0; source < upstream.length; source++) {
    if (upstream.kinds[source] !== FrameKind.Speech) continue;
    const mode = upstream.modes[source];
    if (targets[source] >= 0) modeOnAir = mode;
    // Until its first frame goes out, the BTS may still be waiting for the connection.
    if (targets[source] >= 0 || modeOnAir < 0) continue;
    const period = expectedPeriodOf(pairing, source);
    if (isObscured(downstream, period - QUEUE_PERIODS, period + QUEUE_PERIODS)) continue;

    if (downstream.tap === 'phy' && hasFacchEvidence(context, downstream, period, period)) continue;

    const hit = { track: downstream, period, corrections: [{ period, kind: FrameKind.Speech }] };
    if (mode !== modeOnAir && !carriesModeIndication(period, false)) {
      const change = `${modeNames[modeOnAir]} to ${modeNames[mode]}`;
      const message = `The mode changed from ${change} in a period that carries no mode indication, and the frame was not transmitted`;
      yield { ...hit, rule: 'mode-change-phase', blame: 'mgw', message, knownCause: KNOWN_CAUSES.wrongPhaseDropped };
      continue;
    }
    const opensSpurt = upstream.kinds[source - 1] !== FrameKind.Speech;
    const isSwallowed = context.channel.rate === 'half' && downstream.kindAt(period - 1) === FrameKind.Filler;
    yield {
      ...hit,
      rule: 'frame-not-forwarded',
      variant: opensSpurt || isSwallowed ? 'first' : 'speech',
      message: `${opensSpurt ? 'The first speech frame of a talk-spurt' : 'A speech frame'} from the gateway was never transmitted`,
      heard: opensSpurt ? 'The first syllable is clipped.' : 'A gap of one frame, which the mobile conceals.',
      knownCause: causeOfDrop(pairing, source, period, context.channel.rate === 'half'),
    };
  }
}

function causeOfDrop(pairing: Pairing, source: number, period: number, isHalfRate: boolean): KnownCause | undefined {
  const { upstream, downstream } = pairing;
  // A fill frame, unlike the filler of later versions, is a FACCH: its second period is a continuation.
  const isInFillFrame =
    isHalfRate &&
    downstream.kindAt(period - 1) === FrameKind.Filler &&
    downstream.kindAt(period) === FrameKind.Continuation;
  if (isInFillFrame) return KNOWN_CAUSES.fillSwallowsSpeech;
  return upstream.kinds[source - 1] === FrameKind.Speech ? undefined : KNOWN_CAUSES.firstFrameTrimmed;
}

function* altered(pairing: Pairing, hearsAsBts: boolean): Generator<Hit> {
  const { upstream, downstream: track, sources } = pairing;
  for (let index = 0; index < track.length; index++) {
    const period = track.periods[index];
    const hit = { rule: 'frame-mismatch', track, period } as const;
    if (hasSureNoise(track, index) && hasStrangeNoise(pairing, index)) {
      yield {
        ...hit,
        variant: 'noise',
        message: `The ${KIND_LABELS[track.kinds[index]]} carries the noise of neither the gateway's latest SID nor the one before`,
      };
    }
    if (track.kinds[index] !== FrameKind.Speech) continue;
    if (sources[index] >= 0) {
      const difference = differenceOf(pairing, sources[index], index, hearsAsBts);
      if (difference !== null)
        yield { ...hit, variant: 'bits', message: `The frame was transmitted with ${difference}` };
    } else if (track.has(index, EntryFlag.Flawless)) {
      const expected = pairing.toUpstream(period);
      if (isObscured(upstream, expected - QUEUE_PERIODS, expected + QUEUE_PERIODS)) continue;
      yield {
        ...hit,
        variant: 'invented',
        message: 'The BTS transmitted a speech frame that the gateway did not send',
      };
    }
  }
}

/** The noise of a SID_UPDATE has a strong CRC. That of a plain SID has next to none, and one after another may only fill bursts. */
function hasSureNoise(track: Track, index: number): boolean {
  if (track.kinds[index] === FrameKind.Sid)
    return track.has(index, EntryFlag.Flawless) && !isSid(track.kindAt(track.periods[index] - 1));
  return track.kinds[index] === FrameKind.SidUpdate && !track.has(index, EntryFlag.Inhibited);
}

function hasStrangeNoise(pairing: Pairing, index: number): boolean {
  const { upstream, downstream } = pairing;
  const noise = protectedPart(downstream.fingerprints[index]);
  const now = pairing.toUpstream(downstream.periods[index]);
  if (upstream.kindAt(now + QUEUE_PERIODS) === FrameKind.Unknown) return false;
  let olderUpdates = 0;
  for (let source = upstream.indexFrom(now + QUEUE_PERIODS + 1) - 1; source >= 0; source--) {
    const kind = upstream.kinds[source];
    const isOlder = upstream.periods[source] < now - QUEUE_PERIODS;
    if (isSid(kind) && protectedPart(upstream.fingerprints[source]) === noise) return false;
    if (carriesNoise(kind) && isOlder && ++olderUpdates === 2) return true;
    // Before any update of this pause, the BTS has only zeros or an earlier pause's noise to send.
    if (kind === FrameKind.Speech && isOlder)
      return (
        olderUpdates > 0 && upstream.periods[source] < now - 2 * QUEUE_PERIODS - codecOf(upstream.codec).dtx.interval
      );
    if (isBad(kind) || kind === FrameKind.Unknown || upstream.has(source, EntryFlag.AfterUnknown)) return false;
  }
  return false;
}

/** Filler hides a hole from the state machine, which cannot tell it from a pause. RTP can. */
function* filledHoles({ upstream, downstream: track, targets }: Pairing): Generator<Hit> {
  for (let source = 1; source < upstream.length; source++) {
    const before = targets[source - 1];
    const after = targets[source];
    if (before < 0 || after <= before + 1) continue;
    if (upstream.kinds[source - 1] !== FrameKind.Speech || upstream.kinds[source] !== FrameKind.Speech) continue;
    const [period, lastPeriod] = [track.periods[before] + 1, track.periods[after] - 1];
    if (!track.kinds.subarray(before, after).includes(FrameKind.Filler) || isObscured(track, period, lastPeriod))
      continue;
    const message = `Filler interrupts the speech for ${periodsText(lastPeriod - period + 1)}`;
    const corrections = [{ period, kind: FrameKind.Speech }];
    const count = lastPeriod - period + 1;
    const isEcho = upstream.periods[source] - upstream.periods[source - 1] > count;
    yield { rule: 'speech-gap', track, period, lastPeriod, count, message, corrections, isEcho };
  }
}
