import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { SignOut } from '../common/account.js';
import { Brand, Frame, showPage } from '../common/frame.js';
import { openedLink, pageUrl } from '../common/opened-link.js';
import { SaleClock, useSale } from '../common/sale.js';
import { session, type Session } from '../common/session.js';
import { useSignal } from '../common/signal.js';
import { Await, Loading } from '../common/states.js';
import { keptInTab } from '../common/storage.js';
import { Audit } from './audit.js';
import { Buyers } from './buyers.js';
import { Changes } from './changes.js';
import { Fairness } from './fairness.js';
import { FirstRun } from './first-run.js';
import { Items } from './items.js';
import { LineSettings } from './line-settings.js';
import { Line } from './line.js';
import { LookForm } from './look.js';
import { Mail } from './mail.js';
import { Orders } from './orders.js';
import { Overview } from './overview.js';
import { Packing } from './packing.js';
import { Payments } from './payments.js';
import { hashOf, usePlace } from './place.js';
import { can, roleNames, useCurrentRole } from './role.js';
import { Sales } from './sales.js';
import { Settings } from './settings.js';
import { RootSignIn, StaffSignIn } from './sign-in.js';
import { Staff } from './staff.js';
import { Warnings } from './warnings.js';
import { Webhooks } from './webhooks.js';

/** In the order of the tabs, each with the lowest role that none of its reads is refused to. */
const needs = {
  Overview: 'viewer',
  Setup: 'manager',
  Sales: 'viewer',
  Line: 'viewer',
  Items: 'viewer',
  Orders: 'viewer',
  Packing: 'viewer',
  Payments: 'manager',
  Buyers: 'manager',
  Webhooks: 'root',
  Mail: 'manager',
  Changes: 'manager',
  Look: 'manager',
  Settings: 'manager',
  Staff: 'root',
  Audit: 'manager',
} as const;

type View = keyof typeof needs;

function Who({ user: { username, role } }: { user: Session }): VNode {
  return (
    <p class="who">
      <span title={username}>{username}</span>
      {role && <small>{roleNames[role]}</small>}
    </p>
  );
}

/** Only the view on show is mounted, so only it makes requests. */
function Console({ user }: { user: Session }): VNode {
  useCurrentRole(user);
  const { viewHash } = usePlace();
  const views = (Object.keys(needs) as View[]).filter((name) => can(needs[name]));
  const sale = useSale();
  const usual = sale.data?.hidden && can('manager') ? 'Setup' : 'Overview';
  const first = user.role === 'packer' ? 'Packing' : usual;
  const view = views.find((name) => hashOf(name) === viewHash) ?? first;
  // A view's filters are kept in the address, under the view that it names.
  useEffect(() => {
    if (user.role && hashOf(view) !== viewHash) location.replace(hashOf(view));
  }, [viewHash]);
  const nav = (
    <nav class="tabs" aria-label="Console">
      {views.map((name) => (
        <a key={name} href={hashOf(name)} aria-current={name === view ? 'page' : undefined}>
          {name}
        </a>
      ))}
    </nav>
  );
  return (
    <Frame
      lead={<Brand page="Console" />}
      nav={nav}
      tools={
        <>
          <Who user={user} />
          <SignOut />
        </>
      }
    >
      <div class="row">
        <h1>{view}</h1>
        {sale.data?.hidden ? (
          <p class="clock early">Hidden from buyers</p>
        ) : (
          <SaleClock sale={sale.data} />
        )}
      </div>
      <Await of={sale}>
        {(settings) => (
          <>
            {can('manager') && view !== 'Setup' && <Warnings sale={settings} />}
            {view === 'Overview' && <Overview sale={settings} />}
            {view === 'Setup' && <FirstRun sale={settings} onSaved={sale.reload} />}
            {view === 'Sales' && <Sales sale={settings} onSaved={sale.reload} />}
            {view === 'Line' && <Line sale={settings} onSaved={sale.reload} />}
            {view === 'Items' && <Items sale={settings} onSaved={sale.reload} />}
            {view === 'Orders' && <Orders sale={settings} />}
            {view === 'Packing' && <Packing sale={settings} />}
            {view === 'Payments' && <Payments />}
            {view === 'Buyers' && <Buyers sale={settings} onSaved={sale.reload} />}
            {view === 'Webhooks' && <Webhooks />}
            {view === 'Mail' && <Mail sale={settings} onSaved={sale.reload} />}
            {view === 'Changes' && <Changes />}
            {view === 'Look' && <LookForm sale={settings} />}
            {view === 'Settings' && (
              <div class="halves">
                <div class="stack">
                  <LineSettings sale={settings} onSaved={sale.reload} />
                  <Fairness sale={settings} onSaved={sale.reload} />
                </div>
                <Settings sale={settings} onSaved={sale.reload} />
              </div>
            )}
            {view === 'Staff' && <Staff />}
            {view === 'Audit' && <Audit sale={settings} />}
          </>
        )}
      </Await>
    </Frame>
  );
}

/** Read once, since opening a link changes the address. */
const isStaffSignIn = new URLSearchParams(location.search).has('staff');

/** That page's policy lets Google's scripts in, so the console proper is loaded afresh. */
function Entering({ user }: { user: Session }): VNode {
  // With storage blocked, the session would not outlive the page.
  const [isKept] = useState(() => !!keptInTab('session').value);
  useEffect(() => {
    openedLink.set(undefined);
    if (isKept) location.replace(pageUrl + location.hash);
  }, []);
  return isKept ? <Loading /> : <Console key={user.role} user={user} />;
}

/** A link may sign someone else in than the tab has. */
const atLoad = session.value;

function App(): VNode {
  const user = useSignal(session);
  if (isStaffSignIn) return user && user !== atLoad ? <Entering user={user} /> : <StaffSignIn />;
  // A new role starts afresh, with no dialog of the old one's open.
  return user ? <Console key={user.role} user={user} /> : <RootSignIn />;
}

showPage(<App />);
