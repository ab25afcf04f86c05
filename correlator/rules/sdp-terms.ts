// Holds a stream against the SDP of its receiver.
import { PayloadOption } from '../../dissectors/amr/modes';
import type { MediaOffer, OfferedFormat } from '../../dissectors/events';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import type { ChannelContext } from '../channels/context';
import { lowerBound } from '../column';
import { formatText, isSameFormat } from '../rtp/format-fit';
import type { RtpTrack } from '../rtp/rtp-track';
import type { FormatUse } from '../rtp/stream-recording';
import type { TrackPart } from '../rtp/track-builder';
import { offeredFormat } from '../signalling/signalled-format';
import { EntryFlag, type Track } from '../track';
import { plural } from '../phrases';
import type { Hit } from '../catalog/hit';
import { checkModeChanges, checkModeSet, type Entries } from './sdp-modes';

/** Between an offer and its answer, and a little beyond, a sender may follow the old SDP or the new. */
const SETTLING_SECONDS = 1;
const FRAME_MS = PERIOD_SECONDS * 1000;

/** Entries in one format and under one SDP. */
interface Term extends Entries {
  readonly use: FormatUse;
  readonly offer: MediaOffer;
  readonly isInSip: boolean;
}

export function checkSdpTerms(context: ChannelContext, { track, parts }: RtpTrack): Hit[] {
  return parts.flatMap((part) => {
    if (part.recording.session.offers.length === 0) return checkUnannouncedChange(track, part);
    return termsOf(track, part).flatMap((term) => checkTerm(context, term));
  });
}

function entryOf(track: Track, { first, end }: TrackPart, packet: number): number {
  return Math.max(first, lowerBound(track.packets, end, packet));
}

/** Only a new payload type or a new SDP can tell a receiver of another packing. */
function checkUnannouncedChange(track: Track, part: TrackPart): Hit[] {
  const uses = part.recording.formatUses;
  return uses.flatMap(({ packet, payloadType, format }, position): Hit[] => {
    const index = entryOf(track, part, packet);
    if (position === 0 || uses[position - 1].payloadType !== payloadType || index >= part.end) return [];
    const change = `from ${formatText(uses[position - 1].format)} to ${formatText(format)}`;
    return [
      {
        rule: 'rtp-payload-malformed',
        track,
        period: track.periods[index],
        severity: 'warning',
        variant: 'packing',
        message: `The payload changes ${change} under the same payload type, and the capture has no SDP that says so`,
        heard: 'A receiver that was not told plays garbled audio or none.',
      },
    ];
  });
}

/** A refresh repeats the SDP, and opens no time for settling. */
function changedOffers(offers: readonly MediaOffer[]): MediaOffer[] {
  const termsText = ({ formats, maxPacketMs }: MediaOffer): string => JSON.stringify([formats, maxPacketMs]);
  return offers.filter((offer, position) => position === 0 || termsText(offer) !== termsText(offers[position - 1]));
}

function termsOf(track: Track, part: TrackPart): Term[] {
  const { formatUses, session } = part.recording;
  const offers = changedOffers(session.offers);
  const entryAt = (time: number): number => track.indexFrom(track.clock.periodAt(time));
  const spans = offers.map((offer, position) => ({
    offer,
    first: position === 0 ? entryOf(track, part, offer.packet) : entryAt(offer.time + SETTLING_SECONDS),
    end: position + 1 < offers.length ? entryAt(offers[position + 1].time - SETTLING_SECONDS) : part.end,
  }));
  return formatUses.flatMap((use, position) => {
    const useFirst = entryOf(track, part, use.packet);
    const useEnd = position + 1 < formatUses.length ? entryOf(track, part, formatUses[position + 1].packet) : part.end;
    return spans
      .map(({ offer, first, end }) => {
        const entries = { track, first: Math.max(first, useFirst), end: Math.min(end, useEnd) };
        return { ...entries, use, offer, isInSip: session.isOfferedInSip };
      })
      .filter(({ first, end }) => first < end);
  });
}

function checkTerm(context: ChannelContext, term: Term): Hit[] {
  const { offer, use, isInSip } = term;
  const offered = offer.formats.find(({ payloadType }) => payloadType === use.payloadType);
  if (offered === undefined) {
    // A gateway's SDP names one of the formats that it takes.
    const message = `The stream has payload type ${use.payloadType}, which its receiver's SDP does not list`;
    return isInSip
      ? [{ ...hitOn(term), variant: 'payload-type', message, heard: 'A strict receiver drops the packets.' }]
      : [];
  }
  const isSameCodec = offeredFormat(offered).codec === use.format.codec;
  return [
    ...checkFormat(term, offered),
    ...checkPacketTime(term),
    ...(isSameCodec ? [...checkModeSet(context, term, offered), ...checkModeChanges(term, offered)] : []),
  ];
}

function hitOn({ track, first, end }: Entries): Pick<Hit, 'rule' | 'track' | 'period' | 'lastPeriod'> {
  return { rule: 'sdp-mismatch', track, period: track.periods[first], lastPeriod: track.periods[end - 1] };
}

function checkFormat(term: Term, offered: OfferedFormat): Hit[] {
  const { format, payloadType } = term.use;
  const wanted = offeredFormat(offered);
  if (isSameFormat(wanted, format, PayloadOption.Extended)) return [];
  const sent = `but the stream has ${formatText(format)}`;
  if (!term.isInSip && offered.octetAligned === null && wanted.codec === format.codec) {
    const message = `The SDP in MGCP names no packing, which means bandwidth-efficient, ${sent}`;
    return [
      {
        ...hitOn(term),
        variant: 'unnamed',
        severity: 'info',
        message,
        heard: 'Nothing with OsmoMGW, which passes either on.',
      },
    ];
  }
  const message = `The receiver's SDP asks for ${formatText(wanted)} as payload type ${payloadType}, ${sent}`;
  return [{ ...hitOn(term), variant: 'format', severity: 'error', message }];
}

function checkPacketTime({ track, first, end, offer: { maxPacketMs } }: Term): Hit[] {
  if (maxPacketMs === null) return [];
  const furtherFrames = new Map<number, number>();
  for (let index = first; index < end; index++) {
    const packet = track.packets[index];
    if (track.has(index, EntryFlag.Bundled)) furtherFrames.set(packet, (furtherFrames.get(packet) ?? 0) + 1);
  }
  const tooLong = [...furtherFrames].filter(([, further]) => (further + 1) * FRAME_MS > maxPacketMs);
  if (tooLong.length === 0) return [];
  const longest = tooLong.reduce((most, [, further]) => Math.max(most, further + 1), 0) * FRAME_MS;
  const [[packet]] = tooLong;
  return [
    {
      ...hitOn({ track, first: track.packets.indexOf(packet, first), end }),
      variant: 'maxptime',
      message: `The receiver's SDP allows ${maxPacketMs} ms a packet (maxptime), but the stream has ${plural(tooLong.length, 'packet')} of up to ${longest} ms`,
      heard: 'A strict receiver drops such packets, or all but their first frame.',
    },
  ];
}
