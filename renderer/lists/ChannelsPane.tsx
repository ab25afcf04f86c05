import { computed, useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { SEVERITIES } from '../../correlator/catalog/rules';
import type { CaptureOutline, ChannelOutline, StreamOutline } from '../../engine/timeline/outline';
import { gradeOf } from '../../engine/report/grade';
import { EmptyState } from '../controls/EmptyState';
import { SeverityMark } from '../controls/SeverityMark';
import { Tabs } from '../controls/Tabs';
import { capture, lineage } from '../state/capture';
import { chosenCauseKey, shownChannels } from '../state/narrowing';
import { selectChannel, selectedChannel, selection, selectStream } from '../state/selection';
import { counted, timeSpanText } from '../text';
import { ListBox } from './ListBox';

const CHANNEL_ROW_HEIGHT = 26;
const STREAM_ROW_HEIGHT = 42;

function Tally({ channel, outline }: { channel: ChannelOutline; outline: CaptureOutline }): JSX.Element {
  const severities = channel.findings.map((id) => outline.findings[id].severity);
  return (
    <span class="tally">
      {severities.length === 0 && <SeverityMark severity={gradeOf(channel.verdict)} />}
      {SEVERITIES.filter((severity) => severities.includes(severity)).map((severity) => (
        <span key={severity}>
          <SeverityMark severity={severity} />
          {severities.filter((one) => one === severity).length}
        </span>
      ))}
    </span>
  );
}

function ChannelList({ outline }: { outline: CaptureOutline }): JSX.Element {
  const channels = shownChannels.value;
  if (channels.length === 0) return <EmptyState title="No channel" />;
  const row = (index: number): JSX.Element => {
    const channel = channels[index];
    return (
      <div class="list-line" title={`${channel.place}\n${channel.verdict.text}`}>
        {channels[index - 1]?.call === channel.call && <span class="leg" title="A leg of the same call" />}
        <strong class="truncate">{channel.label}</strong>
        <span class="faint spacer truncate">{timeSpanText(channel.endTime - channel.startTime)}</span>
        <Tally channel={channel} outline={outline} />
      </div>
    );
  };
  return (
    <ListBox
      label="Channels"
      count={channels.length}
      rowHeight={CHANNEL_ROW_HEIGHT}
      selected={selectedChannel.value ? channels.indexOf(selectedChannel.value) : -1}
      selectedKey={`${selectedChannel.value?.key} ${chosenCauseKey.value}`}
      onSelect={(index) => selectChannel(channels[index].id)}
      row={row}
    />
  );
}

function StreamRow({ codec, source, destination, packets, lost }: StreamOutline): JSX.Element {
  return (
    <>
      <div class="list-line">
        <strong class="spacer truncate">{codec === 'unknown' ? 'Unknown codec' : codec}</strong>
        <span class="faint">
          {counted(packets, 'packet')}
          {lost > 0 && `, ${lost} lost`}
        </span>
      </div>
      <div class="list-aside truncate" title={`${source} → ${destination}`}>
        {source} → {destination}
      </div>
    </>
  );
}

/** The positions in the outline of the streams that are listed. */
const shownStreams = computed(() => {
  const { streams = [], channels } = capture.value ?? {};
  const positions = [...streams.keys()];
  if (shownChannels.value === channels) return positions;
  const ids = new Set<string | null>(shownChannels.value.map(({ id }) => id));
  return positions.filter((position) => ids.has(streams[position].channel));
});

function StreamList({ outline: { streams } }: { outline: CaptureOutline }): JSX.Element {
  const shown = shownStreams.value;
  if (shown.length === 0) return <EmptyState title="No RTP stream" />;
  return (
    <ListBox
      label="RTP streams"
      count={shown.length}
      rowHeight={STREAM_ROW_HEIGHT}
      selected={shown.indexOf(selection.value.stream ?? -1)}
      onSelect={(index) => selectStream(shown[index])}
      row={(index) => <StreamRow {...streams[shown[index]]} />}
    />
  );
}

const hasOnlyStreams = computed(() => capture.value?.channels.length === 0 && capture.value.streams.length > 0);

export function ChannelsPane(): JSX.Element | null {
  const shown = useSignal<'channels' | 'streams'>('channels');
  useSignalEffect(() => {
    void lineage.value;
    shown.value = hasOnlyStreams.value ? 'streams' : 'channels';
  });
  const outline = capture.value;
  if (!outline) return null;
  const tabs = [
    { value: 'channels', label: 'Channels', count: shownChannels.value.length },
    { value: 'streams', label: 'RTP streams', count: shownStreams.value.length },
  ] as const;
  return (
    <section class="pane sidebar" data-pane="channels" tabIndex={-1} aria-label="Channels and streams">
      <div class="bar">
        <Tabs tabs={tabs} value={shown.value} onChange={(tab) => (shown.value = tab)} />
      </div>
      {shown.value === 'channels' ? <ChannelList outline={outline} /> : <StreamList outline={outline} />}
    </section>
  );
}
