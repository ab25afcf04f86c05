import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { type ExportRequest, type Format, FORMAT_NAMES, FORMATS, isLadder, isSound } from '../../engine/export/formats';
import { Button } from '../controls/Button';
import { Caution } from '../controls/Caution';
import { closeDialog, Dialog } from '../controls/Dialog';
import { Segmented } from '../controls/Segmented';
import { isAbort } from '../engine/client';
import { capture } from '../state/capture';
import { chosenCause, selectedCall } from '../state/narrowing';
import { showsWorkbench } from '../state/page';
import { selectedChannel, selectedFinding, selection } from '../state/selection';
import './export.css';
import { type Extent, exportExtent, exportFormat, saveExport } from './save';

const BYTES_PER_MB = 1e6;

/** The chosen one, or else that of the finding in view. */
function causeInView(): number | undefined {
  return chosenCause.value?.number ?? (showsWorkbench.value ? selectedFinding.value?.cause : null) ?? undefined;
}

/** What the selection and the format allow, the widest first. */
function extentsFor(format: Format): Extent[] {
  const { channel, finding, range } = selection.value;
  const allowed = {
    capture: !isSound(format) || channel === null,
    cause: !isSound(format) && causeInView() !== undefined,
    call: !isSound(format) && selectedCall.value !== null,
    channel: channel !== null,
    finding: finding !== null,
    stretch: channel !== null && range !== null && (isSound(format) || isLadder(format)),
  };
  return (Object.keys(allowed) as Extent[]).filter((extent) => allowed[extent]);
}

function requestFor(format: Format, extent: Extent, track: number | undefined): ExportRequest {
  const { channel, finding, occurrence, range } = selection.value;
  if (extent === 'capture') return { format };
  if (extent === 'cause') return { format, cause: causeInView() };
  if (extent === 'call') return { format, call: selectedCall.value?.call };
  const base = { format, track: isSound(format) ? track : undefined };
  if (extent === 'finding') return { ...base, finding: finding ?? undefined, occurrence };
  return { ...base, channel: channel ?? undefined, span: extent === 'stretch' && range ? range : undefined };
}

export function ExportDialog(): JSX.Element {
  const format = exportFormat.value;
  const [channel, finding] = [selectedChannel.value, selectedFinding.value];
  const [wanted, setWanted] = useState(exportExtent.peek());
  const [track, setTrack] = useState(selection.peek().track ?? channel?.tracks[0]);
  const [showsIdentities, setShowsIdentities] = useState(false);
  const [written, setWritten] = useState<number | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  const controller = useMemo(() => new AbortController(), []);
  useEffect(() => {
    exportExtent.value = 'capture';
    return () => controller.abort();
  }, []);

  const extents = extentsFor(format);
  const extent = extents.includes(wanted) ? wanted : extents[0];
  const labels: Record<Extent, string> = {
    capture: 'Whole capture',
    cause: `Cause ${causeInView() ?? ''}`.trim(),
    call: `Call ${selectedCall.value?.call ?? ''}`.trim(),
    channel: channel?.label ?? 'Channel',
    finding: finding?.rule ?? 'Finding',
    stretch: 'Selected time',
  };
  const extentOptions = (Object.keys(labels) as Extent[]).map((value) => ({
    value,
    label: labels[value],
    disabled: !extents.includes(value),
  }));
  const tracks = capture.value?.tracks.filter(({ id }) => channel?.tracks.includes(id)) ?? [];
  const holdsSecrets = capture.value?.holdsKeys || capture.value?.holdsIdentities;

  const save = async (): Promise<void> => {
    setProblem(null);
    setWritten(0);
    try {
      const options = { signal: controller.signal, onWritten: setWritten };
      if (await saveExport({ ...requestFor(format, extent, track), showsIdentities }, options)) closeDialog();
    } catch (error) {
      if (!isAbort(error)) setProblem((error as Error).message);
    }
    setWritten(null);
  };

  const footer = (
    <>
      <span class="spacer muted">{written ? `${(written / BYTES_PER_MB).toFixed(1)} MB written` : ''}</span>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" icon="export" disabled={written !== null} onClick={save}>
        Save…
      </Button>
    </>
  );
  return (
    <Dialog title="Export" width={760} footer={footer}>
      <div class="export">
        <FormatList />
        <div class="export-choice">
          <span class="muted">Covers</span>
          <Segmented label="What to export" options={extentOptions} value={extent} onChange={setWanted} />
        </div>
        {isSound(format) && tracks.length > 0 && (
          <div class="export-choice">
            <span class="muted">Track</span>
            <Segmented<number | undefined>
              label="Track"
              options={tracks.map((each) => ({ value: each.id, label: each.name }))}
              value={track}
              onChange={setTrack}
            />
          </div>
        )}
        {(format === 'html' || format === 'csv') && (
          <label class="export-identities">
            <input
              type="checkbox"
              checked={showsIdentities}
              onChange={(event) => setShowsIdentities(event.currentTarget.checked)}
            />
            Show who called: IMSI, TMSI, IMEI and phone numbers
            <span class="muted">{showsIdentities ? 'Take care who gets the file.' : 'They are now hidden.'}</span>
          </label>
        )}
        {format === 'pcapng' && capture.value?.holdsKeys && (
          <Caution severity="warning">
            This capture holds cipher keys in its RSL messages. Whoever gets the file can decipher the calls.
          </Caution>
        )}
        {format === 'pcapng' && capture.value?.holdsIdentities && (
          <Caution severity="warning">
            This capture holds IMSIs, TMSIs, IMEIs or telephone numbers, and the export does not mask them. Whoever gets
            the file can tell who called.
          </Caution>
        )}
        {format === 'pcapng' && extent !== 'capture' && holdsSecrets && (
          <Caution severity="warning">
            The RSL connection of each TRX is kept whole. So the file may also have the keys and identities of other
            calls.
          </Caution>
        )}
        {problem && <Caution severity="error">{problem}</Caution>}
      </div>
    </Dialog>
  );
}

function FormatList(): JSX.Element {
  return (
    <div class="export-formats" role="radiogroup" aria-label="Format">
      {FORMAT_NAMES.map((format) => (
        <label key={format}>
          <input
            type="radio"
            name="format"
            value={format}
            checked={format === exportFormat.value}
            onChange={() => (exportFormat.value = format)}
          />
          <b>{FORMATS[format].title}</b>
          <code>.{format}</code>
          <span class="muted">{FORMATS[format].holds}</span>
        </label>
      ))}
    </div>
  );
}
