import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { THEMED } from '../../engine/drawing/palette';
import { STATISTICS_STYLE, statisticsSheet } from '../../engine/statistics/sheet';
import { EmptyState } from '../controls/EmptyState';
import { mounted } from '../drawing/mount';
import { useAnswer } from '../state/use-answer';
import { selectedChannel } from '../state/selection';
import './statistics.css';

export function StatisticsView(): JSX.Element {
  const channel = selectedChannel.value;
  const { answer, error } = useAnswer('statistics', channel?.tracks.length ? { channel: channel.id } : null);
  const sheet = useMemo(() => answer && mounted(statisticsSheet(answer, THEMED)), [answer]);

  if (!channel) return <EmptyState title="No channel is selected">Choose one to see its statistics.</EmptyState>;
  if (channel.tracks.length === 0) return <EmptyState title={`${channel.label} has no frames`} />;
  if (error) return <EmptyState title="The statistics could not be computed">{error}</EmptyState>;
  return (
    <div class="statistics" tabIndex={0} aria-label={`Statistics of ${channel.label}`}>
      <style>{`.statistics { ${STATISTICS_STYLE} }`}</style>
      <h3>
        {channel.label} <span class="faint">{channel.place}</span>
      </h3>
      {sheet}
    </div>
  );
}
