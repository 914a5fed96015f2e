import type { Clock, Timer } from '../contract/clock.ts';

// A hidden tab runs its own timers once a second, but a Worker's keep their rate. So each timer in a page is set
// twice, as a plain timer and behind one shared alarm in a Worker, and runs on whichever comes first.

/** The Worker is ended once no timer is pending and none has been set for this long. */
const WORKER_IDLE_MS = 1000;
/** A visible page's own timers work, so its alarm is only for the moment that it hides. Each alarm wakes two threads. */
const VISIBLE_ALARM_MS = 100;
/** A remote's ticks can fall in step with ours. A timer that one just missed would then wait for the whole next tick. */
const NUDGE_LEAD_MS = 8;
/** `setTimeout` runs a longer delay at once. */
const MAX_DELAY_MS = 0x7fff_ffff;
const WORKER_SOURCE = 'let t;onmessage=e=>{clearTimeout(t);t=setTimeout(()=>postMessage(0),e.data)}';

/** When each pending timer is due, by the function that runs it. */
const pending = /* @__PURE__ */ new Map<() => void, number>();
let worker: Worker | undefined;
let isWorkerForbidden = false;
let alarmAtMs = Infinity;
let lastSetAtMs = 0;

function now(): number {
  return performance.now();
}

function stopWorker(): void {
  worker?.terminate();
  worker = undefined;
  alarmAtMs = Infinity;
}

function forbidWorker(): void {
  isWorkerForbidden = true;
  stopWorker();
}

function startWorker(): void {
  const url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  // A content policy shows as an exception in some browsers, and as an error event in others.
  try {
    worker = new Worker(url);
    worker.onerror = forbidWorker;
    worker.onmessage = () => {
      URL.revokeObjectURL(url);
      onAlarm();
    };
  } catch {
    forbidWorker();
  }
}

function setAlarm(dueMs: number): void {
  if (dueMs >= alarmAtMs || isWorkerForbidden) return;
  const nowMs = now();
  const delayMs = Math.min(Math.max(dueMs - nowMs, document.hidden ? 0 : VISIBLE_ALARM_MS), WORKER_IDLE_MS);
  if (nowMs + delayMs >= alarmAtMs) return;
  if (!worker) startWorker();
  alarmAtMs = nowMs + delayMs;
  worker?.postMessage(Math.ceil(delayMs));
}

function runTimersDueBy(timeMs: number): void {
  const due = [...pending].filter(([, dueMs]) => dueMs <= timeMs).sort((a, b) => a[1] - b[1]);
  for (const [run] of due) if (pending.has(run)) run();
}

function onAlarm(): void {
  try {
    runTimersDueBy(now());
  } finally {
    let nextMs = pending.size ? now() + WORKER_IDLE_MS : lastSetAtMs + WORKER_IDLE_MS;
    for (const dueMs of pending.values()) nextMs = Math.min(nextMs, dueMs);
    alarmAtMs = Infinity;
    if (pending.size || nextMs > now()) setAlarm(nextMs);
    else stopWorker();
  }
}

function setTimer(delayMs: number, callback: () => void): Timer {
  const cancel = (): void => {
    clearTimeout(timeout);
    pending.delete(run);
  };
  const run = (): void => {
    cancel();
    callback();
  };
  const timeout = setTimeout(run, Math.min(Math.max(Math.ceil(delayMs), 0), MAX_DELAY_MS));
  if (globalThis.document && globalThis.Worker) {
    lastSetAtMs = now();
    const dueMs = lastSetAtMs + (delayMs || 0);
    pending.set(run, dueMs);
    setAlarm(dueMs);
  }
  return { cancel };
}

/** Call it when a message arrives. A hidden tab hears those at full rate, so they stand in for a forbidden Worker. */
export function nudgeClock(): void {
  if (isWorkerForbidden && document.hidden) runTimersDueBy(now() + NUDGE_LEAD_MS);
}

/** Real time, which keeps its rate in a hidden tab. A pending timer keeps a Node process alive. */
export const realClock: Clock = { now, setTimer, defer: (callback) => queueMicrotask(callback) };
