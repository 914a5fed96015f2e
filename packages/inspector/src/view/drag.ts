/** Where a panel was last dragged to. A game that opens one for each room gets it back there. */
let lastPlace: { xPixels: number; yPixels: number } | undefined;

/** Lets `handle` drag `panel` off whatever it hides. The style sheet keeps it on the screen. */
export function makeDraggable(panel: HTMLElement, handle: HTMLElement): void {
  const place = (): void => {
    if (!lastPlace) return;
    panel.style.setProperty('--x', `${lastPlace.xPixels}px`);
    panel.style.setProperty('--y', `${lastPlace.yPixels}px`);
  };
  place();
  handle.onpointerdown = (press) => {
    if (press.target instanceof HTMLButtonElement) return;
    const { left, top } = panel.getBoundingClientRect();
    handle.setPointerCapture(press.pointerId);
    handle.onpointermove = ({ clientX, clientY }) => {
      lastPlace = { xPixels: left + clientX - press.clientX, yPixels: top + clientY - press.clientY };
      place();
    };
  };
  handle.addEventListener('lostpointercapture', () => {
    handle.onpointermove = null;
  });
}
