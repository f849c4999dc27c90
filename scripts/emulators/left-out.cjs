// Takes the place of each part of the Firebase CLI that is not bundled. That includes all that can
// reach Google or read credentials. The emulators need a few names from those parts; any other throws.

/** The Auth emulator tells the Functions emulator of events through this, and never by a proxy. */
class Client {
  constructor({ urlPrefix }) {
    this.origin = urlPrefix;
  }

  async post(path, body, { headers } = {}) {
    const response = await fetch(new URL(path, this.origin), {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });
    return { status: response.status, body: await response.text() };
  }
}

const say = (...parts) => console.log(...parts.filter((part) => typeof part === 'string'));

const needed = {
  Client,
  logger: { debug: () => undefined, info: say, warn: say, error: say },
  trackEmulator: async () => undefined,
  hasDefaultCredentials: async () => false,
  // How long a function's process may take to load, in milliseconds.
  getFunctionDiscoveryTimeout: () => 60_000,
};

const missing = (name) =>
  function () {
    throw new Error(`${String(name)} is in a part of the Firebase CLI that is not bundled`);
  };

module.exports = new Proxy(needed, { get: (names, name) => names[name] ?? missing(name) });
