import './welcome.css';
import type { JSX } from 'preact';

import { runCommand } from '../commands/handlers';
import { keyLabel } from '../commands/keys';
import { COMMANDS } from '../commands/table';
import { Button } from '../controls/Button';
import { Icon } from '../controls/Icon';
import { useList } from '../controls/use-list';
import { host } from '../host/host';
import type { Sample } from '../host/types';
import { titleOf } from '../state/capture';
import { openFiles } from '../state/opening';
import { Primer } from './Primer';

const MOST_RECENT_FILES = 5;

function Recent(): JSX.Element | null {
  const recent = useList(host.recentCaptures);
  if (recent.length === 0) return null;
  return (
    <section class="recent" aria-label="Recent captures">
      <h2>Recent</h2>
      {recent.slice(0, MOST_RECENT_FILES).map(({ id, names, folder }) => (
        <button key={id} type="button" onClick={() => openFiles(host.openRecent(id))}>
          <Icon name="file" />
          <span class="truncate">{titleOf(names)}</span>
          <span class="truncate faint">{folder}</span>
        </button>
      ))}
    </section>
  );
}

function SampleButton({ file, title, shows, rule }: Sample): JSX.Element {
  return (
    <button
      type="button"
      title={file}
      onClick={() =>
        openFiles(
          host.openSample(file).then((input) => [input]),
          rule,
        )
      }
    >
      <strong>{title}</strong>
      <span class="muted">{shows}</span>
    </button>
  );
}

export function Welcome(): JSX.Element {
  const samples = useList(host.samples);
  return (
    <main class="welcome">
      <div class="welcome-start">
        <h1>dtxscope</h1>
        <p class="welcome-lead">
          Which channel broke which DTX rule, at which packet, who is to blame and what it sounds like.
        </p>
        <div class="drop-zone">
          <Primer />
          <strong>Drop a capture anywhere</strong>
          <span class="muted">
            pcap, pcapng, gr-gsm bursts or a BTS's log, compressed or not.
            <br />
            GSMTAP, TRXD, RSL, RTP and Osmux are found by themselves.
          </span>
          <div class="welcome-actions">
            <Button variant="primary" icon="open" onClick={() => runCommand('open')}>
              Open… <span class="key-hint">{keyLabel(COMMANDS.open.keys?.[0] ?? '')}</span>
            </Button>
            <Button icon="record" onClick={() => runCommand('start-live')}>
              Capture Live…
            </Button>
          </div>
        </div>
        <p class="faint">Several files are merged by time. Nothing leaves this machine.</p>
        <Recent />
      </div>
      <section class="samples" aria-label="Samples">
        <h2>Or open a sample</h2>
        <div>
          {samples.map((sample) => (
            <SampleButton key={sample.file} {...sample} />
          ))}
        </div>
      </section>
    </main>
  );
}
