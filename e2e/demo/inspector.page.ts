import { defineReplica, defineRpc, field, utf8 } from 'rallynet';
import { type Inspector, inspect } from 'rallynet/inspector';
import { Peer, type SimulatedConditions } from 'rallynet/peer';
import { ReplicaManager } from 'rallynet/replica';
import { SimulatedNetwork } from 'rallynet/simulator';

export const GUEST = '<img src=x>';
const Crate = defineReplica('Crate', { x: field.int() });
const Hero = defineReplica('Hero', { x: field.int() });
const greet = defineRpc('greet', { args: utf8 });

const network = new SimulatedNetwork({ latencyMs: 30 });
const [server, client] = ['server', GUEST].map((name) => new Peer(network.transport(name)));
const world = new ReplicaManager({ role: 'server', replicas: [Crate, Hero], tickRate: 8 });
const mirror = new ReplicaManager({ role: 'client', replicas: [Crate, Hero], tickRate: 8 });
let inspector: Inspector;
export const seen = { violations: [] as string[], keys: 0, closes: 0 };

export async function start() {
  addEventListener('securitypolicyviolation', (event) => seen.violations.push(event.violatedDirective));
  addEventListener('keydown', () => seen.keys++);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('* { color: red !important; font-size: 60px !important } section, table { display: none }');
  document.adoptedStyleSheets = [sheet];

  for (const peer of [server, client]) await peer.initialize({ maxConnections: 1 });
  server.setMaximumIncomingConnections(1);
  server.attachPlugin(world);
  client.attachPlugin(mirror);
  await network.run(client.connect('server'));
  const crates = Array.from({ length: 80 }, () => world.spawn(Crate));
  mirror.spawn(Hero);
  world.on('tick', (tick) => {
    for (const crate of crates) crate.x = tick ** 2 % 997;
  });
  server.registerAsRemoteProcedureCall(greet, () => {});
  await network.run(client.rpc(greet, 'hello', { to: 'server' }));
  server.applyNetworkSimulator({ jitterMs: 2 });
  await network.advance(1000);
}

export function open(withReplicas: boolean) {
  inspector = inspect(withReplicas ? { peer: server, replicas: world } : server, { onClose: () => seen.closes++ });
}

export const close = () => inspector.close();
export const advance = (durationMs: number) => network.advance(durationMs);
export const useRelay = () => network.changePath('server', GUEST, 'relay');
export const disconnect = () => network.run(client.disconnect());
export const conditions = () => server.getNetworkSimulator();
export const setConditions = (values: SimulatedConditions) => server.applyNetworkSimulator(values);
export const report = () => seen;
