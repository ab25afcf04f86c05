import type { JSX } from 'preact';
import type { StreamOutline } from '../../engine/timeline/outline';
import { ssrcText } from '../../engine/formatting';
import { Facts, type Fact } from '../controls/Facts';
import { capture } from '../state/capture';
import { selection } from '../state/selection';
import { counted, numberText } from '../text';
import { countsText, PacketLink, Remark } from './parts';

function factsOf(stream: StreamOutline): Fact[] {
  const { source, destination, ssrc, payloadType, packing, packets, lost, duplicates, markers, counts } = stream;
  return [
    ['Source', source],
    ['Destination', destination],
    stream.transport === 'osmux' ? ['Osmux circuit', ssrc] : ['SSRC', ssrcText(ssrc)],
    ['Payload type', stream.transport === 'rtp' && `${payloadType}${packing ? `, ${packing}` : ''}`],
    [
      'Packets',
      `${numberText(packets)}; ${numberText(lost)} lost, ${counted(duplicates, 'duplicate')}, ${counted(markers, 'marker')}`,
    ],
    ['Frames', counts && countsText(counts)],
    ['First', <PacketLink packet={stream.firstPacket} />],
    ['Last', <PacketLink packet={stream.lastPacket} />],
  ];
}

export function StreamDetail(): JSX.Element | null {
  const stream = capture.value?.streams[selection.value.stream ?? -1];
  if (!stream) return null;
  return (
    <article class="detail" tabIndex={0}>
      <header>
        <h2>{stream.codec === 'unknown' ? 'Stream of an unknown codec' : `${stream.codec} stream`}</h2>
      </header>
      {stream.counts === null && (
        <Remark severity="info">Only AMR, AMR-WB, FR, EFR and HR are checked, so it has no track.</Remark>
      )}
      <Facts facts={factsOf(stream)} />
    </article>
  );
}
