/** A function, as the Functions emulator wants it described. */
export interface Trigger {
  readonly name: string;
  readonly entryPoint: string;
  readonly platform: 'gcfv1' | 'gcfv2';
  readonly regions: readonly string[];
  readonly timeoutSeconds: number;
  readonly httpsTrigger?: object;
  readonly eventTrigger?: { readonly eventType: string; readonly resource: string };
}

/**
 * The functions that the emulator can run; it never fires a schedule. It would otherwise load them
 * all in a further process to learn this. A test compares the list with what the CLI discovers.
 */
export function emulatedTriggers(projectId: string, region: string): Trigger[] {
  const onRequest = (name: string, timeoutSeconds: number): Trigger => ({
    ...{ name, entryPoint: name, platform: 'gcfv2', regions: [region], timeoutSeconds },
    httpsTrigger: {},
  });
  const onAccount = (name: string, event: string): Trigger => ({
    ...{ name, entryPoint: name, platform: 'gcfv1', regions: ['us-central1'], timeoutSeconds: 60 },
    eventTrigger: {
      eventType: `providers/firebase.auth/eventTypes/user.${event}`,
      resource: `projects/${projectId}`,
    },
  });
  return [
    onRequest('api', 1_800),
    onRequest('writer', 60),
    onAccount('accountCreated', 'create'),
    onAccount('accountDeleted', 'delete'),
  ];
}
