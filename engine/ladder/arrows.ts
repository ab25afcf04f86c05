// The arrows of one period, in the words of the OsmoBTS manual's AMR DTX chapter.
import { carriesNoise, isCodeWordSid, isEmpty, isSid, isSidFirst, isSignalling } from '../../correlator/kinds';
import type { Tap } from '../../correlator/track';
import type { Codec } from '../../dissectors/codec';
import { FrameKind, KIND_LABELS, LEAD_IN_LABELS, LeadIn } from '../../dissectors/frame';
import { KNOWN_CODECS } from '../../dissectors/known-codecs';
import { burstsPerPeriod } from '../../dissectors/um/multiframe';
import { type Colour, colourOf } from '../drawing/palette';
import type { Cell } from './cells';
import type { Link } from './infer';
import type { Taps } from './taps';
import type { Arrow, Stamp } from './types';
import { machineArrows } from './logged';

export interface Chart extends Link {
  readonly taps: Taps;
  readonly codec: Codec;
  /** Those at which the distance between two frames is known. */
  readonly exactTaps: readonly Tap[];
  /** The position of the frame called N. */
  readonly origin: number;
}

interface Half {
  readonly text: string;
  readonly colour: Colour;
}

/** What follows `GsmL1_TchPlType_`. */
const PAYLOAD_TYPES: Partial<Record<FrameKind, string>> = {
  [FrameKind.SidFirst]: 'Amr (SID_FIRST)',
  [FrameKind.SidFirstP1]: 'Amr_SidFirstP1',
  [FrameKind.SidFirstP2]: 'Amr_SidFirstP2',
  [FrameKind.SidUpdate]: 'Amr (SID_UPDATE)',
  [FrameKind.SidBad]: 'Amr_SidBad',
  [FrameKind.Ratscch]: 'Amr_Ratscch',
};
const PAYLOAD_TYPE_STEMS = ['NA', ...KNOWN_CODECS.map(({ primitiveType }) => primitiveType)];
const LEAD_IN_TYPES = [null, 'Amr_Onset', 'Amr_SidFirstInH', 'Amr_SidUpdateInH', null] as const;
const SPANS_TWO_PERIODS = [
  FrameKind.Speech,
  FrameKind.Sid,
  FrameKind.SidInvalid,
  FrameKind.SidFirstP1,
  FrameKind.Facch,
  FrameKind.Ratscch,
  FrameKind.Filler,
];
/** Periods searched for the SID before a SID_UPDATE. */
const LONGEST_SID_DISTANCE = 100;

/** `position` is at least 2. A frame is on the air for two periods, so on the uplink it is passed on in the second. */
export function arrowsAt(chart: Chart, position: number): Arrow[] {
  return chart.isUplink
    ? [airArrow(chart, position), ...indications(chart, position), ...rtpArrows(chart, position - 1)]
    : [...rtpArrows(chart, position), ...requests(chart, position), airArrow(chart, position)];
}

/** The words of an arrow. Two rows repeat each other if these are equal but for the numbers of their frames. */
export function wordsOf({ label, detail, stamp }: Arrow): string {
  const words = `${label} ${detail}`.replace(/\bN[+−]\d+/g, 'N');
  return stamp ? `${words} ${stamp.step}` : words;
}

/** "ts 12480 (+160)". */
export function stampText({ value, step }: Stamp): string {
  if (step === null) return `ts ${value}`;
  return `ts ${value} (${step < 0 ? '−' : '+'}${Math.abs(step)})`;
}

/** An arrow's text in one piece, with the payload type spelt out. */
export function fullTextOf({ lane, label, detail, remark, stamp }: Arrow): string[] {
  const isPayloadType = lane === 'phy' && PAYLOAD_TYPE_STEMS.some((stem) => detail.startsWith(stem));
  return [
    label,
    isPayloadType ? `GsmL1_TchPlType_${detail}` : detail,
    remark ?? '',
    stamp ? stampText(stamp) : '',
  ].filter(Boolean);
}

function frameName({ origin }: Chart, position: number): string {
  if (position === origin) return 'N';
  return position > origin ? `N+${position - origin}` : `N−${origin - position}`;
}

function sidDistance({ taps, exactTaps }: Chart, tap: Tap, position: number): string | undefined {
  const cells = taps[tap];
  if (!carriesNoise(cells[position].kind) || !exactTaps.includes(tap)) return undefined;
  for (let distance = 1; distance <= Math.min(position, LONGEST_SID_DISTANCE); distance++) {
    const { kind } = cells[position - distance];
    if (isSid(kind) && kind !== FrameKind.SidInvalid)
      return `${distance} after ${isSidFirst(kind) ? 'SID_FIRST' : 'the last'}`;
    if (kind === FrameKind.Speech || kind === FrameKind.Unknown) break;
  }
  return undefined;
}

function evidenceOf(cell: Cell): Pick<Arrow, 'observed' | 'packet'> {
  return { observed: cell.observed, packet: cell.packet || null };
}

function airArrow(chart: Chart, position: number): Arrow {
  const cell = chart.taps.air[position];
  const burstCount = burstsPerPeriod(chart.isHalfRate ? 'half' : 'full');
  const base = { lane: 'air', towards: chart.isUplink ? 'MGW' : 'MS', ...evidenceOf(cell) } as const;
  const even = evenHalf(chart, position);
  const isSent = even !== null || cell.kind === FrameKind.Unused || LEAD_IN_LABELS[cell.leadIn] !== null;
  if (!isSent && !cell.dummy) {
    const unseen = cell.lost ? 'faded' : 'not observed';
    const label = cell.kind === FrameKind.Unknown ? unseen : `${burstCount} bursts suppressed`;
    return { ...base, label, detail: '', colour: 'text-faint', absent: true };
  }

  const odd = isSent ? oddHalf(chart, position) : null;
  const isWhole = cell.kind === FrameKind.SidUpdate || (cell.kind === FrameKind.Continuation && odd === null);
  const packets = Array.from({ length: burstCount }, (_, burst) => cell.burstPackets?.[burst] || null);
  return {
    ...base,
    label: even?.text ?? (isSent ? 'no frame starts' : 'dummy bursts'),
    detail: odd?.text ?? '',
    remark: sidDistance(chart, 'air', position),
    colour: even?.colour ?? 'text-faint',
    bursts: { packets, even: even?.colour ?? null, odd: (isWhole ? even : odd)?.colour ?? null },
  };
}

/** The frame that starts in a period, with its sub-blocks. */
function evenHalf(chart: Chart, position: number): Half | null {
  const { kind } = chart.taps.air[position];
  const colour = colourOf(kind);
  const blocks = chart.isHalfRate ? '1–2' : '1–4';
  switch (kind) {
    case FrameKind.Idle:
    case FrameKind.Unknown:
    case FrameKind.NoData:
    case FrameKind.Unused:
      return null;
    case FrameKind.Speech:
      return { text: `speech ${frameName(chart, position)} (${blocks})`, colour };
    case FrameKind.SidUpdate:
      return { text: `SID_UPDATE (${chart.isHalfRate ? '1–4' : '1–8'})`, colour };
    case FrameKind.Continuation: {
      const opened = chart.taps.air[position - 1].kind;
      const text = opened === FrameKind.SidUpdate ? 'SID_UPDATE (5–8)' : `${KIND_LABELS[opened]}, continued`;
      return { text, colour: colourOf(opened) };
    }
    case FrameKind.Sid:
    case FrameKind.SidInvalid:
    case FrameKind.SidFirst:
    case FrameKind.SidFirstP1:
    case FrameKind.SidFirstP2:
      return { text: `${KIND_LABELS[kind]} (${blocks})`, colour };
    default:
      return { text: KIND_LABELS[kind], colour };
  }
}

/** The frame that ends in a period, or the ONSET or inhibit in its place. */
function oddHalf(chart: Chart, position: number): Half | null {
  const { air } = chart.taps;
  const { kind, leadIn } = air[position];
  const blocks = chart.isHalfRate ? '3–4' : '5–8';
  if (leadIn === LeadIn.Onset) return { text: `+ ONSET (${blocks})`, colour: 'kind-onset' };
  const inhibit = LEAD_IN_LABELS[leadIn];
  if (inhibit !== null) return { text: `+ ${inhibit}`, colour: 'kind-onset' };
  if (leadIn === LeadIn.Absent) {
    return kind === FrameKind.Speech ? { text: 'without ONSET', colour: 'border-strong' } : null;
  }
  if (kind === FrameKind.SidUpdate || kind === FrameKind.Continuation) return null;

  const ending = air[position - (air[position - 1].kind === FrameKind.Continuation ? 2 : 1)].kind;
  if (!SPANS_TWO_PERIODS.includes(ending)) return null;
  const colour = colourOf(ending);
  if (isSignalling(ending) || ending === FrameKind.Filler) return { text: `+ end of ${KIND_LABELS[ending]}`, colour };
  const name = ending === FrameKind.SidFirstP1 ? 'P1' : KIND_LABELS[ending];
  return { text: `+ ${ending === FrameKind.Speech ? frameName(chart, position - 1) : name} (${blocks})`, colour };
}

function primitive(label: string, detail: string, colour: Colour, cell: Cell | null): Arrow {
  const evidence = cell?.packet ? evidenceOf(cell) : { observed: false, packet: null };
  return { lane: 'phy', towards: label.endsWith('.ind') ? 'MGW' : 'MS', label, detail, colour, ...evidence };
}

function payloadOf(chart: Chart, position: number): string | undefined {
  const { kind } = chart.taps.phy[position];
  const { primitiveType } = chart.codec;
  if (kind === FrameKind.Speech) return `${primitiveType} (${frameName(chart, position)})`;
  if (isCodeWordSid(kind)) return `${primitiveType} (${KIND_LABELS[kind]})`;
  const isNamed = kind === FrameKind.SpeechBad || kind === FrameKind.Facch || kind === FrameKind.Filler;
  return isNamed ? KIND_LABELS[kind] : PAYLOAD_TYPES[kind];
}

function leadInPrimitives(label: string, cell: Cell): Arrow[] {
  const type = LEAD_IN_TYPES[cell.leadIn];
  const evidence = cell.leadInPacket ? { ...cell, observed: true, packet: cell.leadInPacket } : cell;
  return type === null ? [] : [primitive(label, type, 'kind-onset', evidence)];
}

function indications(chart: Chart, position: number): Arrow[] {
  const ended = chart.taps.phy[position - 1];
  const leadIns = leadInPrimitives('PH-DATA.ind', chart.taps.phy[position]);
  const payload = ended.inhibited ? undefined : payloadOf(chart, position - 1);
  if (payload !== undefined) return [primitive('PH-DATA.ind', payload, colourOf(ended.kind), ended), ...leadIns];
  if (leadIns.length > 0 || ended.kind === FrameKind.Unknown) return leadIns;
  return [primitive('PH-DATA.ind', 'NA', 'text-faint', ended.kind === FrameKind.Idle ? ended : null)];
}

function requests(chart: Chart, position: number): Arrow[] {
  const cell = chart.taps.phy[position];
  if (cell.kind === FrameKind.Unknown) return machineArrows(cell);
  const payload = payloadOf(chart, position);
  return [
    primitive('PH-RTS.ind', '', 'text-faint', null),
    ...machineArrows(cell),
    ...leadInPrimitives('PH-DATA.req', cell),
    payload === undefined
      ? primitive('PH-EMPTY-FRAME.req', '', 'text-faint', cell.kind === FrameKind.Idle ? cell : null)
      : primitive('PH-DATA.req', payload, colourOf(cell.kind), cell),
  ];
}

function rtpArrows(chart: Chart, position: number): Arrow[] {
  const cell = chart.taps.rtp[position];
  const base = { lane: 'rtp', towards: chart.isUplink ? 'MGW' : 'MS', ...evidenceOf(cell) } as const;
  if (cell.lost) return [{ ...base, label: 'RTP lost', detail: '', colour: 'kind-bad', absent: true }];
  if (!cell.packet && (cell.kind === FrameKind.Idle || cell.kind === FrameKind.Unknown)) return [];

  const modeName = cell.kind === FrameKind.Speech ? chart.codec.modeNames[cell.mode] : undefined;
  const detail = [modeName && `${modeName} kbit/s`, markerText(chart.taps.rtp, position)].filter(Boolean).join(', ');
  const label = `RTP ${rtpContent(chart, position)}`;
  const remark = sidDistance(chart, 'rtp', position);
  return [{ ...base, label, detail, remark, stamp: cell.stamp, colour: colourOf(cell.kind) }];
}

/** A clear marker is worth a word only where a talk-spurt starts. */
function markerText(cells: readonly Cell[], position: number): string | null {
  if (cells[position].marker) return 'marker';
  const before = cells[position - 1].kind;
  return cells[position].kind === FrameKind.Speech && (isEmpty(before) || isSid(before)) ? 'no marker' : null;
}

function rtpContent(chart: Chart, position: number): string {
  const { kind } = chart.taps.rtp[position];
  if (kind === FrameKind.Speech) return `speech ${frameName(chart, position)}`;
  if (kind === FrameKind.Unknown) return 'unreadable';
  return kind === FrameKind.Idle ? 'without payload' : KIND_LABELS[kind];
}
