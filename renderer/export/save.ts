import { signal } from '@preact/signals';
import { type ExportRequest, type Format, FORMAT_NAMES } from '../../engine/export/formats';
import type { CaptureOutline } from '../../engine/timeline/outline';
import { ask } from '../engine/client';
import { host } from '../host/host';
import type { WriteChunk } from '../host/types';
import { capture } from '../state/capture';
import { whileHeldStill } from '../state/live';
import { notify } from '../state/notices';
import { setting } from '../state/settings';
import { openDialog } from '../state/view';

/** The format that the export dialog offers first. */
export const exportFormat = setting<Format>('export-format', 'html', FORMAT_NAMES);

export type Extent = 'capture' | 'cause' | 'call' | 'channel' | 'finding' | 'stretch';

/** What the export dialog is to cover, if the format and the selection allow it. */
export const exportExtent = signal<Extent>('capture');

export function openExport({ extent, format }: { extent: Extent; format?: Format }): void {
  exportExtent.value = extent;
  if (format) exportFormat.value = format;
  openDialog.value = 'export';
}

interface SaveOptions {
  readonly signal?: AbortSignal;
  /** Called with the bytes written so far. */
  onWritten?(bytes: number): void;
}

function fileNameFor({ summary, findings, tracks }: CaptureOutline, request: ExportRequest): string {
  const stem = summary.files[0].name.replace(/(\.(pcapng|pcap|cap|gz|zst|lz4))+$/i, '');
  const finding = findings[request.finding ?? -1];
  const track = tracks[request.track ?? -1];
  const group = (request.cause && `cause-${request.cause}`) ?? (request.call && `call-${request.call}`);
  const parts = [stem, group, finding?.channel ?? track?.channel ?? request.channel, finding?.rule, track?.name];
  const name = parts.filter(Boolean).join('-');
  const whole = `${name === stem ? `${stem}-dtx` : name}.${request.format}`;
  // A command would take a name that starts with a dash for a flag.
  return whole.replace(/[^\p{L}\p{N}._-]+/gu, '-').replace(/^-+/, '');
}

/** Asks where to save an export and writes it there. False if the user changes their mind. */
export async function saveExport(
  request: ExportRequest,
  { onWritten, ...options }: SaveOptions = {},
): Promise<boolean> {
  const outline = capture.peek();
  if (!outline) return false;
  let warnings: readonly string[] = [];
  const produce = async (write: WriteChunk): Promise<void> => {
    warnings = await ask('beginExport', request, options);
    let written = 0;
    for (let chunk; (chunk = await ask('nextExportChunk', undefined, options));) {
      await write(chunk);
      written += chunk.length;
      onWritten?.(written);
    }
  };
  const name = await whileHeldStill(() => host.save(fileNameFor(outline, request), produce));
  if (name === null) return false;
  notify(`Saved ${name}.`);
  for (const warning of warnings) notify(warning, 'error');
  return true;
}
