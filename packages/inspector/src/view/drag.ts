/** Lets `handle` drag `panel` off whatever it hides. The style sheet keeps it on the screen. */
export function makeDraggable(panel: HTMLElement, handle: HTMLElement): void {
  handle.onpointerdown = (press) => {
    if (press.target instanceof HTMLButtonElement) return;
    const { left, top } = panel.getBoundingClientRect();
    handle.setPointerCapture(press.pointerId);
    handle.onpointermove = ({ clientX, clientY }) => {
      panel.style.setProperty('--x', `${left + clientX - press.clientX}px`);
      panel.style.setProperty('--y', `${top + clientY - press.clientY}px`);
    };
  };
  handle.addEventListener('lostpointercapture', () => {
    handle.onpointermove = null;
  });
}
