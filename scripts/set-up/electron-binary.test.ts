// The mirror and the proxy are one server of the test's own.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished, vi } from 'vitest';
import { smallInstall } from '../../backend/testing/small-install';
import { fetchElectron } from './electron-binary';

async function mirror(answer) {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => {
    said.mockRestore();
    server.close().closeAllConnections();
  });
  for (const name of Object.keys(process.env)) if (/proxy$/i.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv('electron_config_cache', smallInstall().root);
  vi.stubEnv('npm_config_electron_mirror', url);
  return { server, url, said: () => said.mock.calls.join('\n') };
}

it('says why the download failed, and tries again at the next start', async () => {
  const { server, said } = await mirror((_request, response) => response.writeHead(404, { connection: 'close' }).end());
  await fetchElectron();
  expect(said()).toContain('Response code 404');
  await once(server.close(), 'close');
  await fetchElectron();
  expect(said()).toContain('ECONNREFUSED');
});

it('gives up on a server that says nothing', async () => {
  const { said } = await mirror(() => {});
  await fetchElectron(0.2);
  expect(said()).toContain('nothing came for 0.2 s');
});

it("goes through npm's proxy", async () => {
  const { server, url, said } = await mirror((_request, response) => response.writeHead(404).end());
  server.on('connect', (_request, socket) => socket.end('HTTP/1.1 403 Forbidden\r\n\r\n'));
  vi.stubEnv('npm_config_proxy', url);
  await fetchElectron();
  expect(said()).toContain('Proxy response (403)');
});
