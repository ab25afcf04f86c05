import type { Codec } from '../../dissectors/codec';
import type { Carrier } from '../../dissectors/events';
import { NO_MODE } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { VoiceCollector } from '../air/voice-collector';
import type { ClockOffsets } from '../align/clock-offsets';
import { Pairing } from '../align/pairing';
import type { CaptureClock } from '../capture-clock';
import type { Channel } from '../model';
import { type AnalysisOptions, type LchanOverride, lchanOverrideFor } from '../options';
import { buildRtpTrack } from '../rtp/rtp-track';
import type { Scratch } from '../rtp/scratch';
import type { CallRegistry } from '../signalling/call-registry';
import type { LchanCall } from '../signalling/lchan-call';
import { partiesOf, stayOf } from './parties';
import { type Direction, EntryFlag, type Track } from '../track';
import type { CaptureGap, ChannelContext } from './context';
import type { ChannelDraft, StreamPart } from './draft';
import { endsOf } from './ends';
import { evenOutClocks } from './even-out-clocks';
import { spreadDirections } from './group';
import type { LinkDelays } from '../rtp/timing/link-delays';
import { notesOn } from './notes';
import { alignSketches, isLogged } from './arrange-logs';
import { notesOnLogs } from '../logs/notes';

/** The way frames travel. */
const TRACK_ORDER = [
  'uplink air',
  'uplink phy',
  'uplink rtp',
  'unknown rtp',
  'downlink rtp',
  'downlink phy',
  'downlink air',
];
/** Successive streams of one direction may overlap by so much. */
const HANDOVER_OVERLAP_SECONDS = 0.2;

/** What building a channel needs besides its own recordings. */
export interface BuildResources {
  readonly options: AnalysisOptions;
  readonly captureClock: CaptureClock;
  readonly clockOffsets: ClockOffsets;
  readonly captureGaps: readonly CaptureGap[];
  readonly beacons: ReadonlySet<Carrier>;
  readonly voice: VoiceCollector;
  readonly registry: CallRegistry;
  readonly scratch: Scratch;
  readonly linkDelays: LinkDelays;
}

/** Lays out a draft's tracks and aligns them. Null if it has no frame. Id and verdict come later. */
export function buildChannel(draft: ChannelDraft, resources: BuildResources): ChannelContext | null {
  const { call } = draft;
  const { options, captureClock, scratch } = resources;
  spreadDirections(draft);
  const rtpTracks = chainsOf(draft.streams).map(({ recordings, direction }) =>
    buildRtpTrack(recordings, direction, options.tolerances, captureClock, scratch),
  );
  for (const { recordings, delayProfile } of rtpTracks) {
    if (delayProfile) resources.linkDelays.add(recordings[0].flow, delayProfile);
  }
  const rtp = new Map(rtpTracks.map((built) => [built.track, built]));
  const radio = new Map(draft.radio.map((part) => [part.recording.track, part]));
  const rank = ({ direction, tap }: Track): number => TRACK_ORDER.indexOf(`${direction} ${tap}`);
  const tracks = [...radio.keys(), ...rtp.keys()].filter(({ length }) => length > 0).sort((a, b) => rank(a) - rank(b));
  if (tracks.length === 0) return null;

  const codec = settleCodec(tracks, radio);
  const pairings = pair(tracks.filter(({ isSketch }) => !isSketch));
  evenOutClocks(pairings, radio, rtp, resources.clockOffsets);
  const sketchPairings = alignSketches(tracks);
  for (const track of tracks) markEdges(track, call);

  const place = draft.radio[0]?.recording.place;
  const lchan = call?.lchan ?? place;
  const slot = place?.carrier.trace ? undefined : lchan;
  const override = overrideOf(draft, options);
  const signalledSet = codec.isAdaptive
    ? call?.settingsAt(tracks[0].startTime).multiRate?.codecSet
    : [...codec.modeNames.keys()];
  const chosenSet = codec.isAdaptive ? override.codecSet : undefined;
  const mode = call?.settingsAt(tracks[0].startTime).mode;
  const cipher = call?.cipher ?? (mode ? null : override.cipher);
  const { connections, cells } = resources.registry;
  const speech = {
    from: Math.min(...tracks.map(({ startTime }) => startTime)),
    to: Math.max(...tracks.map(({ endTime }) => endTime)),
  };
  const stay = stayOf(
    call,
    draft.radio.map(({ recording }) => recording),
    speech,
    connections,
  );
  const dialog = draft.streams.map(({ recording }) => recording.session.dialog).find(Boolean) ?? null;
  const streams = rtpTracks.flatMap((built) => built.streams);
  const channel: Channel = {
    key: keyOf(draft),
    id: '',
    label: '',
    place: '',
    ...endsOf(draft, streams),
    ...carrierOf(draft),
    timeslot: slot?.timeslot ?? null,
    subchannel: slot?.subchannel ?? null,
    rate: override.rate ?? lchan?.rate ?? null,
    call: 0,
    ...partiesOf(stay, dialog, speech),
    codecSet: chosenSet ?? signalledSet ?? modesUsedOn(tracks),
    codecSetInferred: !chosenSet && !signalledSet,
    dtxAllowed: mode ? { uplink: mode.dtxUplink, downlink: mode.dtxDownlink } : null,
    cellDtx: lchan?.rate ? cells.uplinkDtx(call?.link ?? null, carrierOf(draft).arfcn, lchan.rate) : null,
    cipher: cipher?.algorithm ? `A5/${cipher.algorithm}` : null,
    tracks,
    alignments: [...pairings, ...sketchPairings],
    streams,
    measurements: [...(call?.measurements ?? [])],
    rslPackets: [...(call?.rslPackets ?? [])],
    notes: [...notesOn(draft, pairings), ...notesOnLogs(tracks)],
    verdict: { severity: null, text: '', partial: false },
  };

  const controls = [call?.control, place && resources.voice.controlTimesOf(place)];
  const merged = (name: 'facch' | 'uplinkSacch'): number[] =>
    controls.flatMap((control) => control?.[name] ?? []).sort((first, second) => first - second);

  return {
    channel,
    call,
    stay,
    radio: new Map([...radio].filter(([, part]) => !isLogged(part))),
    logs: draft.radio.filter(isLogged),
    sketchPairings,
    rtp,
    pairings,
    control: { facch: merged('facch'), uplinkSacch: merged('uplinkSacch') },
    captureGaps: resources.captureGaps,
    linkDelays: resources.linkDelays,
    codecSetOverride: override.codecSet ?? null,
    mayDownlinkPause: (channel.trx ?? 0) > 0 && !call?.hopping && !(place && resources.beacons.has(place.carrier)),
    isOsmoBts: call?.link?.isOsmoBts === true || (place !== undefined && place.carrier.source !== 'gsmtap'),
    tolerances: options.tolerances,
  };
}

/** One packet may start several channels, as a batch of bursts or of Osmux does. */
function keyOf({ call, radio, streams }: ChannelDraft): string {
  const lchan = call?.lchan ?? radio[0]?.recording.place;
  const starts = [
    ...radio.map(({ recording }) => recording.track.packets[0]),
    ...streams.map(({ recording }) => recording.firstPacket),
  ];
  const place = lchan ? `${lchan.timeslot}.${lchan.subchannel}` : streams[0].recording.ssrc;
  return `${call?.firstPacket ?? Math.min(...starts)}/${place}`;
}

interface Chain {
  readonly recordings: StreamPart['recording'][];
  readonly direction: Direction;
}

/** Streams that follow one another in one direction, as after a new SSRC, make one track. */
function chainsOf(parts: readonly StreamPart[]): Chain[] {
  const chains: Chain[] = [];
  for (const { recording, direction } of [...parts].sort((a, b) => a.recording.firstPacket - b.recording.firstPacket)) {
    const chain = chains.find(({ recordings, direction: chainDirection }) => {
      const last = recordings[recordings.length - 1];
      const isSameWay = chainDirection === direction && (direction !== 'unknown' || last.flow === recording.flow);
      const isSameKind = last.format.codec === recording.format.codec && last.transport === recording.transport;
      return isSameWay && isSameKind && recording.firstTime > last.lastTime - HANDOVER_OVERLAP_SECONDS;
    });
    if (chain) chain.recordings.push(recording);
    else chains.push({ recordings: [recording], direction });
  }
  return chains;
}

/** Gives the codec of the channel's first speech to the radio tracks that hold none, such as a downlink of filler. */
function settleCodec(tracks: readonly Track[], radio: ChannelContext['radio']): Codec {
  const isSilent = (track: Track): boolean => radio.get(track)?.recording.codecFrames === 0;
  const { codec } = tracks.find((track) => !isSilent(track)) ?? tracks[0];
  for (const track of tracks.filter(isSilent)) track.codec = codec;
  return codecOf(codec);
}

/** Aligns each track with the next tap of its direction. */
function pair(tracks: readonly Track[]): Pairing[] {
  return tracks.flatMap((upstream, position) => {
    const later = tracks
      .slice(position + 1)
      .filter(({ direction, tap }) => direction === upstream.direction && tap !== upstream.tap);
    const pairings = later
      .filter(({ tap, codec }) => tap === later[0].tap && codec === upstream.codec)
      .map((downstream) => Pairing.of(upstream, downstream));
    return pairings.filter((pairing) => pairing !== null);
  });
}

function markEdges(track: Track, call: LchanCall | null): void {
  for (const time of call?.edgeTimes ?? []) {
    const index = track.indexFrom(track.clock.periodAt(time));
    if (index < track.length) track.flags[index] |= EntryFlag.AfterEdge;
  }
}

function carrierOf({ call, radio }: ChannelDraft): Pick<Channel, 'trx' | 'arfcn'> {
  // A hopping call passes over every carrier, and belongs to the TRX that activated it.
  const carrier = call?.hopping ? undefined : radio[0]?.recording.place.carrier;
  return { trx: carrier?.trx ?? call?.link?.trx ?? null, arfcn: carrier?.arfcn ?? call?.arfcn ?? null };
}

function overrideOf(draft: ChannelDraft, options: AnalysisOptions): LchanOverride {
  const { call, radio, streams } = draft;
  const lchan = call?.lchan ?? radio[0]?.recording.place;
  const codecSet = streams.find(({ recording }) => recording.override.codecSet)?.recording.override.codecSet;
  if (!lchan) return { codecSet };

  return { codecSet, ...lchanOverrideFor(options.lchans, { ...lchan, ...carrierOf(draft) }) };
}

function modesUsedOn(tracks: readonly Track[]): number[] {
  const modes = Array.from({ length: NO_MODE }, (_, mode) => mode);
  return modes.filter((mode) => tracks.some(({ census }) => census.hasSpeechIn(mode)));
}
