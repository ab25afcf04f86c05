// Writes the scripted samples: a small site, and two-way calls with downlink DTX. No recording offers those, as
// osmo-bts-trx has no downlink DTX.
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { memorySource } from '../capture/memory-source';
import { DEFAULT_OPTIONS } from '../correlator/options';
import type { Track } from '../correlator/track';
import { NARROWBAND, SID_NOISE_BITS } from '../dissectors/amr/modes';
import { type ClassicCodec, ENHANCED } from '../dissectors/classic/codecs';
import { FrameKind } from '../dissectors/frame';
import { openCapture } from '../engine/open-capture';
import { buildFrames, toPcap } from './builder/build-capture';
import type { CallScript } from './builder/call';
import { classicOf } from './builder/classic';
import { alter, damageSid, omit, setMarker, withhold } from './builder/faults';
import { buildSite, sampleFaults } from './builder/site';
import { firstBits, type Voice } from './builder/voice';

const SAMPLES: Record<string, CallScript> = {
  'scripted-afs-conformant.pcap.gz': {
    rate: 'full',
    uplink: 'talk 68, pause 60, talk 22, pause 1, talk 30, pause 22, facch, pause 45, talk 40, pause 30',
    downlink: 'talk 10, pause 62, talk 50, pause 30, facch, pause 30, talk 20, pause 1, talk 24, pause 91',
  },
  'scripted-ahs-conformant.pcap.gz': {
    rate: 'half',
    uplink: 'talk 68, pause 60, talk 22, pause 1, talk 30, pause 22, facch, pause 44, talk 40, pause 30',
    downlink: 'talk 10, pause 60, talk 50, pause 30, facch, pause 31, talk 20, pause 1, talk 24, pause 91',
  },
  'scripted-sysmobts-log.pcap.gz': {
    rate: 'full',
    sources: ['rsl', 'log', 'rtp'],
    uplink: 'talk 68, pause 60, talk 22, pause 30, facch, pause 29, talk 40, pause 30',
    downlink: 'talk 10, pause 62, talk 50, pause 30, talk 27, pause 41, talk 30, pause 30',
    faults: {
      mobile: omit(87),
      uplinkRtp: withhold(161),
      downlinkRtp: setMarker(152, false),
      downlinkAir: alter(152, { leadIn: 'none' }),
    },
  },
};

const TALK = {
  uplink: 'talk 40, pause 62, talk 30, pause 58, talk 20, pause 14',
  downlink: 'talk 10, pause 40, talk 45, pause 50, talk 35, pause 44',
};

/** On full rate the updates of the uplink are in periods 60, 84, 156 and 180. */
const MIXED_CELL: CallScript[] = [
  { ...TALK, rate: 'full', timeslot: 1 },
  { ...TALK, rate: 'full', timeslot: 2, codec: 'GSM-FR', faults: { mobile: omit(84) } },
  {
    ...TALK,
    rate: 'full',
    timeslot: 3,
    codec: 'GSM-EFR',
    classicFormat: 'extended',
    faults: { mobile: damageSid(ENHANCED, 156) },
  },
  { ...TALK, rate: 'half', timeslot: 4, codec: 'GSM-HR' },
];

const inSamples = (name: string): URL => new URL(name, import.meta.url);

/** Replays the frames of recorded tracks, so that the samples are worth listening to. All are in one mode. */
function recordedVoice(tracks: readonly Track[]): Voice {
  const framesOf = (kind: FrameKind): Uint8Array[] =>
    tracks.flatMap((track) =>
      [...track.kinds.subarray(0, track.length).keys()]
        .filter((index) => track.kinds[index] === kind)
        .map((index) => track.detail!.bitsOf(index)),
    );
  const [speech, noise] = [framesOf(FrameKind.Speech), framesOf(FrameKind.SidUpdate)];
  let spoken = 0;
  let updates = 0;
  return {
    speech: (mode) => firstBits(speech[spoken++ % speech.length], NARROWBAND.frameBits[mode]),
    noise: () => firstBits(noise[updates++ % noise.length], SID_NOISE_BITS),
  };
}

/** Replays a file of RTP frames. HR has no sound, and keeps its random bits. */
function classicVoice(codec: ClassicCodec): Voice | undefined {
  if (codec.sound === null) return undefined;
  const file = readFileSync(inSamples(`voices/${codec.name.toLowerCase()}.bin`));
  const starts = Array.from({ length: file.length / codec.frameBytes }, (_, frame) => frame * codec.frameBytes);
  const player = (kind: FrameKind): (() => Uint8Array) => {
    const own = starts.filter((start) => codec.kindOf(file, start) === kind);
    let played = 0;
    return () => {
      const start = own[played++ % own.length];
      return Uint8Array.from(file.subarray(start, start + codec.frameBytes));
    };
  };
  return { speech: player(FrameKind.Speech), noise: player(FrameKind.Sid) };
}

const recording = memorySource('voice', readFileSync(inSamples('afs-faults.pcap.gz')));
const { analysis } = await openCapture([recording], DEFAULT_OPTIONS);
const airTracks = analysis.tracks.filter(({ tap }) => tap === 'air');

function write(name: string, calls: readonly CallScript[]): void {
  const spoken = calls.map((call) => {
    const classic = classicOf(call);
    return { ...call, voice: classic ? classicVoice(classic) : recordedVoice(airTracks) };
  });
  writeFileSync(inSamples(name), gzipSync(toPcap(buildFrames(spoken)), { level: 9 }));
}

for (const [name, call] of Object.entries(SAMPLES)) write(name, [call]);
write('scripted-mixed-codecs.pcap.gz', MIXED_CELL);
const site = buildSite({ faultsOf: sampleFaults });
writeFileSync(inSamples('scripted-site.pcap.gz'), gzipSync(toPcap(site.frames), { level: 9 }));
