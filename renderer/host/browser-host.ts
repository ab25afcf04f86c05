import type { Host, ServedFile, WriteChunk } from './types';

/** The browser reads a download's blob some time after the click. */
const BLOB_LIFETIME_MS = 10 * 60 * 1000;

/** The part of a host that differs between a browser and Electron. */
export type Desktop = Pick<
  Host,
  'hasNativeMenu' | 'chooseCaptures' | 'acceptDropped' | 'onOpenRequest' | 'save' | 'setMenu' | 'openNativeMenu'
>;

export function browserDesktop(startFiles: ServedFile[]): Desktop {
  // The server ends when this connection stays closed.
  new EventSource('api/presence');
  return {
    hasNativeMenu: false,
    chooseCaptures,
    acceptDropped: async (files) => [...files],
    onOpenRequest(open) {
      if (startFiles.length > 0) open(startFiles);
    },
    save: download,
    setMenu: () => undefined,
    openNativeMenu: () => undefined,
  };
}

/** No filter by extension: ring buffers are called `abis.pcap07`, and the content tells the format. */
function chooseCaptures(): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  return new Promise((resolve) => {
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.oncancel = () => resolve([]);
    input.click();
  });
}

/**
 * A download never replaces a file. `showSaveFilePicker` would empty the chosen file before we could see that it
 * is the open capture. Each chunk becomes a blob at once, which the browser may keep on disk.
 */
async function download(name: string, produce: (write: WriteChunk) => Promise<void>): Promise<string> {
  const parts: Blob[] = [];
  await produce(async (chunk) => {
    parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));
  });
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFETIME_MS);
  return `${name} in your downloads folder`;
}
