import { render, type ComponentChildren, type VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { retrying } from './http.js';
import { Signal, useSignal } from './signal.js';
import { ignoreStrayClicks } from './stray-clicks.js';
import { words } from './words.js';

const noticeMs = 5_000;
const notice = new Signal('');
let noticeTimer: number | undefined;

/** Says briefly, to the eye and to a screen reader, that something was done. */
export function announce(text: string): void {
  notice.set(text);
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => notice.set(''), noticeMs);
}

function Toast(): VNode {
  const text = useSignal(notice);
  const isRetrying = useSignal(retrying) > 0;
  return (
    <div class="toast" role="status">
      {isRetrying ? words.retrying : text}
    </div>
  );
}

export function Brand({ page }: { page: string }): VNode {
  return (
    <a class="brand" href="../">
      Rush Shop <span>{page}</span>
    </a>
  );
}

interface FrameProps {
  readonly lead?: ComponentChildren;
  readonly nav?: ComponentChildren;
  readonly tools?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Frame({ lead, nav, tools, children }: FrameProps): VNode {
  const main = useRef<HTMLElement>(null);
  return (
    <>
      <button class="skip" onClick={() => main.current?.focus()}>
        {words.skip}
      </button>
      <header class="top">
        <div class="wrap">
          {lead}
          {nav}
          <div class="tools">{tools}</div>
        </div>
      </header>
      <main class="wrap stack" ref={main} tabIndex={-1}>
        {children}
      </main>
      <Toast />
    </>
  );
}

export function showPage(app: VNode): void {
  ignoreStrayClicks();
  render(app, document.body.appendChild(document.createElement('div')));
}
