// A long delay through the BTS is worth showing, so tracks move only where no delay can explain their distance.
import type { ClockOffsets } from '../align/clock-offsets';
import { USUAL_DELAY_SECONDS } from '../align/estimate';
import type { Pairing } from '../align/pairing';
import type { RtpTrack } from '../rtp/rtp-track';
import type { Track } from '../track';
import type { RadioPart } from '../air/presence';

/** Downlink bursts are captured a little before they are due. A frame cannot leave any earlier than that. */
const LEAST_DELAY_SECONDS = -0.2;
/** Seen in one direction only, a longer delay is taken for two clocks: soon between files, and last of all in one. */
const MOST_DELAY_SECONDS = { betweenFiles: 1, inOneFile: 5 };

interface Passage {
  readonly isUplink: boolean;
  readonly radio: RadioPart;
  readonly rtp: RtpTrack;
  readonly delay: number;
}

/** Where matched frames show that two clocks differ, the radio tracks move to the RTP's time. */
export function evenOutClocks(
  pairings: readonly Pairing[],
  radio: ReadonlyMap<Track, RadioPart>,
  rtp: ReadonlyMap<Track, RtpTrack>,
  clockOffsets: ClockOffsets,
): void {
  const passages = pairings.flatMap((pairing): Passage[] => {
    const isUplink = pairing.upstream.direction === 'uplink';
    const radioPart = radio.get(isUplink ? pairing.upstream : pairing.downstream);
    const rtpTrack = rtp.get(isUplink ? pairing.downstream : pairing.upstream);
    if (pairing.estimated || !radioPart || !rtpTrack) return [];
    return [{ isUplink, radio: radioPart, rtp: rtpTrack, delay: pairing.typicalDelay() }];
  });

  for (const passage of passages.filter((candidate) => !candidate.rtp.isClockUsable)) {
    if (isImplausible(passage, true)) passage.rtp.track.clock.shift(-radioLagOf(passage));
  }
  const timed = passages.filter((passage) => passage.rtp.isClockUsable);
  const isOneWay = timed.every(({ isUplink }) => isUplink === timed[0].isUplink);
  if (!timed.some((passage) => isImplausible(passage, isOneWay))) return;

  // No jitter buffer holds the uplink, so it measures the clocks best.
  const measure = timed.find(({ isUplink }) => isUplink) ?? timed[0];
  const behind = radioLagOf(measure);
  const { file } = measure.radio.recording;
  if (file !== measure.rtp.file) clockOffsets.measured(file, behind);
  for (const track of radio.keys()) track.clock.shift(behind);
}

/** An offset of the clocks lengthens one direction by what it takes from the other, and so shows as a negative delay. */
function isImplausible({ radio, rtp, delay }: Passage, isOneWay: boolean): boolean {
  const most = radio.recording.file === rtp.file ? MOST_DELAY_SECONDS.inOneFile : MOST_DELAY_SECONDS.betweenFiles;
  return delay < LEAST_DELAY_SECONDS || (isOneWay && delay > most);
}

/** By how much the radio's clock is behind, if the frames took the usual time. */
function radioLagOf({ isUplink, delay }: Passage): number {
  return (delay - USUAL_DELAY_SECONDS) * (isUplink ? 1 : -1);
}
