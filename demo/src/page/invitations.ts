import { type Address, linkWith } from './address.ts';
import { byId, setText } from './elements.ts';

const COPIED_MS = 2000;

function describeReach({ signaling }: Address): string {
  if (!signaling) return 'The link works in other tabs of this browser. Other machines need a signaling server.';
  const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);
  return isLocal
    ? 'For a phone on your network, run “npm start -- --host” and open the Network address.'
    : 'Anyone with the link can join.';
}

/** The ways to get another player: beside this one, in a new tab, or by link. */
export function setUpInvitations(address: Address): void {
  const button = byId('add-beside');
  const label = button.textContent;
  button.addEventListener('click', () => {
    const frame = document.querySelector('iframe');
    if (frame) frame.remove();
    else
      byId('views').append(
        Object.assign(document.createElement('iframe'), { title: 'Second player', src: linkWith({ beside: '' }) }),
      );
    setText(button, frame ? label : 'Remove the second player');
    button.classList.toggle('primary', frame !== null);
    byId('views').scrollIntoView();
  });

  byId<HTMLAnchorElement>('add-tab').href = linkWith();
  const link = byId<HTMLInputElement>('invite-link');
  link.value = linkWith();
  link.addEventListener('focus', () => link.select());
  const copy = byId('copy-link');
  const copyLabel = copy.textContent;
  copy.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(link.value);
      setText(copy, 'Copied');
      setTimeout(() => setText(copy, copyLabel), COPIED_MS);
    } catch {
      // A page on plain HTTP has no clipboard: leave the link selected, ready to copy.
      byId<HTMLDetailsElement>('invite').open = true;
      link.focus();
    }
  });
  setText(byId('reach'), describeReach(address));

  const signaling = byId<HTMLInputElement>('signaling-url');
  signaling.value = address.signaling ?? '';
  byId('signaling-form').addEventListener('submit', (event) => {
    event.preventDefault();
    location.assign(linkWith({ signaling: signaling.value.trim() }));
  });
}
