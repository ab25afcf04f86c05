import { carriesModeIndication, frameNumberOf } from '../../dissectors/um/multiframe';
import { ChannelEncoder, encipher, type EncodedBurst } from '../../dissectors/um/encoder';
import { type Call, TRAINING_SEQUENCE } from './call';
import { classicOf, layClassicFrames } from './classic';
import type { Frame } from './script';

/** A LAPDm I frame with START DTMF, and a SACCH block with a measurement report. */
const FACCH_MESSAGE = [0x01, 0x00, 0x11, 0x03, 0x35, 0x2c, 0x31];
const SACCH_MESSAGE = [0x0f, 0x00, 0x01, 0x03, 0x49, 0x06, 0x15, 0x6d, 0x2d];

function isTalk(frame: Frame | undefined): boolean {
  return frame?.kind === 'speech' || frame?.kind === 'facch' || frame?.kind === 'facch-rest';
}

/** The channel-coded bursts of one direction. */
export function burstsOf(call: Call, frames: readonly Frame[], uplink: boolean, firstPeriod: number): EncodedBurst[] {
  const { rate, timeslot, subchannel, cipher } = call;
  const encoder = new ChannelEncoder({ rate, timeslot, subchannel, trainingSequence: TRAINING_SEQUENCE });
  const classic = classicOf(call);
  if (classic) layClassicFrames(encoder, classic, frames, firstPeriod, FACCH_MESSAGE);
  else layAmrFrames(encoder, call, frames, uplink, firstPeriod);

  const end = frameNumberOf(firstPeriod + frames.length, rate, 0);
  for (let from = frameNumberOf(firstPeriod - 24, rate, 0); from < end;) from = encoder.sacch(from, SACCH_MESSAGE);
  const [first, last] = [firstPeriod, firstPeriod + frames.length + 1].map((period) => frameNumberOf(period, rate, 0));
  const bursts = encoder.bursts().filter(({ frameNumber }) => frameNumber >= first && frameNumber < last);
  return cipher ? bursts.map((burst) => encipher(burst, cipher, uplink)) : bursts;
}

/** With every ONSET, P2 and inhibit that they call for. */
function layAmrFrames(
  encoder: ChannelEncoder,
  { rate, codecSet }: Call,
  frames: readonly Frame[],
  uplink: boolean,
  firstPeriod: number,
): void {
  const isHalf = rate === 'half';

  frames.forEach((frame, index) => {
    const period = firstPeriod + index;
    const previous = frames[index - 1];
    // A mode outside the set has no index of its own, so it goes under the first.
    const indication = Math.max(0, codecSet.indexOf(frame.mode));
    const request = 0;
    const inBand = carriesModeIndication(period, uplink) ? indication : request;

    if (frame.kind === 'speech') encoder.speech(period, frame.mode, frame.bits, inBand);
    else if (frame.kind === 'facch') encoder.facch(period, FACCH_MESSAGE);
    else if (frame.kind === 'sid-first') encoder.sidFirst(period, inBand);
    else if (frame.kind === 'sid-update') encoder.sidUpdate(period, frame.bits, indication, request);
    else if (frame.keyed === 'filler') encoder.fillerSpeech(period, frame.mode, inBand);
    else if (frame.keyed === 'blank') encoder.transmit(period);
    else if (isHalf && previous?.kind === 'sid-first' && !previous.omitsP2) encoder.sidFirstP2(period, inBand);

    const opensTalk = isTalk(frame) && !isTalk(previous) && previous?.keyed !== 'filler';
    if (frame.leadIn === 'onset') encoder.onset(period, indication);
    else if (!opensTalk || frame.leadIn === 'none') return;
    else if (isHalf && previous?.kind === 'sid-first') encoder.sidFirstInhibit(period, inBand);
    else if (isHalf && previous?.kind === 'sid-update') encoder.sidUpdateInhibit(period, indication);
    else encoder.onset(period, indication);
  });
}
