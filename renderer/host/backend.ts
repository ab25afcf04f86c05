import type { ServedFile } from './types';

/** Asks the backend that served the page: the loopback server, or the same code behind Electron's protocol. */
export async function ask(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch(() => {
    throw new Error('The dtxscope command that opened this window has ended. Start it again.');
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function askJson<Answer>(path: string, init?: RequestInit): Promise<Answer> {
  return (await ask(path, init)).json() as Promise<Answer>;
}

/** A worker would resolve a relative address against its own script. */
export function withAbsoluteUrl(file: ServedFile): ServedFile {
  return { ...file, url: new URL(file.url, document.baseURI).href };
}
