import { PayloadOption } from '../../dissectors/amr/modes';
import type { PayloadFormat } from '../../dissectors/events';
import { FrameKind } from '../../dissectors/frame';
import { isJudged } from '../../dissectors/known-codecs';
import type { Pairing } from '../align/pairing';
import { ENCRYPTED, formatText, isSameFormat } from '../rtp/format-fit';
import type { StreamRecording } from '../rtp/stream-recording';
import { LONGEST_LEGAL_SECONDS } from '../signalling/stops';
import { endpointText, plural } from '../phrases';
import type { ChannelDraft } from './draft';

const TAP_NAMES = { air: 'the air', phy: 'the voice frames', rtp: 'RTP' } as const;
/** These may well have a known codec inside. */
const WRAPPERS = [ENCRYPTED.codec, 'Iu-UP'];
/** A site may have hundreds, which would bury the other warnings. */
const MOST_WARNINGS = 5;

const HOPPING_NOTES = {
  noFrequencies:
    'The channel hops, but the capture does not list its frequencies, so its bursts cannot be followed. ' +
    'Capture A-bis from the start of the BTS, which includes OML and system information.',
  noArfcns:
    'The channel hops, but the capture does not give the ARFCN of each carrier, so its bursts cannot be followed. ' +
    'Capture TRXC too, from the start of the BTS.',
  noActivation:
    'The channel hops, but the capture does not hold its activation, so its bursts cannot be followed. ' +
    'Capture every carrier and A-bis from the start of the BTS.',
};

/** Remarks on a channel that break no rule. */
export function notesOn({ call, radio, streams }: ChannelDraft, pairings: readonly Pairing[]): string[] {
  const notes = streams.flatMap(({ recording }) => [...packingChangeOf(recording), ...codecChangeOf(recording)]);
  if (
    streams.length > 0 &&
    streams.every(({ recording }) => goesOneWay(recording)) &&
    streams.some(({ recording }) => isLong(recording))
  ) {
    notes.push(
      'The capture holds one direction only. Without signalling it cannot tell whether the call had the other.',
    );
  }
  for (const { upstream, downstream } of pairings.filter(({ estimated }) => estimated)) {
    notes.push(
      `No ${upstream.direction} frame matches between ${TAP_NAMES[upstream.tap]} and ${TAP_NAMES[downstream.tap]}, so their alignment is ` +
        'an estimate and they are not compared.',
    );
  }
  if (call?.hopping && !call.hopping.arfcns) notes.push(HOPPING_NOTES.noFrequencies);
  else if (radio.some(({ presence }) => presence.isHoppingLost)) {
    notes.push(call?.hopping ? HOPPING_NOTES.noArfcns : HOPPING_NOTES.noActivation);
  }
  const downlink = radio.find(({ recording }) => !recording.place.uplink)?.recording.track;
  if (streams.length === 0 && downlink?.census.has(FrameKind.Filler)) {
    notes.push('The downlink holds filler. Capture RTP too, to tell whether the BTS was given SIDs for those pauses.');
  }
  return notes;
}

function goesOneWay({ transport, session, opposites }: StreamRecording): boolean {
  return transport === 'rtp' && !session.isSignalled && opposites.length === 0;
}

function isLong({ firstTime, lastTime }: StreamRecording): boolean {
  return lastTime - firstTime > LONGEST_LEGAL_SECONDS;
}

function streamText({ flow }: StreamRecording): string {
  return `the stream from ${endpointText(flow.source)} to ${endpointText(flow.destination)}`;
}

function codecText({ codec }: PayloadFormat): string {
  return codec === 'unknown' ? 'an unknown codec' : codec;
}

function codecChangeOf(recording: StreamRecording): string[] {
  const { format, successor } = recording;
  if (successor === null) return [];
  const unjudged = [format, successor.format].filter((each) => !isJudged(each));
  if (unjudged.length === 2) return [];
  const change = `changes from ${codecText(format)} to ${codecText(successor.format)}`;
  const outcome =
    unjudged.length === 0 ? 'Each part has its own track.' : `The part in ${codecText(unjudged[0])} is not judged.`;
  return [`At ${successor.firstTime.toFixed(2)} s ${streamText(recording)} ${change}. ${outcome}`];
}

function packingChangeOf(recording: StreamRecording): string[] {
  const { formatUses } = recording;
  const change = formatUses.find(({ format }) => !isSameFormat(format, formatUses[0].format, PayloadOption.Extended));
  if (change === undefined) return [];
  const formats = `from ${formatText(formatUses[0].format)} to ${formatText(change.format)}`;
  return [`At ${change.time.toFixed(2)} s ${streamText(recording)} changes ${formats}. Both are read.`];
}

/** Speech that gets no track although signalling or its neighbours call for a known codec, as whole sentences. */
export function remarksOn(recordings: readonly StreamRecording[]): string[] {
  const changes = recordings.filter(
    ({ format, successor }) => !isJudged(format) || (successor !== null && !isJudged(successor.format)),
  );
  const contrary = recordings.filter(
    ({ format, signalledFormat }) =>
      signalledFormat !== null && isJudged(signalledFormat) && !isJudged(format) && !WRAPPERS.includes(format.codec),
  );
  return [
    ...changes.flatMap(codecChangeOf),
    ...contrary.map(
      (recording) =>
        `Signalling asks for ${recording.signalledFormat?.codec}, but ${streamText(recording)} holds ${codecText(recording.format)}. It is not judged.`,
    ),
  ];
}

/** `codecs` are those of the streams that have no track. */
export function warningsOf(remarks: readonly string[], codecs: readonly string[]): string[] {
  const warnings = [...remarks];
  const encrypted = codecs.filter((codec) => codec === ENCRYPTED.codec).length;
  const more = warnings.splice(MOST_WARNINGS).length;
  if (more > 0) warnings.push(`The same holds for ${plural(more, 'more stream')}.`);
  if (encrypted > 0)
    warnings.push(`The speech of ${plural(encrypted, 'stream')} is encrypted (SRTP), so it is not judged.`);
  return warnings;
}
