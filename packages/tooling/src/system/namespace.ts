import { spawnSync } from 'node:child_process';

/** Browsers gather no candidates without a default route, so the namespace gets one that leads nowhere. */
const SET_UP = [
  'PATH="$PATH:/usr/sbin:/sbin"',
  'ip link set lo up',
  'ip link add inside type veth peer name nowhere',
  'ip address add 10.200.0.1/24 dev inside',
  'ip link set nowhere up',
  'ip link set inside up',
  'ip route add default dev inside',
  'export RALLYNET_ISOLATED=1',
  'exec "$@"',
].join(' && ');

/** Why a test that needs the namespace cannot run. */
export const NO_NAMESPACE_MESSAGE =
  'Firefox runs only in a network namespace, which needs Linux, unshare and iproute2. `npm test` makes one where it can.';

/** Whether this process runs in a namespace made by {@link isolated}. */
export function isIsolated(): boolean {
  return process.env.RALLYNET_ISOLATED === '1';
}

/** The command line that runs `command` in a new network namespace, from which no packet can leave. */
export function isolated(command: readonly string[]): [string, ...string[]] {
  const user = process.getuid?.() === 0 ? [] : ['--map-root-user'];
  return ['unshare', '--net', ...user, 'sh', '-c', SET_UP, 'sh', ...command];
}

/** Whether this machine lets this user make such a namespace. */
export function canIsolate(): boolean {
  const [program, ...parameters] = isolated(['true']);
  return process.platform === 'linux' && spawnSync(program, parameters, { stdio: 'ignore' }).status === 0;
}
