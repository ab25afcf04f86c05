import './details.css';
import { computed } from '@preact/signals';
import type { FunctionComponent, JSX } from 'preact';
import { Tabs } from '../controls/Tabs';
import { PacketDetail } from '../packets/PacketDetail';
import { amendSelection, selection, type Selection } from '../state/selection';
import { CallDetail } from './CallDetail';
import { CaptureDetail } from './CaptureDetail';
import { ChannelDetail } from './ChannelDetail';
import { FindingDetail } from './FindingDetail';
import { StreamDetail } from './StreamDetail';

type Focus = Selection['focus'];

const VIEWS: Record<Focus, { label: string; View: FunctionComponent }> = {
  finding: { label: 'Finding', View: FindingDetail },
  packet: { label: 'Packet', View: PacketDetail },
  stream: { label: 'Stream', View: StreamDetail },
  channel: { label: 'Channel', View: ChannelDetail },
  call: { label: 'Call', View: CallDetail },
  capture: { label: 'Capture', View: CaptureDetail },
};

/** One tab for each part of the selection. */
const tabs = computed(() =>
  (Object.keys(VIEWS) as Focus[])
    .filter((focus) => focus === 'capture' || selection.value[focus === 'call' ? 'channel' : focus] !== null)
    .map((focus) => ({ value: focus, label: VIEWS[focus].label })),
);

export function DetailPane(): JSX.Element {
  const wanted = selection.value.focus;
  const focus = tabs.value.some(({ value }) => value === wanted) ? wanted : 'capture';
  const { View } = VIEWS[focus];
  return (
    <section class="pane" data-pane="details" tabIndex={-1} aria-label="Details">
      <div class="bar">
        <Tabs tabs={tabs.value} value={focus} onChange={(tab) => amendSelection({ focus: tab })} />
      </div>
      <div class="pane-body" role="tabpanel">
        <View />
      </div>
    </section>
  );
}
