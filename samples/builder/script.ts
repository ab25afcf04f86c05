// A script such as "talk 30, pause 20, facch, pause 12, mode 7.4, talk 5" becomes one frame for each period.
import { NARROWBAND } from '../../dissectors/amr/modes';
import type { Rate } from '../../dissectors/frame';
import type { Voice } from './voice';

export interface Frame {
  /** `facch-rest` is the second period of a half-rate FACCH. */
  kind: 'speech' | 'sid-first' | 'sid-update' | 'facch' | 'facch-rest' | 'none';
  /** Frame type of speech; elsewhere the mode in use. */
  mode: number;
  bits: Uint8Array;
  /** Air only: what announces this frame instead of the ONSET or inhibit that is due. */
  leadIn?: 'none' | 'onset';
  /** Air only: a half-rate SID_FIRST goes without its second part. */
  omitsP2?: boolean;
  /** Air only: the transmitter stays on, with filler or with bursts that hold nothing. */
  keyed?: 'filler' | 'blank';
}

export interface Speaker {
  readonly rate: Rate;
  readonly uplink: boolean;
  readonly mode: number;
  readonly voice: Voice;
  /** For a codec whose updates have fixed places: whether a period of the script is one. */
  readonly isUpdatePlace?: (period: number) => boolean;
}

export interface Performance {
  /** What the speech codec gives. */
  readonly codec: Frame[];
  /** What goes on the air: FACCH takes its periods, and in silence the SIDs start anew after it. */
  readonly air: Frame[];
}

const NO_NOISE = new Uint8Array(5);

export function noFrame(mode: number): Frame {
  return { kind: 'none', mode, bits: new Uint8Array(0) };
}

/** Periods count from an even one, in which the uplink carries its mode indication. */
export function perform(script: string, speaker: Speaker): Performance {
  const periods: { talks: boolean; mode: number; stolen?: 'facch' | 'facch-rest' }[] = [];
  const isIndicationPhase = (): boolean => (periods.length % 2 === 0) === speaker.uplink;
  let { mode } = speaker;
  let wantedMode = mode;
  let talks = false;
  const addPeriod = (stolen?: 'facch' | 'facch-rest'): void => {
    if (isIndicationPhase()) mode = wantedMode;
    periods.push({ talks, mode, stolen });
  };

  for (const step of script.split(',').map((text) => text.trim())) {
    const [verb, argument] = step.split(/\s+/);
    if (verb === 'facch') {
      if (speaker.rate === 'half' && !isIndicationPhase()) addPeriod();
      addPeriod('facch');
      if (speaker.rate === 'half') addPeriod('facch-rest');
    } else if (verb === 'mode' && NARROWBAND.modeNames.includes(argument)) {
      wantedMode = NARROWBAND.modeNames.indexOf(argument);
    } else if ((verb === 'talk' || verb === 'pause') && Number(argument) > 0) {
      talks = verb === 'talk';
      for (let count = Number(argument); count > 0; count--) addPeriod();
    } else {
      throw new Error(`"${step}" is none of: talk N, pause N, facch, mode RATE`);
    }
  }

  const { voice, isUpdatePlace } = speaker;
  const spoken = periods.map((period): Frame => {
    return period.talks ? { kind: 'speech', mode: period.mode, bits: voice.speech(period.mode) } : noFrame(period.mode);
  });
  const codec = withSids(spoken, () => voice.noise(), isUpdatePlace);
  const hasNoise = (kind: Frame['kind']): boolean => kind === 'sid-update' || (kind === 'sid-first' && !!isUpdatePlace);
  const latestNoise = (index: number): Uint8Array =>
    codec.findLast(({ kind }, position) => position <= index && hasNoise(kind))?.bits ??
    (isUpdatePlace ? voice.noise() : NO_NOISE);
  const signalled = spoken.map((frame, index): Frame => ({ ...frame, kind: periods[index].stolen ?? frame.kind }));
  return { codec, air: withSids(signalled, latestNoise, isUpdatePlace) };
}

/** SID_FIRST where sending stops, an update 3 periods later, then one every 8. With places, a first SID and one in each. */
function withSids(
  frames: readonly Frame[],
  noiseAt: (index: number) => Uint8Array,
  isPlace: Speaker['isUpdatePlace'],
): Frame[] {
  let age = 0;
  return frames.map((frame, index): Frame => {
    age = frame.kind === 'none' ? age + 1 : 0;
    if (age === 1) return { ...frame, kind: 'sid-first', bits: isPlace ? noiseAt(index) : NO_NOISE };
    const isDue = isPlace ? age > 0 && isPlace(index) : age % 8 === 4;
    return isDue ? { ...frame, kind: 'sid-update', bits: noiseAt(index) } : { ...frame };
  });
}
