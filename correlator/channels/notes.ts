import type { PayloadFormat } from '../../dissectors/events';
import { FrameKind } from '../../dissectors/frame';
import type { Pairing } from '../align/pairing';
import { offeredFormat } from '../rtp/format-probe';
import type { StreamRecording } from '../rtp/stream-recording';
import { endpointText } from '../words';
import type { ChannelDraft } from './draft';

const TAP_NAMES = { air: 'the air', phy: 'the voice frames', rtp: 'RTP' } as const;

/** Remarks on a channel that break no rule. */
export function notesOn({ call, radio, streams }: ChannelDraft, pairings: readonly Pairing[]): string[] {
  const notes = streams.map(({ recording }) => contradictionOf(recording)).filter((note) => note !== null);
  for (const { upstream, downstream } of pairings.filter(({ estimated }) => estimated)) {
    notes.push(
      `No ${upstream.direction} frame matches between ${TAP_NAMES[upstream.tap]} and ${TAP_NAMES[downstream.tap]}, so their alignment is ` +
        'an estimate and they are not compared.',
    );
  }
  if (call?.hopping && !call.hopping.arfcns) {
    notes.push(
      'The channel hops, but the capture does not list its frequencies, so its bursts cannot be followed. ' +
        'Capture A-bis from the start of the BTS, which includes OML and system information.',
    );
  }
  const downlink = radio.find(({ recording }) => !recording.place.uplink)?.recording.track;
  if (streams.length === 0 && downlink?.kinds.subarray(0, downlink.length).includes(FrameKind.Filler)) {
    notes.push('The downlink holds filler. Capture RTP too, to tell whether the BTS was given SIDs for those pauses.');
  }
  return notes;
}

function formatText({ codec, packing }: PayloadFormat): string {
  return packing === null ? codec : `${packing} ${codec}`;
}

/** Says so if a stream's payloads are not what SDP asked for. */
export function contradictionOf({ offer, format, flow, payloadType }: StreamRecording): string | null {
  const offered = offer && offeredFormat(offer);
  if (!offered || (offered.packing === null && format.packing === null) || format.codec === 'Iu-UP') return null;
  if (offered.codec === format.codec && offered.packing === format.packing) return null;
  const found = format.codec === 'unknown' ? 'neither packing of it' : formatText(format);
  return (
    `SDP asks for ${formatText(offered)} as payload type ${payloadType} at ${endpointText(flow.destination)}, but ` +
    `${endpointText(flow.source)} sends ${found}. A receiver that believes the SDP plays garbled audio or none.`
  );
}
