import { expect, it } from 'vitest';
import { menuTemplate } from './menu-template';

const MENUS = [
  { label: 'File', items: [{ id: 'open', label: 'Open…', accelerator: 'CmdOrCtrl+O' }] },
  { label: 'Go', items: [{ id: 'next', label: 'Next finding', accelerator: 'N', enabled: false }] },
  { label: 'Help', items: [] },
];
const build = (mac, recent = []) => menuTemplate(MENUS, { mac, recent });
const names = (items) => items.map((item) => item.label ?? item.role ?? '-');

it('shows keys on Windows and Linux, but leaves them to the page', () => {
  const [file, go] = build(false);
  expect(names([file, go])).toEqual(['&File', '&Go']);
  expect(names(file.submenu)).toEqual(['Open…', 'Open Recent', '-', 'quit']);
  expect(go.submenu[0]).toMatchObject({ accelerator: 'N', registerAccelerator: false, enabled: false });
});

it('gives macOS its standard menus, and no plain letter as a key', () => {
  const menus = build(true);
  expect(names(menus)).toEqual(['appMenu', 'File', 'Edit', 'Go', 'windowMenu', 'Help']);
  expect(names(menus[2].submenu)).toContain('paste');
  expect(menus[1].submenu[0].accelerator).toBe('CmdOrCtrl+O');
  expect(menus[3].submenu[0].accelerator).toBeUndefined();
});

it("keeps a recent file's name as text", () => {
  const [file] = build(false, [{ id: '1', names: ['R&D\u202e.pcap', 'b.pcap'], folder: '/cells' }]);
  expect(file.submenu[1].submenu[0].label).toBe('R&&D .pcap and 1 more (/cells)');
});
