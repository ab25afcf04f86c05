// ┌ causes ──────────────┬ a strip for each TRX ┐
// ├ calls ───────────────┴──────────────────────┤
// └─────────────────────────────────────────────┘
import './overview.css';
import type { JSX } from 'preact';
import { Splitter } from '../controls/Splitter';
import { setting } from '../state/settings';
import { CallsPane } from './CallsPane';
import { CausesPane } from './CausesPane';
import { StripsPane } from './StripsPane';

const topShare = setting('pane-overview-top', 0.45);
const causesShare = setting('pane-causes', 0.58);

export function OverviewPage(): JSX.Element {
  return (
    <main class="overview-page">
      <Splitter direction="column" share={topShare} label="Height of the causes">
        <Splitter direction="row" share={causesShare} label="Width of the causes">
          <CausesPane />
          <StripsPane />
        </Splitter>
        <CallsPane />
      </Splitter>
    </main>
  );
}
