// A new process costs a second of CPU to start, and as much again while V8 learns its code. So most
// suites' instances are served by the tests' own process, each with its own store, caches and port.
import { once } from 'node:events';
import { environmentFor, loopback } from '../../../scripts/lib/local/environment.js';
import { features, openStore, servicesOn } from '../../lib/app.js';
import { readConfig, secretName } from '../../lib/config.js';
import { Signer } from '../../lib/engine/writer/protocol.js';
import { Writer, writerListener } from '../../lib/engine/writer/serve.js';
import { createApp } from '../../lib/http/app.js';
import { getReady } from '../../lib/http/feature.js';
import { serverFor } from '../../lib/http/host/server.js';

// Their logs would bury the report. An error's is kept, since it may explain a failure.
for (const stream of [process.stdout, process.stderr]) {
  const write = stream.write.bind(stream);
  stream.write = (text, ...rest) =>
    /^{"severity":"(INFO|NOTICE|WARNING)"/.test(text) || write(text, ...rest);
}

async function listenerFor(target, config) {
  const store = openStore(config.projectId, { migrate: target === 'api' });
  if (target === 'writer') {
    const writer = new Writer(store, new Signer(config.tokenKeys));
    return writerListener(() => writer);
  }
  const services = servicesOn(config, store);
  await getReady(features, services);
  return createApp(features, () => services);
}

/** Takes the place of `startInstance`. The `child` can only be stopped. */
export async function serveHere({ target = 'api', port, tokenKey, env, ...emulators }) {
  Object.assign(process.env, environmentFor(emulators));
  const config = readConfig({ ...process.env, [secretName]: tokenKey, ...env });
  const server = serverFor(await listenerFor(target, config)).listen(port ?? 0, loopback);
  await once(server, 'listening');
  const at = server.address().port;
  const stop = async () => server.close().closeAllConnections();
  return { child: { stop }, port: at, url: `http://${loopback}:${at}` };
}
