import { type Signal, signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { Button } from '../controls/Button';
import { Caution } from '../controls/Caution';
import { closeDialog, Dialog } from '../controls/Dialog';
import { Segmented } from '../controls/Segmented';
import { host } from '../host/host';
import type { LiveChoice, LocalInterface, RecentCapture } from '../host/types';
import { titleOf } from '../state/capture';
import { setting } from '../state/settings';
import { startLive } from './session';

const KINDS = [
  { value: 'ssh', label: 'BTS over ssh' },
  { value: 'interface', label: 'This computer' },
  { value: 'file', label: 'Growing file' },
] as const;

const kind = setting<LiveChoice['kind']>('live-source', 'ssh', ['ssh', 'interface', 'file']);
const sshHost = setting('live-host', '');
const sshPort = setting('live-port', '');
const sshInterface = setting('live-host-interface', '');
const localInterface = setting('live-interface', '');
const file = signal('');
const isRing = signal(false);

interface FieldsProps {
  onProblem(error: Error): void;
}

/** Null while something that is needed is missing. */
function chosen(): LiveChoice | null {
  if (kind.value === 'file') return file.value ? { kind: 'file', file: file.value, isRing: isRing.value } : null;
  if (kind.value === 'interface') {
    return localInterface.value ? { kind: 'interface', interface: localInterface.value } : null;
  }
  const [name, port, farInterface] = [sshHost, sshPort, sshInterface].map(({ value }) => value.trim());
  if (name === '') return null;
  return { kind: 'ssh', host: name, port: port ? Number(port) : undefined, interface: farInterface || undefined };
}

function TextField({ label, text, hint }: { label: string; text: Signal<string>; hint: string }): JSX.Element {
  return (
    <label class="live-field">
      <span class="muted">{label}</span>
      <input
        class="text-input"
        value={text.value}
        placeholder={hint}
        spellcheck={false}
        autofocus={text === sshHost}
        onInput={(event) => (text.value = event.currentTarget.value)}
      />
    </label>
  );
}

function SshFields(): JSX.Element {
  return (
    <>
      <TextField label="Host" text={sshHost} hint="root@192.0.2.11, or a name from your ssh configuration" />
      <TextField label="Port" text={sshPort} hint="As ssh would choose" />
      <TextField label="Interface" text={sshInterface} hint="All of them" />
      <p class="faint">
        Runs tcpdump there through your own ssh. The login must work with a key: no password can be asked for here.
      </p>
    </>
  );
}

function InterfaceFields({ onProblem }: FieldsProps): JSX.Element {
  const interfaces = useSignal<LocalInterface[]>([]);
  const offer = (found: LocalInterface[]): void => {
    interfaces.value = found;
    const named = (wanted: string): LocalInterface | undefined => found.find(({ name }) => name === wanted);
    localInterface.value = (named(localInterface.peek()) ?? named('any') ?? found.at(0))?.name ?? '';
  };
  useEffect(() => void host.live.interfaces().then(offer, onProblem), []);
  return (
    <>
      <label class="live-field">
        <span class="muted">Interface</span>
        <select
          class="text-input"
          value={localInterface.value}
          onChange={(event) => (localInterface.value = event.currentTarget.value)}
        >
          {interfaces.value.map(({ name, description }) => (
            <option key={name} value={name}>
              {description ? `${name} (${description})` : name}
            </option>
          ))}
        </select>
      </label>
      <p class="faint">Runs dumpcap or tcpdump here. A-bis must pass this computer, or be mirrored to it.</p>
    </>
  );
}

function FileFields({ onProblem }: FieldsProps): JSX.Element {
  const files = useSignal<RecentCapture[]>([]);
  const offer = (found: RecentCapture[]): void => {
    files.value = found.filter(({ names }) => names.length === 1);
    file.value = files.value.at(0)?.id ?? '';
  };
  const choose = async (): Promise<void> => {
    const picked = await host.live.chooseFile();
    if (picked) offer([picked, ...files.value.filter(({ id }) => id !== picked.id)]);
  };
  useEffect(() => void host.recentCaptures().then(offer, onProblem), []);
  return (
    <>
      <div class="live-field">
        <span class="muted">File</span>
        <select
          class="text-input"
          aria-label="File"
          value={file.value}
          onChange={(event) => (file.value = event.currentTarget.value)}
        >
          {files.value.map(({ id, names, folder }) => (
            <option key={id} value={id}>
              {titleOf(names)} ({folder})
            </option>
          ))}
        </select>
        <Button icon="open" onClick={() => choose().catch(onProblem)}>
          Choose…
        </Button>
      </div>
      <label class="live-option">
        <input type="checkbox" checked={isRing.value} onChange={() => (isRing.value = !isRing.value)} />
        It is one file of a ring (tcpdump -C, dumpcap -b): follow them all
      </label>
      <p class="faint">Reads what the file holds, then what is added. Give tcpdump -U, or packets come late.</p>
    </>
  );
}

const FIELDS = { ssh: SshFields, interface: InterfaceFields, file: FileFields };

export function LiveDialog(): JSX.Element {
  const problem = useSignal<string | null>(null);
  const onProblem = (error: Error): void => void (problem.value = error.message);
  const choice = chosen();
  const Fields = FIELDS[kind.value];
  const start = (event: Event): void => {
    event.preventDefault();
    if (choice) startLive(choice).catch(onProblem);
  };
  const showKind = (next: LiveChoice['kind']): void => {
    problem.value = null;
    kind.value = next;
  };
  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" icon="record" type="submit" form="live-form" disabled={choice === null}>
        Start
      </Button>
    </>
  );
  return (
    <Dialog title="Capture live" width={560} footer={footer}>
      <form id="live-form" class="live-form" onSubmit={start}>
        <Segmented label="Source" options={KINDS} value={kind.value} onChange={showKind} />
        <Fields onProblem={onProblem} />
        {problem.value !== null && <Caution severity="error">{problem.value}</Caution>}
      </form>
    </Dialog>
  );
}
