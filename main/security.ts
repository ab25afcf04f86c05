import type { IpcMainInvokeEvent, Session, WebContents } from 'electron';
import { APP_ORIGIN } from './app-address';

/** The page copies fields and filters; it needs no other permission. */
const COPYING = 'clipboard-sanitized-write';
const NETWORK = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'];

export function confineSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, permission, answer) => answer(permission === COPYING));
  session.setPermissionCheckHandler((_contents, permission) => permission === COPYING);
  session.webRequest.onBeforeRequest({ urls: NETWORK }, (_details, answer) => answer({ cancel: true }));
  // The spell checker would fetch its dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
}

export function confineContents(contents: WebContents): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-frame-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
}

/** Whether a message comes from the top frame of our own window, showing our own page. */
export function isFromApp({ sender, senderFrame }: IpcMainInvokeEvent, contents: WebContents): boolean {
  return sender === contents && senderFrame?.parent === null && senderFrame.origin === APP_ORIGIN;
}
