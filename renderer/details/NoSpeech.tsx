import type { JSX } from 'preact';
import { listText } from '../../correlator/phrases';
import type { CaptureOutline } from '../../engine/timeline/outline';
import { Facts, type Fact } from '../controls/Facts';
import { capture } from '../state/capture';
import { isCapturing } from '../state/live';
import { counted, numberText } from '../text';
import { Section } from './parts';

const MOST_PROTOCOLS = 6;

const RECIPES: Fact[] = [
  ['RTP and RSL, on A-bis', <code>tcpdump -i any -w abis.pcap 'tcp port 3002 or tcp port 3003 or udp'</code>],
  ['Bursts as well', 'Run the same line on the BTS itself, where osmo-bts-trx passes them as TRXD.'],
  ['GSMTAP', <code>tcpdump -i any -w gsmtap.pcap 'udp port 4729'</code>],
  ['gr-gsm', 'Open the output of a Burst File Sink. Decoded signalling holds no speech.'],
];

function heldText({ capture: { protocols, packets }, streams }: CaptureOutline): string {
  if (packets === 0) return 'The file holds no packets.';
  const commonest = protocols.toSorted((one, other) => other.packets - one.packets).slice(0, MOST_PROTOCOLS);
  const held = listText(commonest.map(({ protocol, packets }) => `${numberText(packets)} ${protocol}`));
  const codecs = listText([...new Set(streams.map(({ codec }) => (codec === 'unknown' ? 'an unknown codec' : codec)))]);
  const parts =
    packets > 1 && commonest[0]?.packets === packets ? `, all ${commonest[0].protocol}` : held && `: ${held}`;
  return `${isCapturing.value ? 'So far the capture' : 'It'} holds ${counted(packets, 'packet')}${parts}.${codecs && ` Its RTP carries ${codecs}.`}`;
}

/** Takes the timeline's place when there is nothing to draw. */
export function NoSpeech(): JSX.Element | null {
  if (!capture.value) return null;
  return (
    <article class="detail no-speech" tabIndex={0}>
      <header>
        <h2>{isCapturing.value ? 'Waiting for a call with GSM speech' : 'This capture has no GSM speech'}</h2>
      </header>
      <p>{heldText(capture.value)}</p>
      {!isCapturing.value && (
        <Section title="To capture a call">
          <p class="muted">Start before the call is set up, and keep whole packets.</p>
          <Facts facts={RECIPES} />
        </Section>
      )}
    </article>
  );
}
