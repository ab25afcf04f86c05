// ┌ filter ──────────────────────────────────────────────────┐
// ├ channels ─┬ timeline ────────────────────────────────────┤
// ├ findings ─┼ packets | ladder | statistics ─┬ details ────┤
// └───────────┴────────────────────────────────┴─────────────┘
import { signal } from '@preact/signals';
import type { FunctionComponent, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { useCommand } from '../commands/handlers';
import { CommandButton } from '../controls/IconButton';
import { Splitter } from '../controls/Splitter';
import { Tabs } from '../controls/Tabs';
import { DetailPane } from '../details/DetailPane';
import { FilterBar } from '../filter/FilterBar';
import { ChannelsPane } from '../lists/ChannelsPane';
import { FindingsPane } from '../lists/FindingsPane';
import { PacketList } from '../packets/PacketList';
import { capture, lineage } from '../state/capture';
import { isCapturing } from '../state/live';
import { setting } from '../state/settings';
import { activeTab, type Tab } from '../state/view';
import { TimelinePane } from '../timeline/TimelinePane';
import { lazyView } from '../controls/lazy-view';

const sidebarShare = setting('pane-sidebar', 0.21);
const channelsShare = setting('pane-channels', 0.24);
/** Without findings, their room goes to the channels. */
const loneChannelsShare = setting('pane-channels-alone', 0.8);
const timelineShare = setting('pane-timeline', 0.55);
const tabsShare = setting('pane-tabs', 0.62);

/** The tabs and the details have the window to themselves. */
const isEnlarged = signal(false);

const TABS: { value: Tab; label: string }[] = [
  { value: 'packets', label: 'Packets' },
  { value: 'ladder', label: 'Ladder' },
  { value: 'statistics', label: 'Statistics' },
];

const VIEWS: Record<Tab, FunctionComponent> = {
  packets: PacketList,
  ladder: lazyView(async () => (await import('../ladder/LadderView')).LadderView),
  statistics: lazyView(async () => (await import('../statistics/StatisticsView')).StatisticsView),
};

function TabPane(): JSX.Element {
  const View = VIEWS[activeTab.value];
  useCommand('enlarge-tabs', () => (isEnlarged.value = !isEnlarged.value));
  return (
    <section class="pane" data-pane="tabs" tabIndex={-1} aria-label="Packets, ladder and statistics">
      <div class="bar">
        <Tabs tabs={TABS} value={activeTab.value} onChange={(tab) => (activeTab.value = tab)} />
        <span class="spacer" />
        <CommandButton icon={isEnlarged.value ? 'down' : 'up'} command="enlarge-tabs" />
      </div>
      <div class="pane-body" role="tabpanel">
        <View />
      </div>
    </section>
  );
}

/** So that the arrow keys work at once: on the findings or, without any, on the list above them. */
function focusList(): void {
  if (document.activeElement !== document.body) return;
  [...document.querySelectorAll<HTMLElement>('.sidebar [role=listbox]')].at(-1)?.focus();
}

export function Workbench(): JSX.Element {
  useEffect(focusList, [lineage.value]);
  const listShare = capture.value?.findings.length === 0 && !isCapturing.value ? loneChannelsShare : channelsShare;
  return (
    <>
      <div class="filter-slot">
        <FilterBar />
      </div>
      <Splitter direction="row" share={sidebarShare} label="Width of the lists" collapsed={isEnlarged.value}>
        <Splitter direction="column" share={listShare} label="Height of the channel list">
          <ChannelsPane />
          <FindingsPane />
        </Splitter>
        <Splitter direction="column" share={timelineShare} label="Height of the timeline" collapsed={isEnlarged.value}>
          <TimelinePane />
          <Splitter direction="row" share={tabsShare} label="Width of the details">
            <TabPane />
            <DetailPane />
          </Splitter>
        </Splitter>
      </Splitter>
    </>
  );
}
