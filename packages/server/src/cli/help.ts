import { DEFAULT_LIMITS } from '../config/limits.ts';
import { DEFAULT_HOST, DEFAULT_PORT } from '../http/serve.ts';

export function helpText(): string {
  const limits = Object.entries(DEFAULT_LIMITS).map(([name, value]) => `  ${name}=${value}`);
  return `Usage: rallynet serve [options]

Runs a signaling server, through which players on different machines find each other.
In the game: joinRoom('lobby', { signaling: 'ws://${DEFAULT_HOST}:${DEFAULT_PORT}' })

Options:
  --port N             Port to listen on; 0 picks a free one (default: $PORT, or ${DEFAULT_PORT})
  --host ADDRESS       Address to listen on; 0.0.0.0 lets other machines in (default: ${DEFAULT_HOST})
  --origin URL         Serve only pages from here, such as https://*.example.com (repeatable)
  --trust-proxy N      Number of proxies in front that add to X-Forwarded-For (default: 0)
  --stun URL           STUN server for clients, such as stun:example.com:3478 (repeatable)
  --turn URL           TURN server for clients, such as turn:example.com:3478 (repeatable)
  --turn-secret TEXT   The secret shared with it: coturn's static-auth-secret
  --turn-ttl SECONDS   Lifetime of TURN credentials (default: 3600)
  --host-key TEXT      Clients that have this secret join as dedicated hosts
  --auth FILE          Module whose default export decides who may join
  --redis URL          Act as one server with every instance on this Redis
  --limit NAME=N       Change a limit (repeatable)
  --settle-ms N        How long after a start newcomers wait for rooms to come back (default: 2500)
  --log-level LEVEL    debug, info, warn or error (default: info)
  -h, --help           Show this text

Every option can come from the environment instead, which keeps secrets out of the process list:
RALLYNET_TURN_SECRET for --turn-secret, and so on. Separate repeated values with commas.

Limits, with their defaults (relayBytesPerSecond=0 turns the relay off):
${limits.join('\n')}

It logs JSON lines to stdout, answers GET /healthz and GET /metrics, and stops cleanly on SIGTERM.

Examples:
  rallynet serve --host 0.0.0.0
  rallynet serve --trust-proxy 1 --origin https://example.com --turn turn:example.com:3478 --turn-secret …
`;
}
