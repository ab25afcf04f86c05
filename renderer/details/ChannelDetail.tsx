import type { JSX } from 'preact';
import type { ChannelOutline } from '../../engine/timeline/outline';
import { gradeOf } from '../../engine/report/grade';
import { Facts, type Fact } from '../controls/Facts';
import { lazyView } from '../controls/lazy-view';
import { capture } from '../state/capture';
import { selectedChannel } from '../state/selection';
import { timeSpanText } from '../text';
import { timeText } from '../state/time-text';
import { countsText, Remark, Section } from './parts';

const Corrections = lazyView(async () => (await import('./Corrections')).Corrections);

function allowedText({ uplink, downlink }: NonNullable<ChannelOutline['dtxAllowed']>): string {
  if (uplink === downlink) return uplink ? 'Allowed in both directions' : 'Not allowed';
  return `Allowed on the ${uplink ? 'uplink' : 'downlink'} only`;
}

function factsOf(channel: ChannelOutline): Fact[] {
  const { id, place, startTime, endTime, codecSet, codecSetInferred, dtxAllowed, cipher } = channel;
  return [
    ['Place', place],
    ['Time', `${timeSpanText(endTime - startTime)} from ${timeText(Math.max(0, startTime))}`],
    ['Codec set', codecSet.length > 0 && `${codecSet.join(', ')} kbit/s${codecSetInferred ? ' (inferred)' : ''}`],
    ['DTX in RSL', dtxAllowed && allowedText(dtxAllowed)],
    ['Cipher', cipher],
    ['Id', <code>{id}</code>],
  ];
}

export function ChannelDetail(): JSX.Element | null {
  const channel = selectedChannel.value;
  const outline = capture.value;
  if (!channel || !outline) return null;
  const tracks = channel.tracks.map((id) => outline.tracks[id]);
  return (
    <article key={channel.key} class="detail" tabIndex={0}>
      <header>
        <h2>{channel.label}</h2>
      </header>
      <Remark severity={gradeOf(channel.verdict)}>{channel.verdict.text}</Remark>
      {channel.notes.map((note) => (
        <Remark key={note} severity="info">
          {note}
        </Remark>
      ))}
      <Facts facts={factsOf(channel)} />
      <Section title="Frames">
        <Facts facts={tracks.map((track) => [track.name, countsText(track.counts) || 'None'])} />
      </Section>
      <Section title="If the detection is wrong">
        <Corrections />
      </Section>
    </article>
  );
}
