import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { sendPatiently } from './api.js';
import { Button, Dialog, Field, submitting } from './controls.js';
import { client } from './http.js';
import { session, sessionLapsed, staysSignedIn, type Session } from './session.js';
import { useSignal } from './signal.js';
import { Problem } from './states.js';
import { useAction } from './use-action.js';
import { words } from './words.js';

type Who = 'root' | 'buyer';

export async function logIn(as: Who | 'staff', path: string, proof: object): Promise<void> {
  const body = { ...proof, ...(staysSignedIn && { stay_signed_in: true }) };
  const { text } = await sendPatiently(path, { method: 'POST', body });
  const user = JSON.parse(text) as Session;
  if (as === 'root' && user.user_id !== 0) throw new Error('Only root may use the console');
  if (as === 'buyer' && user.user_id === 0) throw new Error(words.rootCannotBuy);
  session.set(user);
}

export function Lapsed(): VNode | null {
  return useSignal(sessionLapsed) ? <p class="note">{words.lapsed}</p> : null;
}

export function PasswordForm({ as, isSecondary }: { as: Who; isSecondary?: boolean }): VNode {
  const { isBusy, error, run } = useAction();
  const submit = submitting((field) =>
    run(() => logIn(as, 'login', { username: field('username'), password: field('password') })),
  );
  return (
    <form class="stack" onSubmit={submit}>
      <Field
        label={words.username}
        name="username"
        defaultValue={as === 'root' ? 'root' : ''}
        autocomplete="username"
        autocapitalize="none"
        required
      />
      <Field
        label={words.password}
        name="password"
        type="password"
        autocomplete="current-password"
        required
      />
      <Problem error={error} />
      <Button kind={isSecondary ? undefined : 'primary'} isOff={isBusy}>
        {isBusy ? words.signingIn : words.signIn}
      </Button>
    </form>
  );
}

/** `POST /logout` ends the user's tokens on every device, so it is a choice and not the default. */
export function SignOut(): VNode {
  const [isAsking, setAsking] = useState(false);
  const { isBusy, error, run } = useAction();
  const signOut = (everywhere: boolean): Promise<void> => client.auth.signOut({ everywhere });
  return (
    <>
      <Button kind="small" onPress={() => setAsking(true)}>
        {words.signOut}
      </Button>
      {isAsking && (
        <Dialog title={words.askSignOut} onClose={() => setAsking(false)}>
          <p>{words.aboutEverywhere}</p>
          <Problem error={error} />
          <div class="actions">
            <Button onPress={() => setAsking(false)}>{words.stay}</Button>
            <Button isOff={isBusy} onPress={() => run(() => signOut(true))}>
              {words.everywhere}
            </Button>
            <Button kind="primary" onPress={() => void signOut(false)}>
              {staysSignedIn ? words.inThisBrowser : words.inThisTab}
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
