export type { NetworkConditions } from './conditions.ts';
export type { DatagramInterceptor } from './fabric.ts';
export { SimulatedNetwork, type SimulatedNetworkOptions } from './simulated-network.ts';
